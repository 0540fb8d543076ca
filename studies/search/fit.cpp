#include "studies/search/fit.hpp"

#include <algorithm>
#include <utility>

#include "adversaries/party_picks.hpp"

namespace sleepysim::search {
namespace {

/// Leaves one entry for each round that corrupts anyone, in order, and each party in one at most.
void fit_corruption(Attack& attack, const Target& target) {
  if (attack.corrupt.size() > target.most_corrupt()) {
    attack.corrupt = lowest_parties(attack.corrupt, target.most_corrupt());
  }
  std::vector<ScheduledCorruption>& later = attack.corrupt_at;
  if (later.empty()) return;
  std::ranges::stable_sort(later, {}, &ScheduledCorruption::round);
  PartySet left = attack.corrupt;
  for (auto entry = later.rbegin(); entry != later.rend(); ++entry) {
    entry->parties &= left;
    left -= entry->parties;
    if (entry != later.rbegin() && entry->round == entry[-1].round) {
      entry->parties |= std::exchange(entry[-1].parties, {});
    }
  }
  std::erase_if(later, [](const auto& entry) { return entry.round == 0 || entry.parties.empty(); });
}

/// Wakes parties until few enough miss any of `window` consecutive rounds.
void limit_sleep(Attack& attack, const Target& target, int window) {
  PartiesByRound& awake = attack.script.awake;
  for (Round first = 0; first <= last_change(awake); ++first) {
    const Round last = std::min(first + window - 1, last_change(awake));
    const PartySet corrupt = attack.corrupt_in(last);
    PartySet steady = target.everyone();
    for (Round round = first; round <= last; ++round) steady &= awake[round].second;
    const PartySet absent = target.everyone() - steady - corrupt;
    const int excess = absent.size() - target.most_asleep(corrupt.size());
    if (excess <= 0) continue;
    const PartySet woken = lowest_parties(absent, excess);
    for (Round round = first; round <= last; ++round) awake[round].second |= woken;
  }
}

void fit_sleep(Attack& attack, const Target& target) {
  PartiesByRound& awake = attack.script.awake;
  const Participation model = target.participation();
  if (model == Participation::static_set) return set_from(awake, 0, target.everyone());
  if (model == Participation::unknown) {
    // Corrupting a sleeper would wake it, so those corrupted later are awake from the start.
    const PartySet asleep = target.everyone() - awake[0].second - attack.corrupt;
    const int excess = std::max(0, asleep.size() - target.most_asleep(attack.corrupt.size()));
    return set_from(awake, 0, (target.everyone() - asleep) | lowest_parties(asleep, excess));
  }
  if (!attack.corrupt_at.empty()) extend_to(awake, attack.corrupt_at.back().round);
  for (auto& [rounds, parties] : awake) parties |= attack.corrupt_in(rounds.first);
  limit_sleep(attack, target, model == Participation::stable ? 3 : 1);
  trim(awake);
}

void fit_persona(ScriptedPersona& persona, const Attack& attack) {
  persona.parties &= attack.corrupt;
  if (persona.parties.empty()) return;
  for (Round round = 0; (persona.parties & attack.corrupt_in(round)).empty(); ++round) {
    set_in(persona.to, round, {});
  }
  trim(persona.to);
  trim(persona.ignore);
}

/// Leaves each round one shift at most, which keeps the bound.
void fit_shifts(Attack& attack, const Target& target) {
  std::vector<ScriptedShift>& shifts = attack.script.shifts;
  if (attack.delta == 1 || target.participation() < Participation::stable) shifts.clear();
  const auto round_of = [](const ScriptedShift& shift) { return shift.rounds.first; };
  std::ranges::stable_sort(shifts, {}, round_of);
  shifts.erase(std::ranges::unique(shifts, {}, round_of).begin(), shifts.end());
  for (ScriptedShift& shift : shifts) {
    const PartySet& awake = parties_in(attack.script.awake, round_of(shift));
    const PartySet corrupt = attack.corrupt_in(round_of(shift));
    shift.wake -= awake;
    const int spare =
        target.most_asleep(corrupt.size()) - (target.everyone() - awake - shift.wake).size();
    const bool may_sleep = target.participation() == Participation::dynamic;
    shift.sleep = lowest_parties((shift.sleep & awake) - corrupt, may_sleep ? spare : 0);
  }
  std::erase_if(shifts,
                [](const auto& shift) { return shift.wake.empty() && shift.sleep.empty(); });
}

void fit_delays(Attack& attack, const Target& target) {
  attack.gst = target.may_hold() ? target.gst().value_or(attack.gst) : 0;
  std::erase_if(attack.script.delays, [&](const ScriptedDelay& delay) {
    const bool does_nothing = attack.delta == 1 && delay.rounds.first >= attack.gst;
    return does_nothing || (delay.from - attack.corrupt_in(0)).empty() || delay.to.empty();
  });
  for (ScriptedDelay& delay : attack.script.delays) {
    if (attack.gst == 0) delay.delay.amount = std::min(delay.delay.amount, Offset::whole_round);
  }
  for (ScriptedSend& send : attack.script.send) {
    if (send.delay && attack.delta == 1 && send.delay->amount <= Offset::whole_round)
      send.delay.reset();
  }
}

}  // namespace

void fit(Attack& attack, const Target& target) {
  fit_corruption(attack, target);
  if (target.has_one_leader()) {
    for (PartySet* holders : {&attack.ones, &attack.twos}) {
      *holders = holders->contains(leader) ? target.everyone() : PartySet{};
    }
  }
  fit_sleep(attack, target);
  fit_shifts(attack, target);
  fit_delays(attack, target);

  Script& script = attack.script;
  for (ScriptedSend& send : script.send) {
    PartySet& from = send.message.from;
    from &= attack.corrupt_in(send.round);
    if (target.kind(send.message).spec.signer == Signer::leader) from &= {leader};
  }
  std::erase_if(script.send, [](const ScriptedSend& send) {
    return send.message.from.empty() || send.to->empty();
  });
  for (ScriptedPersona& persona : script.personas) fit_persona(persona, attack);
  std::erase_if(script.personas, [](const auto& persona) { return persona.parties.empty(); });
}

}  // namespace sleepysim::search
