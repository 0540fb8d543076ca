#include "reports/terminal/script_words.hpp"

#include <fmt/format.h>

#include "runner/scenario/notation.hpp"
#include "sim/check/story.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

std::string time_in_words(const Offset& time) {
  if (time.unit == Offset::Unit::millionths_of_delta && time.amount % Offset::whole_round == 0)
    return format_count(time.amount / Offset::whole_round, "round");
  std::string text = notation::write_offset(time).text();
  if (time.unit == Offset::Unit::nanoseconds) return text;
  return time.unit == Offset::Unit::ticks ? format_count(time.amount, "tick")
                                          : text + " of a round";
}

std::string audience_in_words(const PartySet& parties, const PartySet& everyone) {
  if (parties == everyone) return "everyone";
  return parties.empty() ? "nobody" : parties_or_nobody(parties) + " only";
}

/// What lies deeper than the messages directly inside is left to the script.
std::string message_in_words(const ScriptedMessage& message, bool with_contents) {
  std::string text = "`" + message.kind + "`";
  if (message.says_view) text += fmt::format(" in view {}", message.for_round.value_or(0));
  if (message.value) text += " for " + message.value->text();
  if (message.block) text += " for " + message.block->name;
  if (message.number) text += fmt::format(" with number {}", *message.number);
  if (!with_contents || !message.carry || message.carry->empty()) return text;
  std::vector<std::string> contents;
  for (const ScriptedMessage& inner : *message.carry) {
    contents.push_back(
        fmt::format("the {} of {}", message_in_words(inner, false), parties_or_nobody(inner.from)));
  }
  return text + ", carrying " + join_in_words(contents, "and") + ",";
}

}  // namespace

std::string parties_or_nobody(const PartySet& parties) {
  return parties.empty() ? "nobody" : name_parties(parties);
}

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

std::string in_words(const ScriptedBlock& block) {
  std::string text =
      fmt::format("block {} is {} for slot {}", block.name,
                  block.by ? fmt::format("party {}'s", *block.by) : "the leader's", block.slot);
  if (block.value) text += ", holds " + block.value->text();
  if (block.parent) text += ", and follows " + block.parent->name;
  return text;
}

std::string in_words(const ScriptedShift& shift) {
  std::vector<std::string> changes;
  if (!shift.wake.empty()) changes.push_back(with_verb(shift.wake, "wake"));
  if (!shift.sleep.empty()) changes.push_back(with_verb(shift.sleep, "fall") + " asleep");
  return fmt::format("after {}, {}", time_in_words(shift.at), join_in_words(changes, "and"));
}

std::string in_words(const ScriptedSend& send, const PartySet& everyone) {
  return fmt::format("corrupt {} {} to {}{}", with_verb(send.message.from, "send"),
                     message_in_words(send.message, true),
                     audience_in_words(send.to.value_or(everyone), everyone),
                     send.delay ? ", to arrive after " + time_in_words(*send.delay) : "");
}

std::string in_words(const ScriptedPersona& persona, const PartySet& everyone) {
  std::vector<std::string> deviations;
  std::vector<std::string> silences;
  for (const auto& [rounds, parties] : persona.to) {
    if (parties.empty()) {
      silences.push_back(rounds_in_words(rounds));
    } else {
      deviations.push_back(fmt::format("speaks to {} {}", audience_in_words(parties, everyone),
                                       rounds_in_words(rounds)));
    }
  }
  if (!silences.empty()) deviations.push_back("is silent " + join_in_words(silences, "and"));
  for (const auto& [rounds, parties] : persona.ignore) {
    deviations.push_back(
        fmt::format("ignores {} {}", parties_or_nobody(parties), rounds_in_words(rounds)));
  }
  return fmt::format("a persona of {} runs the protocol with input {}{}",
                     parties_or_nobody(persona.parties), persona.input.value_or(bottom).text(),
                     deviations.empty() ? "" : ", but " + join_in_words(deviations, "and"));
}

std::string in_words(const ScriptedDelay& delay, const PartySet& everyone) {
  std::string text = delay.kind ? "each `" + *delay.kind + "`" : "each message";
  if (delay.from != everyone) text += " from " + parties_or_nobody(delay.from);
  if (delay.to != everyone) text += " to " + parties_or_nobody(delay.to);
  if (delay.view) text += fmt::format(" that is sent in view {}", *delay.view);
  text += delay.is_longest ? " is held as long as can be" : " takes " + time_in_words(delay.delay);
  return delay.rounds.first == delay.rounds.last ? text
                                                 : text + ", " + rounds_in_words(delay.rounds);
}

std::string backlog_in_words(const Script& script) {
  std::vector<std::string> rules;
  if (!script.backlog_first.empty())
    rules.push_back("sees the messages of " + name_parties(script.backlog_first) + " first");
  if (script.backlog == Backlog::newest_first) rules.emplace_back("sees the newest first");
  if (script.backlog == Backlog::random) rules.emplace_back("sees its backlog in a random order");
  return rules.empty() ? "" : "a party that wakes " + join(rules, ", and otherwise ");
}

}  // namespace sleepysim
