#include "reports/trace/explain.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/phrases.hpp"
#include "reports/trace/history.hpp"
#include "support/input_error.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

std::string party_heading(const Outcome& outcome, PartyId party) {
  const Record& record = outcome.record;
  std::vector<std::string> traits{record.corrupt.contains(party) ? "corrupt" : "correct"};
  if (const std::string moment = history::corruption_moment(record, party); !moment.empty()) {
    traits.front() += " " + moment;
  }
  if (is_broadcast(outcome.scenario.protocol->problem) &&
      party == outcome.scenario.parameters.leader) {
    traits.emplace_back("the leader");
  }
  if (const auto input = history::relevant_input(record, party)) {
    traits.push_back("input " + input->text());
  }
  if (const auto& deployment = outcome.deployment) {
    traits.push_back("at " +
                     printable(deployment->topology->sites()[deployment->site_of[party]].name));
  }
  std::string heading = fmt::format("Party {} ({})", party, join(traits, ", "));
  if (const auto& decision = record.parties[party].decision) {
    heading += fmt::format(" decides {} in round {}", decision->value.text(), decision->round);
    if (outcome.deployment) heading += ", at " + format_duration(decision->time);
  } else if (record.correct.contains(party)) {
    heading += " never decides";
  }
  return heading + ".\n";
}

/// Tells one party's rounds in order. Each fact is told once, when the party learns it.
class PartyNarrator {
 public:
  PartyNarrator(const Outcome& outcome, PartyId party)
      : outcome_(outcome), party_(party), history_(outcome.record) {}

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
    const auto& fallback_input = outcome_.record.parties[party_].fallback_input;
    if (fallback_input && outcome_.record.instance->fallback_start() == round) {
      add_line("enters", "the fallback with " + fallback_input->text());
    }
    for (const int number : step.sent) add_line("sends", describe(history_.sent()[number], round));
    return text_;
  }

 private:
  /// Once the party has decided and entered the fallback, there is nothing left to explain.
  bool is_settled(Round round) const {
    const Record& record = outcome_.record;
    const auto& decision = record.parties[party_].decision;
    const auto& corrupted = record.parties[party_].corrupted;
    if (corrupted && round >= corrupted->round) return false;
    return decision && round > decision->round && round > record.instance->fallback_start();
  }

  void add_line(std::string_view verb, const std::string& text) {
    text_ += fmt::format("  {:<7} {}\n", verb, text);
  }

  void add_naps(const history::Step& step, Round round) {
    const Time delta = outcome_.record.delta;
    const auto instant = [&](Time offset) {
      const Time time = round * delta + offset;
      return outcome_.deployment ? format_duration(time) : fmt::format("tick {}", time);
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
      text += " to " + brief_text(history_.audiences()[sent.audience].to_set());
    }
    if (sent.weight > 0) {
      text += ", carrying messages of " + format_count(sent.weight, "party", "parties");
    }
    const auto& corrupted = outcome_.record.parties[party_].corrupted;
    if (sent.corrupt && corrupted && corrupted->from() > round) text += ", once corrupt";
    if (sent.lag > 1) text += fmt::format(", held until round {}", round + sent.lag);
    return text;
  }

  const Outcome& outcome_;
  PartyId party_;
  history::HistoryBuilder history_;
  std::vector<int> known_;
  std::string text_;
};

}  // namespace

std::string explain_party(const Outcome& outcome, PartyId party) {
  const Record& record = outcome.record;
  if (party < 0 || party >= std::ssize(record.parties)) {
    throw InputError({"--explain"}, fmt::format("there is no party {}", party),
                     fmt::format("Name one from 0 to {}", record.parties.size() - 1));
  }
  PartyNarrator narrator(outcome, party);
  std::vector<std::string> rounds;
  rounds.reserve(record.rounds.size());
  for (Round round = 0; round < std::ssize(record.rounds); ++round) {
    rounds.push_back(narrator.tell(round));
  }

  std::string text = party_heading(outcome, party);
  for (std::size_t first = 0, last = 0; first < rounds.size(); first = ++last) {
    while (last + 1 < rounds.size() && rounds[last + 1] == rounds[first]) ++last;
    text += first == last ? fmt::format("Round {}. ", first)
                          : fmt::format("Rounds {}-{}. ", first, last);
    text += rounds[first];
  }
  return text;
}

}  // namespace sleepysim
