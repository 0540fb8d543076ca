#include "adversaries/corruption.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adversaries/bisect.hpp"
#include "adversaries/party_picks.hpp"
#include "adversaries/script/scripted_adversary.hpp"

namespace sleepysim {
namespace {

PartySet highest_ids(int count, const Parameters& parameters, bool leader_first) {
  if (count == 0) return {};
  PartySet chosen = PartySet::range(parameters.parties - count, parameters.parties - 1);
  if (chosen.contains(parameters.leader) == leader_first) return chosen;
  if (leader_first) {
    chosen.erase(parameters.parties - count);
    chosen.insert(parameters.leader);
  } else {
    chosen.erase(parameters.leader);
    chosen.insert(parameters.parties - count - 1);
  }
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
                  const AssemblyContext& context, bool leader_first) {
  const Parameters& parameters = context.instance.parameters();
  const auto too_many = [&](int count) {
    const PartySet corrupt = highest_ids(count, parameters, leader_first);
    const int awake = emptiest_round(corrupt, participants, spec.script.awake, context.max_rounds);
    return !parameters.rho.bounds(count, count + awake);
  };
  return least_passing(1, parameters.rho.most_corrupt(parameters.parties) + 1, too_many) - 1;
}

int corrupt_count(const Corruption& corruption, int parties) {
  if (corruption.form == Corruption::Form::listed) return corruption.listed.size();
  if (corruption.form == Corruption::Form::count) return corruption.count;
  // 29% of 100 is 28.999... in binary.
  return static_cast<int>(corruption.share * parties + 1e-6);
}

}  // namespace

PartySet choose_corrupt(const AdversarySpec& spec, const schedules::Participants& participants,
                        const AssemblyContext& context, bool leader_first) {
  const Parameters& parameters = context.instance.parameters();
  const Corruption& corruption = spec.corrupt;
  const int count = corruption.form == Corruption::Form::most
                        ? most_that_fit(spec, participants, context, leader_first)
                        : corrupt_count(corruption, parameters.parties);
  if (count >= parameters.parties) {
    throw InputError(
        corruption.place,
        fmt::format("{} corrupt parties of {} leave none correct", count, parameters.parties),
        "Corrupt fewer, or write `max`");
  }
  if (corruption.form == Corruption::Form::listed) return corruption.listed;
  return highest_ids(count, parameters, leader_first);
}

}  // namespace sleepysim
