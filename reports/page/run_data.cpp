// The form is `RunData` in page_data.d.ts.
#include "reports/page/run_data.hpp"

#include <nlohmann/json.hpp>

#include "reports/page/lanes.hpp"

namespace sleepysim {
namespace {

Json drawn_verdict(std::string_view name, const Verdict& verdict) {
  return {{"name", name}, {"status", name_of(verdict.status)}, {"story", verdict.story}};
}

Json drawn_verdicts(const Verdicts& verdicts) {
  Json latency;
  if (verdicts.latency) {
    latency = {{"rounds", verdicts.latency->rounds}, {"time", verdicts.latency->time}};
  }
  return {
      {"failed", verdicts.failure() != nullptr},
      {"properties", Json::array({drawn_verdict("termination", verdicts.termination),
                                  drawn_verdict("agreement", verdicts.agreement),
                                  drawn_verdict("validity", verdicts.validity),
                                  drawn_verdict("good-case latency", verdicts.good_case_latency)})},
      {"conditions",
       Json::array({drawn_verdict("hand-off", verdicts.hand_off),
                    drawn_verdict("rho-bound", verdicts.boundedness),
                    drawn_verdict("synchrony", verdicts.synchrony),
                    drawn_verdict("participation model", verdicts.participation_model),
                    drawn_verdict("corruption model", verdicts.corruption_model)})},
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
    if (const auto& slowest = round.slowest) {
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
  return {{"name", platform.name},
          {"sites", sites},
          {"cable_count", platform.cables.size()},
          {"cables", platform.cables.size() <= most_cables ? Json(platform.cables) : Json::array()},
          {"site_of", outcome.deployment->site_of}};
}

Json drawn_setting(const Outcome& outcome) {
  const Scenario& scenario = outcome.scenario;
  const ProtocolInfo& protocol = *scenario.protocol;
  return {{"protocol", protocol.name},
          {"problem", name_of(protocol.problem)},
          {"unsafe", protocol.unsafe},
          {"reading", name_of(scenario.parameters.reading)},
          {"rho", scenario.parameters.rho.text()},
          {"seed", std::to_string(scenario.seed)},
          {"model", name_of(scenario.network.model)},
          {"adversary", outcome.adversary_description},
          {"file", scenario_to_yaml(scenario)}};
}

}  // namespace

Json run_report_data(const Outcome& outcome) {
  const Record& record = outcome.record;
  const Scenario& scenario = outcome.scenario;
  Json histories = lanes_to_json(record);
  const auto drawn = histories["rounds"].get<std::size_t>();
  Json groups = Json::array();
  for (const auto& [name, members] : scenario.groups) {
    groups.push_back({{"name", name}, {"members", party_bitmap(members)}});
  }
  Json data{{"setting", drawn_setting(outcome)},
            {"verdicts", drawn_verdicts(outcome.verdicts)},
            {"warnings", outcome.warnings},
            {"groups", groups},
            {"delta", record.delta},
            {"round_count", record.rounds.size()},
            {"rounds", drawn_rounds(record, drawn)},
            {"platform", drawn_platform(outcome)},
            {"histories", std::move(histories)}};
  if (is_broadcast(scenario.protocol->problem)) data["leader"] = scenario.parameters.leader;
  if (const auto start = record.instance->fallback_start()) data["fallback_start"] = *start;
  return data;
}

}  // namespace sleepysim
