#include "reports/json/calibration_json.hpp"

#include <nlohmann/json.hpp>

#include "sim/network/nanoseconds.hpp"
#include "support/format_version.hpp"

namespace sleepysim {
namespace calibration {
namespace {

Json latency_json(const std::optional<Latency>& latency) {
  if (!latency) return nullptr;
  return {{"rounds", latency->rounds}, {"seconds", seconds_of(latency->time)}};
}

Json measured_json(const std::optional<MeasuredLatency>& measured) {
  if (!measured) return nullptr;
  Json json = latency_json(measured->latency);
  json["run"] = measured->run;
  return json;
}

Json prefix_json(const PrefixNeed& need, const std::optional<MeasuredLatency>& good_case) {
  return {{"rounds", need.rounds},
          {"needed_seconds", seconds_of(need.needed)},
          {"safe_seconds", seconds_of(need.safe)},
          {"good_case_seconds",
           good_case ? Json(seconds_of(good_case->latency.rounds * need.safe)) : Json()}};
}

Json cause_json(const Calibration& entry) {
  const RoundNeed& need = entry.heaviest_round();
  return {{"run", entry.heaviest_run},
          {"round", need.round},
          {"kinds", need.kinds},
          {"sender", need.slowest.sender},
          {"recipient", need.slowest.recipient},
          {"from", need.from},
          {"to", need.to},
          {"link", need.slowest.link}};
}

Json rounds_json(const std::vector<RoundNeed>& needs) {
  Json rounds = Json::array();
  for (const RoundNeed& need : needs) {
    rounds.push_back({{"round", need.round},
                      {"slowest_seconds", seconds_of(need.slowest.delay)},
                      {"bytes", need.bytes},
                      {"kinds", need.kinds},
                      {"link", need.slowest.link},
                      {"in_fallback", need.in_fallback}});
  }
  return rounds;
}

Json entry_json(const Calibration& entry) {
  return {{"protocol", entry.scenario.protocol->name},
          {"scenario", scenario_to_json(entry.scenario)},
          {"platform", entry.platform},
          {"model", name_of(entry.scenario.network.model)},
          {"margin", entry.margin},
          {"delta",
           {{"seconds", seconds_of(entry.safe)},
            {"least_seconds", entry.least ? Json(seconds_of(*entry.least)) : Json()},
            {"needed_seconds", seconds_of(entry.needed)}}},
          {"set_by", cause_json(entry)},
          {"latency", latency_json(entry.latency)},
          {"good_case", measured_json(entry.good_case)},
          {"fallback", measured_json(entry.fallback)},
          {"fast_path", prefix_json(entry.fast_path, entry.good_case)},
          {"until_decision", prefix_json(entry.until_decision, entry.good_case)},
          {"violation", entry.violation ? Json(*entry.violation) : Json()},
          {"nobody_decided", entry.nobody_decided},
          {"warnings", entry.warnings},
          {"rounds", rounds_json(entry.rounds)}};
}

}  // namespace
}  // namespace calibration

Json calibrations_to_json(const std::vector<Calibration>& ranking) {
  Json entries = Json::array();
  for (const Calibration& entry : ranking) entries.push_back(calibration::entry_json(entry));
  Json document = {{"version", format_version::result}};
  document.update(entries.front());
  document["ranking"] = std::move(entries);
  return document;
}

}  // namespace sleepysim
