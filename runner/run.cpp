#include "runner/run.hpp"

#include <fmt/format.h>

#include "runner/scenario/notation.hpp"
#include "sim/engine/lockstep.hpp"
#include "sim/simgrid/engines.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

void deploy_on_platform(const Scenario& scenario, Preparation& prepared) {
  const NetworkSpec& network = scenario.network;
  prepared.platform = load_platform(
      network.platform.is_null() ? Node::scalar(std::string(default_platform)) : network.platform,
      scenario.directory);
  const notation::PartyNames names(scenario.parameters.parties, scenario.groups);
  const PlacementContext context{
      .parties = scenario.parameters.parties,
      .leader = scenario.parameters.leader,
      .corrupt = prepared.adversary.corrupt,
      .seed = scenario.seed,
      .read_parties = [&](const Node& node) { return names.read(node); }};
  Deployment& deployment = prepared.deployment.emplace();
  deployment.topology = prepared.platform->topology;
  deployment.site_of = place_parties(network.placement, *deployment.topology, context);
  deployment.access_bytes_per_second = network.access_bytes_per_second;
  deployment.jitter = network.jitter;
  deployment.seed = scenario.seed;
}

ScriptClock script_clock(const NetworkSpec& network) {
  ScriptClock clock{network.on_platform(), network.delta, network.asynchronous};
  if (network.model == NetworkModel::lockstep || (!clock.on_platform && !clock.delta))
    clock.delta = 1;
  return clock;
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

// A scenario that names a platform is meant for one, even while another model stands in.
std::vector<std::string> idle_network_settings(const NetworkSpec& network) {
  const NetworkSpec usual;
  std::vector<std::string> idle;
  if (network.on_platform() || !network.platform.is_null()) return idle;
  if (network.access_bytes_per_second != usual.access_bytes_per_second)
    idle.emplace_back("network.bandwidth");
  if (!network.placement.is_null()) idle.emplace_back("network.placement");
  if (network.jitter != 0) idle.emplace_back("network.jitter");
  if (network.cost.sign_time != 0) idle.emplace_back("network.sign_time");
  if (network.cost.verify_time != 0) idle.emplace_back("network.verify_time");
  return idle;
}

}  // namespace

std::vector<std::string> warnings_of(const Scenario& scenario, const Preparation& prepared) {
  std::vector<std::string> warnings;
  const Parameters& parameters = scenario.parameters;
  for (const ProtocolInfo* protocol : {scenario.protocol, parameters.fallback}) {
    if (protocol == nullptr || protocol->unsafe.empty()) continue;
    warnings.push_back(protocol->name + " is unsafe: " + protocol->unsafe);
  }
  if (parameters.reading == Reading::literal && !scenario.protocol->has_literal_reading) {
    warnings.push_back(scenario.protocol->name +
                       " has only one reading, so literal changes nothing");
  }
  if (parameters.fallback != nullptr && !prepared.plan.instance->fallback_start()) {
    warnings.push_back(scenario.protocol->name + " has no fallback, so naming one changes nothing");
  }
  if (const auto idle = idle_network_settings(scenario.network); !idle.empty()) {
    warnings.push_back(fmt::format("without a platform, the run ignores {}; add --platform {}",
                                   join_in_words(idle, "and"), default_platform));
  }
  const auto add = [&](const std::vector<std::string>& more) {
    warnings.insert(warnings.end(), more.begin(), more.end());
  };
  if (prepared.platform) add(prepared.platform->warnings);
  if (prepared.adversary.warnings) add(*prepared.adversary.warnings);
  return warnings;
}

Preparation prepare_scenario(const Scenario& scenario, const RunOptions& options) {
  Preparation prepared;
  Plan& plan = prepared.plan;
  plan.instance = std::make_shared<const Instance>(*scenario.protocol, scenario.parameters);
  prepared.adversary =
      assemble_adversary(scenario.adversary, {*plan.instance, scenario.seed, scenario.max_rounds,
                                              scenario.directory, script_clock(scenario.network)});
  plan.inputs = inputs_of(scenario);
  plan.corrupt = prepared.adversary.corrupt;
  plan.make_adversary = prepared.adversary.make;
  plan.seed = scenario.seed;
  plan.max_rounds = scenario.max_rounds;
  plan.cost = scenario.network.cost;
  plan.keep_reasons = options.keep_reasons;
  plan.asynchronous = scenario.network.asynchronous;
  if (scenario.network.on_platform()) deploy_on_platform(scenario, prepared);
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

Outcome run_scenario(const Scenario& scenario, const RunOptions& options) {
  check_engine_limit(scenario);
  Preparation prepared = prepare_scenario(scenario, options);
  Outcome outcome{.scenario = scenario, .record = run_on_named_engine(scenario.network, prepared)};
  outcome.verdicts = check_all(outcome.record);
  outcome.warnings = warnings_of(scenario, prepared);
  outcome.platform = prepared.platform;
  outcome.deployment = std::move(prepared.deployment);
  outcome.adversary_description = prepared.adversary.description;
  if (prepared.adversary.extra_wakes) outcome.extra_wakes = prepared.adversary.extra_wakes();
  return outcome;
}

}  // namespace sleepysim
