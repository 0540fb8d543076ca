#include "runner/run.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runner/claims.hpp"
#include "runner/deploy.hpp"
#include "runner/run_length.hpp"
#include "runner/scenario/notation.hpp"
#include "runner/scenario/sections.hpp"
#include "sim/check/isolation.hpp"
#include "sim/engine/clocks.hpp"
#include "sim/engine/lockstep.hpp"
#include "sim/simgrid/engines.hpp"

namespace sleepysim {
namespace {

ScriptClock script_clock(const NetworkSpec& network) {
  ScriptClock clock{network.on_platform(), network.delta,
                    network.asynchronous || network.faults.gst};
  if (network.model == NetworkModel::lockstep || (!clock.on_platform && !clock.delta))
    clock.delta = 1;
  return clock;
}

AssembledAdversary assemble_for_run(const Scenario& scenario, const Plan& plan,
                                    const RunOptions& options) {
  const AssemblyContext context{*plan.instance, scenario.seed, plan.max_rounds, scenario.directory,
                                script_clock(scenario.network)};
  const bool leaves_out_shifts = !scenario.adversary.script.shifts.empty() &&
                                 !scenario.network.has_long_rounds() &&
                                 (options.lenient || is_stored(scenario, "adversary.shifts"));
  if (!leaves_out_shifts) return assemble_adversary(scenario.adversary, context);
  AdversarySpec aligned = scenario.adversary;
  aligned.script.shifts.clear();
  return assemble_adversary(aligned, context);
}

Record run_on_named_engine(const NetworkSpec& network, const Preparation& prepared) {
  if (prepared.deployment) {
    const auto model =
        network.model == NetworkModel::flow ? PlatformModel::flow : PlatformModel::route;
    return run_on_platform(prepared.plan, *prepared.deployment, model, network.delta);
  }
  if (network.model == NetworkModel::lockstep) return run_lockstep(prepared.plan);
  return run_bounded(prepared.plan, network.delta.value_or(1), network.delays);
}

}  // namespace

std::vector<std::string> warnings_of(const Preparation& prepared) {
  std::vector<std::string> warnings = protocol_warnings(*prepared.plan.instance);
  add_warnings(warnings, prepared.warnings);
  if (prepared.platform) add_warnings(warnings, prepared.platform->warnings);
  if (prepared.adversary.warnings) add_warnings(warnings, *prepared.adversary.warnings);
  return warnings;
}

Preparation prepare_scenario(const Scenario& scenario, const RunOptions& options) {
  Preparation prepared;
  Plan& plan = prepared.plan;
  plan.instance = std::make_shared<const Instance>(*scenario.protocol, scenario.parameters);
  require_isolated_parties(*plan.instance);
  plan_run_length(scenario, options, plan);
  prepared.adversary = assemble_for_run(scenario, plan, options);
  plan.inputs = inputs_of(scenario);
  plan.corrupt = prepared.adversary.corrupt;
  plan.keys = scenario.adversary.keys;
  plan.make_adversary = prepared.adversary.make;
  plan.seed = scenario.seed;
  plan.make_slot_adversary = prepared.adversary.make_for_slot;
  plan.cost = scenario.network.cost;
  plan.load = scenario.load;
  if (plan.instance->is_log() && plan.load.rate > 0 && !plan.load.per_round &&
      !scenario.network.on_platform()) {
    plan.load.per_round = true;
    prepared.warnings.emplace_back(
        "without a platform a round has no length, so load.rate counts it as one second; write the "
        "rate as in 500/round, or add --platform world");
  }
  const FaultsSpec& faults = scenario.network.faults;
  plan.gst = faults.gst;
  plan.clock_lags = clock_lags(scenario.parameters.parties, faults.clock_skew, scenario.seed);
  plan.partitions = Partitions(faults.partitions);
  plan.asynchronous = scenario.network.asynchronous;
  if (scenario.network.on_platform()) deploy_on_platform(scenario, prepared);
  if (prepared.deployment) {
    prepared.deployment->overlapping_bursts =
        plan.instance->info().event_driven || plan.instance->is_log() || faults.clock_skew > 0;
  }
  return prepared;
}

Traffic traffic_before(const Record& record, Round end) {
  Traffic total;
  for (Round round = 0; round < end && round < std::ssize(record.rounds); ++round) {
    total.deliveries += record.rounds[round].deliveries;
    total.bytes += record.rounds[round].bytes;
  }
  return total;
}

Traffic traffic_of(const Record& record) {
  return traffic_before(record, RoundRange::open);
}

std::optional<Round> slowest_round(const Record& record) {
  std::optional<Round> found;
  for (Round round = 0; round < std::ssize(record.rounds); ++round) {
    const std::optional<Slowest>& slowest = record.rounds[round].slowest;
    if (slowest && (!found || slowest->delay > record.rounds[*found].slowest->delay)) found = round;
  }
  return found;
}

std::optional<Time> delta_of(const Outcome& outcome) {
  const NetworkSpec& network = outcome.scenario.network;
  if (network.on_platform() && !network.delta && !slowest_round(outcome.record)) return {};
  return outcome.record.delta;
}

std::optional<Round> round_that_sets_delta(const Outcome& outcome) {
  const Scenario& scenario = outcome.scenario;
  const std::optional<Round> round = slowest_round(outcome.record);
  // A message that the adversary held back hides the network's own slowest.
  const bool is_transit = round && scenario.adversary.script.delays.empty() &&
                          outcome.record.rounds[*round].slowest->delay <= outcome.record.delta;
  return scenario.network.on_platform() && !scenario.network.delta && is_transit ? round
                                                                                 : std::nullopt;
}

Outcome run_scenario(const Scenario& scenario, const RunOptions& options) {
  check_engine_limit(scenario);
  Preparation prepared = prepare_scenario(scenario, options);
  std::vector<UnusedSetting> unused;
  if (!scenario.given.empty()) unused = setting_use_of(scenario, prepared).unused();
  if (!options.lenient) std::ranges::for_each(unused, &UnusedSetting::refuse_if_decisive);
  Outcome outcome{.scenario = scenario, .record = run_on_named_engine(scenario.network, prepared)};
  outcome.verdicts = check_all(outcome.record);
  outcome.warnings = warnings_of(prepared);
  add_warnings(outcome.warnings, protocol_warnings(outcome.record));
  if (std::string early = early_end_warning(outcome); !early.empty())
    outcome.warnings.push_back(std::move(early));
  for (const UnusedSetting& setting : unused) outcome.warnings.push_back(setting.warning());
  outcome.platform = prepared.platform;
  outcome.deployment = std::move(prepared.deployment);
  outcome.adversary_description = prepared.adversary.description;
  if (prepared.adversary.extra_wakes) outcome.extra_wakes = prepared.adversary.extra_wakes();
  return outcome;
}

}  // namespace sleepysim
