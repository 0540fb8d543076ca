// A round protocol's party, round by round.
#include <fmt/format.h>

#include <algorithm>

#include "reports/phrases.hpp"
#include "reports/trace/history.hpp"
#include "reports/trace/narration.hpp"
#include "support/text.hpp"

namespace sleepysim::narration {
namespace {

/// Tells one party's rounds in order. Each fact is told once, when the party learns it.
class PartyNarrator {
 public:
  explicit PartyNarrator(const Subject& subject)
      : network_(subject.network),
        record_(subject.record),
        party_(subject.party),
        history_(subject.record) {}

  std::string tell(Round round) {
    const history::Step& step = history_.steps()[history_.tell(round, {party_}).front()];
    text_ = history_.notes()[step.note] + "\n";
    if (is_settled(round)) return text_;
    add_naps(step, round);
    add_news(step);
    for (const int number : step.tests) {
      const history::Test& test = history_.tests()[number];
      add_line(test.passed ? "passes" : "FAILS", test.text);
    }
    const auto& fallback_input = record_.parties[party_].fallback_input;
    if (fallback_input && record_.instance->fallback_start() == round) {
      add_line("enters", "the fallback with " + fallback_input->text());
    }
    for (const int number : step.sent) add_line("sends", describe(history_.sent()[number], round));
    return text_;
  }

 private:
  /// Once the party has decided and entered the fallback, there is nothing left to explain.
  bool is_settled(Round round) const {
    const auto& decision = record_.parties[party_].decision;
    const auto& corrupted = record_.parties[party_].corrupted;
    if (corrupted && round >= corrupted->round) return false;
    return decision && round > decision->round && round > record_.instance->fallback_start();
  }

  void add_line(std::string_view verb, const std::string& text) { text_ += line(verb, text); }

  void add_naps(const history::Step& step, Round round) {
    const Time delta = record_.delta;
    const auto instant = [&](Time offset) {
      const Time time = round * delta + offset;
      return network_.on_platform() ? format_duration(time) : fmt::format("tick {}", time);
    };
    for (const auto& [from, to] : step.naps) {
      if (to - from == delta) continue;
      add_line("sleeps", fmt::format("from {} to {}", instant(from), instant(to)));
    }
  }

  void add_news(const history::Step& step) {
    if (step.view == history::Step::no_view) return;
    const std::vector<int>& facts = history_.views()[step.view];
    for (const int number : facts) {
      if (std::ranges::find(known_, number) != known_.end()) continue;
      const history::Fact& fact = history_.facts()[number];
      add_line("knows", fmt::format("{} from {}: {}", fact.subject,
                                    format_count(fact.count, "party", "parties"), fact.signers));
    }
    known_ = facts;
  }

  std::string describe(const history::Sent& sent, Round round) const {
    std::string text = sent.value.empty() ? sent.kind : sent.kind + " " + sent.value;
    if (sent.audience != history::Sent::everyone) {
      text += " to " + brief_text(history_.audiences()[sent.audience]);
    }
    if (sent.weight > 0) {
      text += ", carrying messages of " + format_count(sent.weight, "party", "parties");
    }
    const auto& corrupted = record_.parties[party_].corrupted;
    if (sent.corrupt && corrupted && corrupted->from() > round) text += ", once corrupt";
    if (sent.lag > 1) text += fmt::format(", held until round {}", round + sent.lag);
    return text;
  }

  const NetworkSpec& network_;
  const Record& record_;
  PartyId party_;
  history::HistoryBuilder history_;
  std::vector<int> known_;
  std::string text_;
};

}  // namespace

std::vector<std::string> tell_rounds(const Subject& subject, Round first, Round end) {
  PartyNarrator narrator(subject);
  // What the party knew before is no news.
  if (first > 0 && first < end) narrator.tell(first - 1);
  std::vector<std::string> rounds;
  for (Round round = first; round < end; ++round) rounds.push_back(narrator.tell(round));
  return rounds;
}

std::string join_rounds(const std::vector<std::string>& rounds, Round first) {
  std::string text;
  for (int begin = 0, last = 0; begin < std::ssize(rounds); begin = ++last) {
    while (last + 1 < std::ssize(rounds) && rounds[last + 1] == rounds[begin]) ++last;
    text += begin == last ? fmt::format("Round {}. ", first + begin)
                          : fmt::format("Rounds {}-{}. ", first + begin, first + last);
    text += rounds[begin];
  }
  return text;
}

}  // namespace sleepysim::narration
