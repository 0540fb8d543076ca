#include "studies/search/story.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "sim/check/story.hpp"
#include "support/text.hpp"

namespace sleepysim::search {

namespace {

std::string named(const PartySet& parties) {
  return parties.empty() ? "nobody" : name_parties(parties);
}

/// "party 2 decides", "parties 2-3 decide".
std::string doing(const PartySet& parties, std::string_view verb) {
  return fmt::format("{} {}{}", named(parties), verb, parties.size() == 1 ? "s" : "");
}

std::string during(const RoundRange& rounds) {
  if (rounds.last == RoundRange::open) {
    return rounds.first == 0 ? "throughout" : fmt::format("from round {} on", rounds.first);
  }
  if (rounds.first == rounds.last) return fmt::format("in round {}", rounds.first);
  return fmt::format("in rounds {}-{}", rounds.first, rounds.last);
}

std::string sentence(std::string text) {
  if (text.front() >= 'a' && text.front() <= 'z') text.front() += 'A' - 'a';
  return text + ".";
}

/// What lies deeper than the messages directly inside is left to the script.
std::string message_in_words(const ScriptedMessage& message, bool with_contents) {
  std::string text = "`" + message.kind + "`";
  if (message.value) text += " for " + message.value->text();
  if (message.number) text += fmt::format(" with number {}", *message.number);
  if (!with_contents || !message.carry) return text;
  std::vector<std::string> contents;
  for (const ScriptedMessage& inner : *message.carry) {
    contents.push_back(
        fmt::format("the {} of {}", message_in_words(inner, false), named(inner.from)));
  }
  return text + ", carrying " + join_in_words(contents, "and") + ",";
}

class Narrator {
 public:
  explicit Narrator(const Outcome& outcome)
      : record_(outcome.record), script_(outcome.scenario.adversary.script) {}

  std::vector<std::string> tell() && {
    tell_cast();
    for (const auto& [rounds, awake] : script_.awake) {
      lines_.push_back(sentence(doing(record_.correct - awake, "sleep") + " " + during(rounds)));
    }
    for (const ScriptedPersona& persona : script_.personas) tell_persona(persona);
    for (round_ = 0; round_ < static_cast<Round>(record_.rounds.size()); ++round_) {
      tell_decisions();
      if (round_ == record_.instance->fallback_start()) tell_hand_off();
      tell_sends();
    }
    return std::move(lines_);
  }

 private:
  void event(const std::string& text) {
    lines_.push_back(fmt::format("Round {}: {}.", round_, text));
  }

  std::string audience(const PartySet& parties) const {
    if (parties == (record_.correct | record_.corrupt)) return "everyone";
    return parties.empty() ? "nobody" : named(parties) + " only";
  }

  void tell_cast() {
    const PartySet& corrupt = record_.corrupt;
    std::string text = fmt::format("Of {}, {} {} corrupt",
                                   format_count(record_.parties.size(), "party", "parties"),
                                   named(corrupt), corrupt.size() > 1 ? "are" : "is");
    const PartyId leader = record_.instance->parameters().leader;
    if (record_.instance->info().problem == Problem::broadcast) {
      text += fmt::format("; party {} leads", leader);
      if (!corrupt.contains(leader)) text += ", with input " + record_.parties[leader].input.text();
    } else {
      std::map<Value, PartySet> holders;
      for (const PartyId party : record_.correct)
        holders[record_.parties[party].input].insert(party);
      for (const auto& [value, parties] : holders) {
        text += fmt::format("; {} with {}", doing(parties, "start"), value.text());
      }
    }
    lines_.push_back(sentence(text));
  }

  void tell_persona(const ScriptedPersona& persona) {
    std::vector<std::string> quirks;
    std::vector<std::string> silences;
    for (const auto& [rounds, parties] : persona.to) {
      if (parties.empty()) {
        silences.push_back(during(rounds));
      } else {
        quirks.push_back(fmt::format("speaks to {} {}", audience(parties), during(rounds)));
      }
    }
    if (!silences.empty()) quirks.push_back("is silent " + join_in_words(silences, "and"));
    for (const auto& [rounds, parties] : persona.ignore) {
      quirks.push_back(fmt::format("ignores {} {}", named(parties), during(rounds)));
    }
    std::string text = fmt::format("A persona of {} runs the protocol with input {}",
                                   named(persona.parties), persona.input.value_or(bottom).text());
    if (!quirks.empty()) text += ", but " + join_in_words(quirks, "and");
    lines_.push_back(sentence(text));
  }

  /// The last threshold that the party met in this round.
  std::string grounds(PartyId party) const {
    const auto& reasons = record_.reasons;
    const auto met = std::find_if(reasons.rbegin(), reasons.rend(), [&](const Reason& reason) {
      return reason.party == party && reason.round == round_ && reason.passed &&
             !reason.is_obstacle && !reason.in_fallback;
    });
    if (met == reasons.rend()) return "";
    return fmt::format(" ({} of {} {}, {} needed)", met->have, met->of, met->what, met->needed);
  }

  void tell_decisions() {
    std::map<std::string, PartySet> deciders;
    for (const PartyId party : record_.correct) {
      const std::optional<Decision>& decision = record_.parties[party].decision;
      if (!decision || decision->round != round_) continue;
      const std::string how = decision->by_fallback ? " in the fallback" : grounds(party);
      deciders[decision->value.text() + how].insert(party);
    }
    for (const auto& [what, parties] : deciders) event(doing(parties, "decide") + " " + what);
  }

  void tell_hand_off() {
    std::map<Value, PartySet> entrants;
    for (const PartyId party : record_.correct) {
      if (const auto& input = record_.parties[party].fallback_input) entrants[*input].insert(party);
    }
    for (const auto& [value, parties] : entrants) {
      event(doing(parties, "enter") + " the fallback with " + value.text());
    }
  }

  void tell_sends() {
    for (const ScriptedSend& send : script_.send) {
      if (send.round != round_) continue;
      event(fmt::format("corrupt {} {} to {}", doing(send.message.from, "send"),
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

std::vector<std::string> tell_story(const Outcome& outcome) {
  return Narrator(outcome).tell();
}

}  // namespace sleepysim::search
