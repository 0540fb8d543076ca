#include "reports/terminal/attack_story.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "adversaries/kinds.hpp"
#include "reports/terminal/script_words.hpp"
#include "sim/chain/chain_record.hpp"
#include "sim/check/story.hpp"
#include "support/text.hpp"

namespace sleepysim {

namespace {

std::string as_story_line(std::string text) {
  if (text.front() >= 'a' && text.front() <= 'z') text.front() += 'A' - 'a';
  return text + ".";
}

class AttackStory {
 public:
  explicit AttackStory(const Outcome& outcome)
      : record_(outcome.record), script_(outcome.scenario.adversary.script) {}

  std::vector<std::string> tell() && {
    tell_parties();
    for (const auto& [rounds, awake] : script_.awake) {
      const PartySet correct = everyone() - record_.corrupt_at(rounds.first);
      say(with_verb(correct - awake, "sleep") + " " + rounds_in_words(rounds));
    }
    for (const ScriptedPersona& persona : script_.personas) say(in_words(persona, everyone()));
    if (const std::string order = backlog_in_words(script_); !order.empty()) say(order);
    for (const auto& block : script_.blocks) say(in_words(*block));
    for (round_ = 0; round_ < static_cast<Round>(record_.rounds.size()); ++round_) {
      if (round_ > 0 && round_ * record_.delta == record_.stable_from)
        event("the network becomes stable");
      tell_corruption();
      tell_views();
      tell_decisions();
      tell_fork();
      if (round_ == record_.instance->fallback_start()) tell_hand_off();
      tell_moves();
    }
    return std::move(lines_);
  }

 private:
  PartySet everyone() const { return record_.correct | record_.corrupt; }

  void event(const std::string& text) {
    lines_.push_back(fmt::format("Round {}: {}.", round_, text));
  }

  void say(std::string text) { lines_.push_back(as_story_line(std::move(text))); }

  void tell_parties() {
    const PartySet corrupt = record_.corrupt_at(0);
    std::string text = fmt::format("Of {}, {} {} corrupt",
                                   format_count(record_.parties.size(), "party", "parties"),
                                   parties_or_nobody(corrupt), corrupt.size() > 1 ? "are" : "is");
    const PartyId leader = record_.instance->parameters().leader;
    if (is_broadcast(record_.instance->info().problem) && !has_views(record_.instance->kinds())) {
      text += fmt::format("; party {} leads", leader);
      if (!corrupt.contains(leader)) text += ", with input " + record_.parties[leader].input.text();
    } else if (!record_.chain) {
      std::map<Value, PartySet> holders;
      for (const PartyId party : everyone() - corrupt)
        holders[record_.parties[party].input].insert(party);
      for (const auto& [value, parties] : holders) {
        text += fmt::format("; {} with {}", with_verb(parties, "start"), value.text());
      }
    }
    say(text);
  }

  /// Only while the attack lasts, since a stalled run goes through views without end.
  void tell_views() {
    const auto comes_later = [&](const ScriptedSend& send) { return send.round >= round_; };
    if (round_ * record_.delta > record_.stable_from &&
        std::ranges::none_of(script_.send, comes_later))
      return;
    for (; next_reaction_ < record_.reactions.size(); ++next_reaction_) {
      const Reaction& reaction = record_.reactions[next_reaction_];
      if (reaction.time / record_.delta > round_) return;
      if (reaction.view <= view_) continue;
      view_ = reaction.view;
      event(fmt::format("view {} begins, led by party {}", view_,
                        record_.instance->leader_of(view_)));
    }
  }

  void tell_fork() {
    if (!record_.chain || !record_.chain->conflict) return;
    for (const Confirmation& each :
         {record_.chain->conflict->earlier, record_.chain->conflict->later}) {
      if (each.time / record_.delta == round_)
        event(fmt::format("party {} confirms {}", each.party, each.block->text()));
    }
  }

  void tell_corruption() {
    if (round_ == 0) return;
    const PartySet fallen = record_.corrupt_at(round_) - record_.corrupt_at(round_ - 1);
    if (fallen.empty()) return;
    event(fmt::format("{} {} corrupted, with {} keys", name_parties(fallen),
                      fallen.size() > 1 ? "are" : "is", name_of(record_.keys)));
  }

  std::string grounds(PartyId party) const {
    const Reason* met = record_.deciding_test(party);
    if (met == nullptr) return "";
    return fmt::format(" ({} of {} {}, {} needed)", met->have, met->of, met->what, met->needed);
  }

  void tell_decisions() {
    std::map<std::string, PartySet> deciders;
    for (const PartyId party : everyone()) {
      const std::optional<Decision>& decision = record_.parties[party].decision;
      if (!decision || decision->round != round_) continue;
      const std::string how = decision->by_fallback ? " in the fallback" : grounds(party);
      deciders[decision->value.text() + how].insert(party);
    }
    for (const auto& [what, parties] : deciders) event(with_verb(parties, "decide") + " " + what);
  }

  void tell_hand_off() {
    std::map<Value, PartySet> entrants;
    for (const PartyId party : everyone()) {
      if (const auto& input = record_.parties[party].fallback_input) entrants[*input].insert(party);
    }
    for (const auto& [value, parties] : entrants) {
      event(with_verb(parties, "enter") + " the fallback with " + value.text());
    }
  }

  void tell_moves() {
    for (const ScriptedDelay& delay : script_.delays) {
      if (delay.rounds.first == round_) event(in_words(delay, everyone()));
    }
    for (const ScriptedSend& send : script_.send) {
      if (send.round == round_) event(in_words(send, everyone()));
    }
    for (const ScriptedShift& shift : script_.shifts) {
      if (shift.rounds.contains(round_)) event(in_words(shift));
    }
  }

  const Record& record_;
  const Script& script_;
  Round round_ = 0;
  int view_ = 0;
  std::size_t next_reaction_ = 0;
  std::vector<std::string> lines_;
};

}  // namespace

std::vector<std::string> attack_story(const Outcome& outcome) {
  return AttackStory(outcome).tell();
}

}  // namespace sleepysim
