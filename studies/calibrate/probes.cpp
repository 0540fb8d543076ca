#include "studies/calibrate/probes.hpp"

#include <algorithm>
#include <vector>

#include "runner/run.hpp"
#include "sim/engine/lockstep.hpp"

namespace sleepysim::calibration {
namespace {

/// Only its plan is used, so it needs no platform.
Scenario undisturbed(Scenario scenario) {
  scenario.inputs = {};
  scenario.adversary = {};
  if (scenario.parameters.slots == 0)
    scenario.max_rounds = std::max(scenario.max_rounds, Scenario{}.max_rounds);
  scenario.network.model = NetworkModel::lockstep;
  return scenario;
}

Plan plan_for_platform(const Scenario& scenario) {
  Plan plan = prepare_scenario(scenario).plan;
  // Without a platform, a rate of transactions was taken to be for each round.
  plan.load = scenario.load;
  return plan;
}

Scenario with_silent_leader(Scenario scenario) {
  scenario.adversary.corrupt.listed = {scenario.parameters.leader};
  return scenario;
}

Scenario with_split_inputs(Scenario scenario) {
  PartySet every_other;
  for (PartyId party = 0; party < scenario.parameters.parties; party += 2)
    every_other.insert(party);
  scenario.inputs.listed = {{Value(0), every_other}};
  return scenario;
}

Scenario with_strategy(Scenario scenario, const std::string& strategy) {
  scenario.adversary.corrupt.form = Corruption::Form::most;
  scenario.adversary.strategy = Node::scalar(strategy);
  return scenario;
}

std::vector<std::pair<std::string, Scenario>> disturbances(const Scenario& calm) {
  if (is_broadcast(calm.protocol->problem)) {
    return {{"a run with a silent leader", with_silent_leader(calm)},
            {"a run with an equivocating leader", with_strategy(calm, "equivocate")}};
  }
  const Scenario split = with_split_inputs(calm);
  return {{"a run with evenly split inputs", split},
          {"a run with split inputs and equivocation", with_strategy(split, "equivocate")},
          {"a run with split inputs and the tip strategy", with_strategy(split, "tip")}};
}

}  // namespace

bool goes_through_fallback(const Record& record) {
  const auto needed_it = [](const PartyRecord& party) {
    return party.decision && party.decision->by_fallback;
  };
  return std::any_of(record.parties.begin(), record.parties.end(), needed_it) &&
         latency_of(record).has_value();
}

Probe good_case_probe(const Scenario& scenario) {
  return {"a run with everyone awake and correct", plan_for_platform(undisturbed(scenario))};
}

std::optional<Probe> silent_leader_probe(const Scenario& scenario) {
  const Parameters& parameters = scenario.parameters;
  if (parameters.rho.most_corrupt(parameters.parties) == 0) return std::nullopt;
  Plan plan = plan_for_platform(with_silent_leader(undisturbed(scenario)));
  const auto needs_leader = [](const KindInfo& kind) { return kind.spec.signer != Signer::anyone; };
  if (std::ranges::none_of(plan.instance->kinds(), needs_leader)) return std::nullopt;
  return Probe{"a run with a silent leader", std::move(plan)};
}

std::optional<Probe> fallback_probe(const Scenario& scenario, std::vector<std::string>& warnings) {
  if (scenario.parameters.parties == 1) return std::nullopt;
  for (const auto& [name, disturbed] : disturbances(undisturbed(scenario))) {
    Plan plan = plan_for_platform(disturbed);
    Plan in_step = plan;
    in_step.clock_lags.clear();
    const Record record = run_lockstep(in_step);
    if (record.fault) warnings.push_back("in " + name + ": " + check_termination(record).story);
    if (goes_through_fallback(record) && !check_boundedness(record).violated()) {
      return Probe{name, std::move(plan)};
    }
  }
  return std::nullopt;
}

}  // namespace sleepysim::calibration
