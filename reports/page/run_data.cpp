// The form is `RunData` in page_data.d.ts.
#include "reports/page/run_data.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "reports/page/chain_data.hpp"
#include "reports/page/coastlines.hpp"
#include "reports/page/corrupt_messages.hpp"
#include "reports/page/lanes.hpp"
#include "reports/page/timeline.hpp"
#include "reports/phrases.hpp"
#include "reports/told_verdicts.hpp"
#include "sim/chain/chain_record.hpp"

namespace sleepysim {
namespace {

Json drawn_verdict(std::string_view name, const Verdict& verdict) {
  return {{"name", name}, {"status", name_of(verdict.status)}, {"story", verdict.story}};
}

Json drawn_conditions(const Outcome& outcome) {
  const Verdicts& verdicts = outcome.verdicts;
  const NamedVerdict timing = assumed_timing(outcome);
  Json conditions = Json::array();
  // Only a round protocol's single decision has a fallback to hand off to.
  if (!outcome.record.chain && !outcome.scenario.protocol->event_driven)
    conditions.push_back(drawn_verdict("hand-off", verdicts.hand_off));
  conditions.push_back(drawn_verdict("rho-bound", verdicts.boundedness));
  conditions.push_back(drawn_verdict(timing.name, timing.verdict));
  conditions.push_back(drawn_verdict("participation model", verdicts.participation_model));
  conditions.push_back(drawn_verdict("corruption model", verdicts.corruption_model));
  for (const auto& [name, verdict] : verdicts.own_assumptions)
    conditions.push_back(drawn_verdict(name, verdict));
  return conditions;
}

Json drawn_verdicts(const Outcome& outcome) {
  const Verdicts& verdicts = outcome.verdicts;
  Json properties = Json::array();
  for (const auto& [name, verdict] : told_properties(outcome)) {
    if (name != "hand-off") properties.push_back(drawn_verdict(name, verdict));
  }
  Json latency;
  if (verdicts.latency) {
    latency = {{"rounds", verdicts.latency->rounds}, {"time", verdicts.latency->time}};
  }
  return {{"failed", verdicts.failure() != nullptr},
          {"properties", properties},
          {"conditions", drawn_conditions(outcome)},
          {"participation", name_of(verdicts.participation)},
          {"corruption", name_of(verdicts.corruption)},
          {"good_case", verdicts.good_case},
          {"latency", latency}};
}

Json drawn_rounds(const Record& record, std::size_t count) {
  Json rounds = Json::array();
  for (std::size_t index = 0; index < count; ++index) {
    const RoundRecord& round = record.rounds[index];
    Json entry{{"awake", round.awake.size()},
               {"corrupt", round.corrupt},
               {"deliveries", round.deliveries},
               {"bytes", round.bytes}};
    if (const auto& slowest = round.slowest; slowest && slowest->delay > lost / 2) {
      entry["lost"] = true;
    } else if (slowest) {
      entry["slowest"] = {{"delay", slowest->delay},
                          {"sender", slowest->sender},
                          {"recipient", slowest->recipient}};
    }
    if (round.slowest_from_waker) entry["late_waker"] = true;
    rounds.push_back(std::move(entry));
  }
  return rounds;
}

Json drawn_platform(const Outcome& outcome) {
  if (!outcome.platform || !outcome.deployment) return {};
  // More would only blacken the map.
  constexpr std::size_t most_cables = 3'000;
  const Platform& platform = *outcome.platform;
  Json sites = Json::array();
  for (const Site& site : platform.topology->sites()) {
    Json entry{{"name", site.name}};
    if (const auto& at = site.coordinates) entry["at"] = {at->longitude, at->latitude};
    sites.push_back(std::move(entry));
  }
  const bool is_located =
      std::any_of(sites.begin(), sites.end(), [](const Json& site) { return site.contains("at"); });
  return {{"name", platform.name},
          {"sites", sites},
          {"coastlines", is_located ? world_coastlines() : Json::array()},
          {"cable_count", platform.cables.size()},
          {"cables", platform.cables.size() <= most_cables ? Json(platform.cables) : Json::array()},
          {"site_of", outcome.deployment->site_of}};
}

Json drawn_setting(const Outcome& outcome) {
  const Scenario& scenario = outcome.scenario;
  const ProtocolInfo& protocol = *scenario.protocol;
  return {{"protocol", protocol.name},
          {"problem", outcome.record.chain ? "chain" : name_of(protocol.problem)},
          {"unsafe", protocol.unsafe},
          {"reading", name_of(scenario.parameters.reading)},
          {"rho", scenario.parameters.rho.text()},
          {"exceeded_claim", exceeded_claim(outcome.record.instance->claims().resilience.level,
                                            scenario.parameters.rho)},
          {"seed", std::to_string(scenario.seed)},
          {"model", name_of(scenario.network.model)},
          {"adversary", outcome.adversary_description},
          {"file", scenario_to_yaml(scenario)}};
}

void add_drawn_faults(const Outcome& outcome, Json& data) {
  const NetworkSpec& network = outcome.scenario.network;
  for (const FaultPhrase& fault : fault_phrases(outcome.scenario)) {
    Json entry{{"from", fault.from}, {"what", fault.what}};
    if (fault.until != never) entry["until"] = fault.until;
    data["faults"].push_back(std::move(entry));
  }
  if (network.faults.gst) data["gst"] = *network.faults.gst;
  if (!outcome.record.clock_lags.empty()) data["clock_lags"] = outcome.record.clock_lags;
  for (const std::string& trait : network_traits(network)) data["network_traits"].push_back(trait);
}

void add_drawn_rounds(const Outcome& outcome, Json& data) {
  const Record& record = outcome.record;
  Json histories = lanes_to_json(record);
  Json& groups = data["groups"] = Json::array();
  for (const auto& [name, members] : outcome.scenario.groups) {
    groups.push_back({{"name", name}, {"members", party_bitmap(members)}});
  }
  data["round_count"] = record.rounds.size();
  data["rounds"] = drawn_rounds(record, histories["rounds"].get<std::size_t>());
  data["histories"] = std::move(histories);
  if (const auto start = record.instance->fallback_start()) data["fallback_start"] = *start;
}

/// When a chain first went wrong, or else its start.
Time troubled_instant(const ChainRecord& chain) {
  if (chain.conflict) return chain.conflict->later.time;
  return chain.reorgs.empty() ? 0 : chain.reorgs.front().time;
}

}  // namespace

Json exceeded_claim(const Rho& claimed, const Rho& rho) {
  if (!(claimed < rho)) return {};
  return {{"text", claimed.text()}, {"value", claimed.approximate()}};
}

Json with_exceeded_claims(Json data, const std::vector<Scenario>& scenarios) {
  constexpr std::size_t most_told = 4;
  Json told = Json::array();
  for (const Scenario& scenario : scenarios) {
    const Instance instance(*scenario.protocol, scenario.parameters);
    const Json claim = exceeded_claim(instance.claims().resilience.level, scenario.parameters.rho);
    const Json entry{{"protocol", scenario.protocol->name},
                     {"rho", scenario.parameters.rho.text()},
                     {"claim", claim}};
    if (!claim.is_null() && std::find(told.begin(), told.end(), entry) == told.end())
      told.push_back(entry);
    if (told.size() == most_told) break;
  }
  data["exceeded_claims"] = std::move(told);
  return data;
}

Json run_report_data(const Outcome& outcome) {
  const Record& record = outcome.record;
  const Scenario& scenario = outcome.scenario;
  Json data{{"setting", drawn_setting(outcome)},
            {"verdicts", drawn_verdicts(outcome)},
            {"warnings", outcome.warnings},
            {"delta", record.delta},
            {"platform", drawn_platform(outcome)}};
  add_drawn_faults(outcome, data);
  if (record.chain) {
    data["chain"] = chain_page_data(outcome);
    data["corrupt_messages"] = corrupt_messages_to_json(record, troubled_instant(*record.chain));
    return data;
  }
  if (is_broadcast(scenario.protocol->problem)) data["leader"] = scenario.parameters.leader;
  if (scenario.protocol->event_driven) {
    data["timeline"] = timeline_to_json(record);
    data["corrupt_messages"] = corrupt_messages_to_json(record, 0);
  } else {
    add_drawn_rounds(outcome, data);
  }
  return data;
}

}  // namespace sleepysim
