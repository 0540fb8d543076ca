#include "adversaries/script/script_player.hpp"

#include <algorithm>

#include "adversaries/script/offsets.hpp"

namespace sleepysim::scripting {
namespace {

bool begins_or_ends_after(const RoundRange& rounds, Round round) {
  return rounds.first > round || (rounds.last != RoundRange::open && rounds.last >= round);
}

bool carries_nothing(const KindInfo& kind) {
  return kind.carries.empty();
}

bool is_silent_from(Round round, const ScriptedPersona& persona) {
  return std::any_of(persona.to.begin(), persona.to.end(), [round](const auto& list) {
    return list.first.first <= round && list.first.last == RoundRange::open && list.second.empty();
  });
}

}  // namespace

const PartySet* listed_for(const PartiesByRound& lists, Round round) {
  if (lists.empty()) return nullptr;
  // The search's lists have an entry for each round.
  const auto& guess = lists[std::min<std::size_t>(round, lists.size() - 1)];
  if (guess.first.contains(round)) return &guess.second;
  for (const auto& [rounds, parties] : lists) {
    if (rounds.contains(round)) return &parties;
  }
  return nullptr;
}

void ScriptPlayer::load(const Script& script, const Instance& instance, ScriptClock clock,
                        Round grows_until) {
  loaded_ = &script;
  instance_ = &instance;
  clock_ = clock;
  personas_.clear();
  history_ = {};
  needs_history_until_ = 0;
  if (!instance.is_log() || std::ranges::all_of(instance.kinds(), carries_nothing)) return;
  needs_history_until_ = grows_until;
  for (const ScriptedSend& send : script.send) {
    if (send.message.carry && !send.message.carry->empty())
      needs_history_until_ = std::max(needs_history_until_, send.round);
  }
}

void ScriptPlayer::plan(Roster& roster) {
  clock_.delta = roster.delta();
  if (const PartySet* awake = listed_for(loaded_->awake, roster.round())) roster.set_awake(*awake);
  if (loaded_->backlog != Backlog::oldest_first || !loaded_->backlog_first.empty()) {
    roster.order_backlog(loaded_->backlog, loaded_->backlog_first);
  }
  for (const ScriptedShift& each : loaded_->shifts) {
    if (each.rounds.contains(roster.round())) shift(roster, each);
  }
}

void ScriptPlayer::act(Move& move) {
  for (std::size_t index = 0; index < loaded_->personas.size(); ++index) {
    const ScriptedPersona& scripted = loaded_->personas[index];
    if (index == personas_.size()) personas_.push_back(move.create_persona({}, scripted.input));
    if (!is_silent_from(move.round(), scripted)) play_persona(move, scripted, personas_[index]);
  }
  for (const ScriptedSend& each : loaded_->send) {
    if (each.round == move.round()) send(move, each);
  }
  for (const ScriptedDelay& each : loaded_->delays) {
    if (each.rounds.contains(move.round())) delay(move, each);
  }
  history_ = move.round() < needs_history_until_ ? sent(move) : Messages();
}

bool ScriptPlayer::changes_after(Round round) const {
  return std::any_of(loaded_->awake.begin(), loaded_->awake.end(),
                     [&](const auto& list) { return begins_or_ends_after(list.first, round); }) ||
         std::any_of(loaded_->shifts.begin(), loaded_->shifts.end(),
                     [&](const auto& shift) { return begins_or_ends_after(shift.rounds, round); });
}

void ScriptPlayer::play_persona(Move& move, const ScriptedPersona& scripted, Persona persona) {
  move.add_to(persona, scripted.parties & move.corrupt());
  const PartySet* to = listed_for(scripted.to, move.round());
  move.play(persona, to != nullptr ? *to : PartySet::all(move.parties()));
  const PartySet* ignored = listed_for(scripted.ignore, move.round());
  if (ignored != nullptr && !ignored->empty()) move.ignore(persona, *ignored);
}

void ScriptPlayer::shift(Roster& roster, const ScriptedShift& shift) const {
  const Time instant = shift_instant(shift, clock_);
  if (!shift.wake.empty()) roster.wake_at(instant, shift.wake);
  if (!shift.sleep.empty()) roster.sleep_at(instant, shift.sleep);
}

void ScriptPlayer::send(Move& move, const ScriptedSend& send) {
  const Messages messages = messages_of(move, send);
  if (messages.empty()) return;
  std::optional<Time> delay;
  if (send.delay) delay = corrupt_delay(*send.delay, send.message.place, clock_);
  move.send(messages, send.to ? *send.to : PartySet::all(move.parties()), delay);
}

void ScriptPlayer::delay(Move& move, const ScriptedDelay& delay) const {
  std::optional<Kind> kind;
  if (delay.kind) {
    const KindInfo* named = instance_->find_kind(*delay.kind);
    if (named == nullptr) return;
    kind = named->kind;
  }
  move.delay_matching(delay.from, delay.to, correct_delay(delay, clock_), kind, delay.view);
}

}  // namespace sleepysim::scripting
