#include "studies/table/trials.hpp"

#include <algorithm>

#include "runner/run.hpp"
#include "studies/lower_bound/proof_steps.hpp"

namespace sleepysim {
namespace {

constexpr int fewest_trial_parties = 4;
constexpr int most_trial_parties = 64;

std::vector<std::string> whole_round_schedules(Participation participation) {
  std::vector<std::string> schedules = schedules_within(participation);
  // Sleep inside rounds is the Delta check's business.
  std::erase(schedules, "flicker");
  return schedules;
}

/// The latest decision of a party that was awake in every round up to the claimed one.
std::optional<Round> latency_of_those_awake(const Record& record) {
  const Round claimed = record.instance->claimed_latency();
  PartySet always_awake = record.correct;
  for (Round round = 0; round <= claimed && round < std::ssize(record.rounds); ++round) {
    always_awake &= record.rounds[round].awake;
  }
  std::optional<Round> latest;
  for (const PartyId party : always_awake) {
    const std::optional<Decision>& decision = record.parties[party].decision;
    if (decision) latest = std::max(latest, std::optional(decision->round));
  }
  return latest;
}

void add_trial(Trials& trials, const Outcome& outcome) {
  const Record& record = outcome.record;
  const Verdicts& verdicts = outcome.verdicts;
  ++trials.runs;
  const int corrupt = record.corrupt.size();
  trials.highest_corrupt_share =
      std::max(trials.highest_corrupt_share, 1.0 * corrupt / fewest_awake(record));
  if (verdicts.failure() != nullptr && !trials.broken) {
    trials.broken = {.by = outcome.adversary_description,
                     .parties = outcome.scenario.parameters.parties,
                     .story = verdicts.failure()->story};
  }
  if (!verdicts.good_case || !verdicts.latency) return;
  ++trials.good_cases;
  const std::optional<Round> of_all = verdicts.latency->rounds;
  const bool covers_sleepers = record.instance->info().latency_covers_sleepers;
  trials.latency_with_sleepers = std::max(trials.latency_with_sleepers, of_all);
  trials.latency =
      std::max(trials.latency, covers_sleepers ? of_all : latency_of_those_awake(record));
}

}  // namespace

Trials run_trials(const TrialPlan& plan) {
  const std::vector<CatalogueEntry> strategies = list_strategies();
  const std::vector<std::string> schedules =
      whole_round_schedules(plan.base.protocol->participation);
  Random random(plan.base.seed, "table trials");
  Scenario scenario = plan.base;
  scenario.network.model = NetworkModel::lockstep;
  scenario.adversary.corrupt.form = Corruption::Form::most;

  Trials trials;
  for (int run = 0; run < plan.runs && !(plan.stop_at_violation && trials.broken); ++run) {
    const bool good_case = run % 2 == 0;
    // Along the diagonals, so that a few runs see every schedule and more see every pair.
    const std::size_t strategy = run / 2 % strategies.size();
    const std::size_t schedule = (run / 2 / strategies.size() + strategy) % schedules.size();
    scenario.adversary.strategy = Node::scalar(strategies[strategy].name);
    scenario.adversary.participation = Node::scalar(schedules[schedule]);
    scenario.adversary.corrupt.leader = good_case ? std::optional(false) : std::nullopt;
    scenario.inputs.random = !good_case;
    scenario.parameters.parties =
        fewest_trial_parties + random.below(most_trial_parties - fewest_trial_parties + 1);
    scenario.seed = random.next() >> 32U;
    const Outcome outcome = run_scenario(scenario);
    const Verdicts& verdicts = outcome.verdicts;
    if (verdicts.boundedness.violated() || verdicts.participation_model.violated()) continue;
    add_trial(trials, outcome);
  }
  return trials;
}

}  // namespace sleepysim
