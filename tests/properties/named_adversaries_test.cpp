#include <gtest/gtest.h>

#include "runner/run.hpp"
#include "tests/properties/effort.hpp"

namespace sleepysim::testing {
namespace {

/// The seed varies the size, the inputs, the leader's honesty and how the corrupt set is chosen.
Scenario named_attack(const ProtocolInfo& protocol, const std::string& strategy,
                      const std::string& schedule, int seed) {
  Random random(seed, strategy + schedule);
  Scenario scenario = default_scenario(protocol, 5 + random.below(16));
  scenario.seed = seed;
  scenario.inputs.random = random.chance(0.75);
  // Only an engine with ticks has instants inside a round.
  scenario.network.model = NetworkModel::lockstep;
  if (schedule == "flicker") {
    scenario.network = {.model = NetworkModel::bounded, .delta = 5, .delays = Delays::random};
  }
  scenario.adversary.strategy = Node::scalar(strategy);
  scenario.adversary.participation = Node::scalar(schedule);
  scenario.adversary.corrupt = {
      .form = random.chance(0.5) ? Corruption::Form::most : Corruption::Form::count,
      .count = protocol.resilience.most_corrupt(scenario.parameters.parties),
      .leader = random.chance(0.7)};
  return scenario;
}

void expect_intact(const Scenario& scenario) {
  const Verdicts verdicts = run_scenario(scenario).verdicts;
  for (const Verdict* verdict : {verdicts.failure(), &verdicts.hand_off, &verdicts.boundedness,
                                 &verdicts.participation_model}) {
    if (verdict == nullptr || !verdict->violated()) continue;
    FAIL() << scenario_to_yaml(scenario, verdict->story);
  }
}

TEST(NamedAdversaries, LeaveEverySoundProtocolIntact) {
  for (const ProtocolInfo* protocol : registered_protocols()) {
    // Chains and event-driven protocols meet the strategies in tests of their own.
    if (!protocol->unsafe.empty() || protocol->problem == Problem::log || protocol->event_driven)
      continue;
    const std::vector<std::string> schedules = schedules_within(protocol->participation);
    const int seeds = effort() * 80 / static_cast<int>(schedules.size());
    for (const CatalogueEntry& strategy : list_strategies()) {
      for (const std::string& schedule : schedules) {
        for (int seed = 0; seed < seeds && !HasFailure(); ++seed) {
          expect_intact(named_attack(*protocol, strategy.name, schedule, seed));
        }
      }
    }
  }
}

}  // namespace
}  // namespace sleepysim::testing
