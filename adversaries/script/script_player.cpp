#include "adversaries/script/script_player.hpp"

#include <algorithm>

namespace sleepysim::scripting {
namespace {

bool begins_or_ends_after(const RoundRange& rounds, Round round) {
  return rounds.first > round || (rounds.last != RoundRange::open && rounds.last >= round);
}

bool is_silent_from(Round round, const ScriptedPersona& persona) {
  return std::any_of(persona.to.begin(), persona.to.end(), [round](const auto& list) {
    return list.first.first <= round && list.first.last == RoundRange::open && list.second.empty();
  });
}

}  // namespace

const PartySet* listed_for(const PartiesByRound& lists, Round round) {
  for (const auto& [rounds, parties] : lists) {
    if (rounds.contains(round)) return &parties;
  }
  return nullptr;
}

void ScriptPlayer::load(const Script& script) {
  loaded_ = &script;
  personas_.clear();
}

void ScriptPlayer::plan(Roster& roster) {
  if (const PartySet* awake = listed_for(loaded_->awake, roster.round())) roster.set_awake(*awake);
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

}  // namespace sleepysim::scripting
