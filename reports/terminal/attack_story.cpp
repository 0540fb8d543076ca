#include "reports/terminal/attack_story.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "sim/check/story.hpp"
#include "support/text.hpp"

namespace sleepysim {

namespace {

std::string parties_or_nobody(const PartySet& parties) {
  return parties.empty() ? "nobody" : name_parties(parties);
}

/// "party 2 decides", "parties 2-3 decide".
std::string with_verb(const PartySet& parties, std::string_view verb) {
  return fmt::format("{} {}{}", parties_or_nobody(parties), verb, parties.size() == 1 ? "s" : "");
}

std::string rounds_in_words(const RoundRange& rounds) {
  if (rounds.last == RoundRange::open) {
    return rounds.first == 0 ? "throughout" : fmt::format("from round {} on", rounds.first);
  }
  if (rounds.first == rounds.last) return fmt::format("in round {}", rounds.first);
  return fmt::format("in rounds {}-{}", rounds.first, rounds.last);
}

std::string as_story_line(std::string text) {
  if (text.front() >= 'a' && text.front() <= 'z') text.front() += 'A' - 'a';
  return text + ".";
}

/// What lies deeper than the messages directly inside is left to the script.
std::string message_in_words(const ScriptedMessage& message, bool with_contents) {
  std::string text = "`" + message.kind + "`";
  if (message.value) text += " for " + message.value->text();
  if (message.number) text += fmt::format(" with number {}", *message.number);
  if (!with_contents || !message.carry || message.carry->empty()) return text;
  std::vector<std::string> contents;
  for (const ScriptedMessage& inner : *message.carry) {
    contents.push_back(
        fmt::format("the {} of {}", message_in_words(inner, false), parties_or_nobody(inner.from)));
  }
  return text + ", carrying " + join_in_words(contents, "and") + ",";
}

class AttackStory {
 public:
  explicit AttackStory(const Outcome& outcome)
      : record_(outcome.record), script_(outcome.scenario.adversary.script) {}

  std::vector<std::string> tell() && {
    tell_parties();
    for (const auto& [rounds, awake] : script_.awake) {
      const PartySet correct = everyone() - record_.corrupt_at(rounds.first);
      lines_.push_back(
          as_story_line(with_verb(correct - awake, "sleep") + " " + rounds_in_words(rounds)));
    }
    for (const ScriptedPersona& persona : script_.personas) tell_persona(persona);
    for (round_ = 0; round_ < static_cast<Round>(record_.rounds.size()); ++round_) {
      tell_corruption();
      tell_decisions();
      if (round_ == record_.instance->fallback_start()) tell_hand_off();
      tell_sends();
    }
    return std::move(lines_);
  }

 private:
  PartySet everyone() const { return record_.correct | record_.corrupt; }

  void event(const std::string& text) {
    lines_.push_back(fmt::format("Round {}: {}.", round_, text));
  }

  std::string audience(const PartySet& parties) const {
    if (parties == everyone()) return "everyone";
    return parties.empty() ? "nobody" : parties_or_nobody(parties) + " only";
  }

  void tell_parties() {
    const PartySet corrupt = record_.corrupt_at(0);
    std::string text = fmt::format("Of {}, {} {} corrupt",
                                   format_count(record_.parties.size(), "party", "parties"),
                                   parties_or_nobody(corrupt), corrupt.size() > 1 ? "are" : "is");
    const PartyId leader = record_.instance->parameters().leader;
    if (is_broadcast(record_.instance->info().problem)) {
      text += fmt::format("; party {} leads", leader);
      if (!corrupt.contains(leader)) text += ", with input " + record_.parties[leader].input.text();
    } else {
      std::map<Value, PartySet> holders;
      for (const PartyId party : everyone() - corrupt)
        holders[record_.parties[party].input].insert(party);
      for (const auto& [value, parties] : holders) {
        text += fmt::format("; {} with {}", with_verb(parties, "start"), value.text());
      }
    }
    lines_.push_back(as_story_line(text));
  }

  void tell_persona(const ScriptedPersona& persona) {
    std::vector<std::string> deviations;
    std::vector<std::string> silences;
    for (const auto& [rounds, parties] : persona.to) {
      if (parties.empty()) {
        silences.push_back(rounds_in_words(rounds));
      } else {
        deviations.push_back(
            fmt::format("speaks to {} {}", audience(parties), rounds_in_words(rounds)));
      }
    }
    if (!silences.empty()) deviations.push_back("is silent " + join_in_words(silences, "and"));
    for (const auto& [rounds, parties] : persona.ignore) {
      deviations.push_back(
          fmt::format("ignores {} {}", parties_or_nobody(parties), rounds_in_words(rounds)));
    }
    std::string text =
        fmt::format("A persona of {} runs the protocol with input {}",
                    parties_or_nobody(persona.parties), persona.input.value_or(bottom).text());
    if (!deviations.empty()) text += ", but " + join_in_words(deviations, "and");
    lines_.push_back(as_story_line(text));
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

  void tell_sends() {
    for (const ScriptedSend& send : script_.send) {
      if (send.round != round_) continue;
      event(fmt::format("corrupt {} {} to {}", with_verb(send.message.from, "send"),
                        message_in_words(send.message, true),
                        send.to ? audience(*send.to) : "everyone"));
    }
  }

  const Record& record_;
  const Script& script_;
  Round round_ = 0;
  std::vector<std::string> lines_;
};

}  // namespace

std::vector<std::string> attack_story(const Outcome& outcome) {
  return AttackStory(outcome).tell();
}

}  // namespace sleepysim
