#include "adversaries/script/scripted_adversary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "adversaries/corruption.hpp"
#include "adversaries/kinds.hpp"
#include "adversaries/script/offsets.hpp"
#include "adversaries/script/scripted_messages.hpp"

namespace sleepysim::scripting {
namespace {

constexpr const char* never_sent = "the run ended before this message's round, so it was not sent";

void require_corrupt_by(Round round, const PartySet& parties, const CorruptionPlan& corruption,
                        const Place& place) {
  const PartySet correct = parties - corruption.by_round(round);
  if (correct.empty()) return;
  const PartyId party = *correct.begin();
  if (const std::optional<Round> later = corruption.round_of(party)) {
    throw InputError(place,
                     fmt::format("forgery: party {} is correct until round {}, so the adversary "
                                 "cannot sign for it in round {}",
                                 party, *later, round),
                     fmt::format("Send from round {} on, or corrupt it sooner", *later));
  }
  throw InputError(
      place,
      fmt::format("forgery: party {} is correct, so the adversary cannot sign for it", party),
      "Add it to adversary.corrupt, or name a corrupt party");
}

/// Each party joins its persona when it is corrupted. Rounds that have an audience of their own,
/// and end before that, could only be meant for a forgery.
void check_persona(const ScriptedPersona& persona, const CorruptionPlan& corruption) {
  require_corrupt_by(RoundRange::open, persona.parties, corruption, persona.place);
  for (const auto& [rounds, audience] : persona.to) {
    if (audience.empty() || !(persona.parties & corruption.by_round(rounds.last)).empty()) continue;
    require_corrupt_by(rounds.last, persona.parties, corruption, persona.place);
  }
}

void check_delay(const ScriptedDelay& delay, const Instance& instance) {
  if (delay.view && !has_views(instance.kinds())) {
    throw InputError(delay.place, instance.info().name + " has no views",
                     "Use `round` in place of `view`");
  }
  if (delay.kind) kind_of({.kind = *delay.kind, .place = delay.place}, instance);
}

}  // namespace

void check_script(const Script& script, const CorruptionPlan& corruption,
                  const AssemblyContext& context, const AdversaryWarnings& warnings) {
  const ScriptClock& clock = context.clock;
  for (const ScriptedPersona& persona : script.personas) check_persona(persona, corruption);
  for (const ScriptedSend& send : script.send) {
    require_corrupt_by(send.round, send.message.from, corruption, send.message.place);
    if (!script.skip_impossible) check_form(send.message, context.instance);
    if (send.delay && clock.delta) corrupt_delay(*send.delay, send.message.place, clock);
  }
  for (const ScriptedShift& shift : script.shifts) {
    const PartySet both = shift.wake & shift.sleep;
    if (!both.empty()) {
      throw InputError(shift.place,
                       fmt::format("party {} wakes and sleeps at one instant", *both.begin()),
                       "Name it in only one of `wake` and `sleep`");
    }
    if (clock.delta) shift_instant(shift, clock);
  }
  for (const ScriptedDelay& delay : script.delays) {
    try {
      check_delay(delay, context.instance);
    } catch (const Impossible& impossible) {
      if (!script.skip_impossible) throw;
      warnings.add(delay.place, "this delay was skipped: " + impossible.cause());
    }
    if (clock.delta) correct_delay(delay, clock);
  }
}

ScriptedAdversary::ScriptedAdversary(std::shared_ptr<const Script> script, const Instance& instance,
                                     ScriptClock clock, AdversaryWarnings warnings)
    : script_(std::move(script)), warnings_(std::move(warnings)) {
  load(*script_, instance, clock);
  for (const ScriptedSend& send : script_->send) {
    if (last_send_ == nullptr || send.round > last_send_->round) last_send_ = &send;
  }
  // An adversary is not told when the run ends, so this stands until the message is sent.
  if (last_send_ != nullptr) warnings_.add(last_send_->message.place, never_sent);
}

Messages ScriptedAdversary::messages_of(Move& move, const ScriptedSend& send) {
  const Place& place = send.message.place;
  if (&send == last_send_) warnings_.withdraw(place, never_sent);
  Messages messages;
  try {
    if (script_->skip_impossible) check_form(send.message, instance());
    messages = realize(send.message, instance(), move, sent(move), Match::exact);
  } catch (const Impossible& impossible) {
    if (!script_->skip_impossible) throw;
    warnings_.add(place, fmt::format("the `{}` of round {} was skipped: {}", send.message.kind,
                                     send.round, impossible.cause()));
  }
  const std::vector<Message> list = messages.list();
  if (!std::all_of(list.begin(), list.end(), [](Message message) { return message.valid(); })) {
    warnings_.add(place, fmt::format("the `{}` of round {} is malformed, or carries a message that "
                                     "is, so its receivers drop it",
                                     send.message.kind, send.round));
  }
  return messages;
}

}  // namespace sleepysim::scripting
