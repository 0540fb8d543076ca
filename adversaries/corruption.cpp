#include "adversaries/corruption.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "adversaries/bisect.hpp"
#include "adversaries/party_picks.hpp"
#include "adversaries/script/scripted_adversary.hpp"

namespace sleepysim {
namespace {

PartySet highest_ids(int count, const PartySet& free, PartyId leader, bool leader_first) {
  if (count == 0) return {};
  const PartySet others = free - PartySet{leader};
  const bool takes_leader = free.contains(leader) && (leader_first || count > others.size());
  PartySet chosen = others - lowest_parties(others, others.size() - count + (takes_leader ? 1 : 0));
  if (takes_leader) chosen.insert(leader);
  return chosen;
}

/// The fewest correct parties that are awake together, if nobody is woken for the bound.
int emptiest_round(const PartySet& corrupt, const schedules::Participants& participants,
                   const PartiesByRound& scripted, Round max_rounds) {
  const schedules::Schedule& schedule = participants.schedule;
  const schedules::Population population = participants.population(corrupt);
  const int correct = population.correct.size();
  const int unspared = correct - nearest_count(schedule.spare, correct);
  const Round horizon = std::min({max_rounds, fitted_rounds, schedule.end.value_or(max_rounds)});

  int fewest = unspared;
  const schedules::Course course = schedule.start(population);
  for (Round round = 0; round < horizon && schedule.spare == 0; ++round) {
    PartySet online = course(round) & population.correct;
    if (round == 0) online |= population.openers;
    if (scripting::listed_for(scripted, round) == nullptr) fewest = std::min(fewest, online.size());
  }
  for (const auto& [rounds, awake] : scripted) {
    if (rounds.first < max_rounds) fewest = std::min(fewest, (awake - corrupt).size());
  }
  return fewest;
}

int most_that_fit(const AdversarySpec& spec, const schedules::Participants& participants,
                  const AssemblyContext& context, const PartySet& named, bool leader_first) {
  const Parameters& parameters = context.instance.parameters();
  const PartySet free = PartySet::all(parameters.parties) - named;
  const auto too_many = [&](int count) {
    const PartySet corrupt = named | highest_ids(count, free, parameters.leader, leader_first);
    const int awake = emptiest_round(corrupt, participants, spec.script.awake, context.max_rounds);
    return !parameters.rho.bounds(corrupt.size(), corrupt.size() + awake);
  };
  const int room = std::max(0, parameters.rho.most_corrupt(parameters.parties) - named.size());
  return least_passing(1, room + 1, too_many) - 1;
}

/// All that `corrupt_at` names.
PartySet named_by_round(const AdversarySpec& spec) {
  const bool listed = spec.corrupt.form == Corruption::Form::listed;
  PartySet named;
  for (const ScheduledCorruption& entry : spec.corrupt_at) {
    const PartySet twice = entry.parties & (listed ? named | spec.corrupt.listed : named);
    if (!twice.empty()) {
      throw InputError(entry.place, fmt::format("party {} is corrupted twice", *twice.begin()),
                       "Name it once in `corrupt` and `corrupt_at` together: it stays corrupt");
    }
    named |= entry.parties;
  }
  return named;
}

std::string never_reached(const ScheduledCorruption& entry) {
  return fmt::format("the run ended before round {}, so nobody was corrupted in it", entry.round);
}

int corrupt_count(const Corruption& corruption, int parties) {
  if (corruption.form == Corruption::Form::listed) return corruption.listed.size();
  if (corruption.form == Corruption::Form::count) return corruption.count;
  // 29% of 100 is 28.999... in binary.
  return static_cast<int>(corruption.share * parties + 1e-6);
}

}  // namespace

PartySet CorruptionPlan::by_round(Round round) const {
  PartySet corrupt = initial;
  for (const ScheduledCorruption& entry : later) {
    if (entry.round <= round) corrupt |= entry.parties;
  }
  return corrupt;
}

std::optional<Round> CorruptionPlan::round_of(PartyId party) const {
  if (initial.contains(party)) return 0;
  for (const ScheduledCorruption& entry : later) {
    if (entry.parties.contains(party)) return entry.round;
  }
  return std::nullopt;
}

CorruptionPlan plan_corruption(const AdversarySpec& spec,
                               const schedules::Participants& participants,
                               const AssemblyContext& context, bool leader_first) {
  const Parameters& parameters = context.instance.parameters();
  const Corruption& corruption = spec.corrupt;
  const PartySet named = named_by_round(spec);
  const int count = corruption.form == Corruption::Form::most
                        ? most_that_fit(spec, participants, context, named, leader_first)
                        : corrupt_count(corruption, parameters.parties);
  if (const int total = count + named.size(); total >= parameters.parties) {
    throw InputError(
        named.empty() ? corruption.place : spec.corrupt_at.back().place,
        fmt::format("{} corrupt parties of {} leave none correct", total, parameters.parties),
        "Corrupt fewer, or write `max`");
  }
  CorruptionPlan plan;
  plan.initial = corruption.form == Corruption::Form::listed
                     ? corruption.listed
                     : highest_ids(count, PartySet::all(parameters.parties) - named,
                                   parameters.leader, leader_first);
  for (const ScheduledCorruption& entry : spec.corrupt_at) {
    if (entry.round == 0) {
      plan.initial |= entry.parties;
    } else if (!entry.parties.empty()) {
      plan.later.push_back(entry);
    }
  }
  std::ranges::stable_sort(plan.later, {}, &ScheduledCorruption::round);
  return plan;
}

CorruptionSchedule::CorruptionSchedule(std::vector<ScheduledCorruption> later,
                                       AdversaryWarnings warnings)
    : later_(std::move(later)), warnings_(std::move(warnings)) {
  // An adversary is not told when the run ends, so each stands until its round has come.
  for (const ScheduledCorruption& entry : later_) warnings_.add(entry.place, never_reached(entry));
}

void CorruptionSchedule::plan(Roster& roster) {
  for (const auto& entry :
       std::ranges::equal_range(later_, roster.round(), {}, &ScheduledCorruption::round)) {
    if ((roster.correct() - entry.parties).empty()) {
      throw InputError(entry.place, "with those that the strategy took, this leaves none correct",
                       "Corrupt fewer");
    }
    roster.corrupt(entry.parties);
    warnings_.withdraw(entry.place, never_reached(entry));
  }
}

}  // namespace sleepysim
