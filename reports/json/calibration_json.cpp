#include "reports/json/calibration_json.hpp"

#include <nlohmann/json.hpp>

#include "reports/terminal/calibration_summary.hpp"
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

Json seconds_or_null(const std::optional<Time>& time) {
  return time ? Json(seconds_of(*time)) : Json();
}

Json prefix_json(const std::optional<PrefixNeed>& prefix,
                 const std::optional<MeasuredLatency>& good_case) {
  if (!prefix) return nullptr;
  const PrefixNeed& need = *prefix;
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

Json reliability_json(const Reliability& found) {
  return {{"share", found.share},
          {"runs", found.runs},
          {"seconds", seconds_of(found.delta.estimate)},
          {"confidence", 0.95},
          {"low_seconds", seconds_or_null(found.delta.low)},
          {"high_seconds", seconds_or_null(found.delta.high)},
          {"median_seconds", seconds_of(found.delta.median)},
          {"longest_seconds", seconds_of(found.delta.greatest)},
          {"cut_off_runs", found.cut_off_runs},
          {"runs_for_a_bound", samples_to_bound(found.share)}};
}

Json transport_json(const std::optional<TransportNeed>& need) {
  if (!need) return nullptr;
  return {{"seconds", seconds_of(need->safe)},
          {"needed_seconds", seconds_of(need->needed)},
          {"good_case", latency_json(need->good_case)}};
}

Json advice_json(const Advice& advice) {
  Json changes = Json::array();
  for (const Change& change : advice.changes) {
    changes.push_back({{"change", change.what},
                       {"set", change.settings},
                       {"needed_seconds", seconds_of(change.needed)}});
  }
  return {{"limit", name_of(advice.limit)},
          {"summary", limit_in_words(advice)},
          {"longest_route_seconds", seconds_of(advice.longest_route)},
          {"needed_seconds", seconds_of(advice.needed)},
          {"seeds", advice.seeds},
          {"changes", std::move(changes)}};
}

Json pace_json(const ChainPace& pace) {
  const auto waits_json = [](const std::optional<Waits>& waits) {
    if (!waits) return Json();
    return Json{{"mean", waits->mean / 1e9}, {"p50", waits->p50 / 1e9}, {"p99", waits->p99 / 1e9}};
  };
  const ChainStatistics& statistics = pace.statistics;
  return {{"run", pace.run},
          {"confirmed", pace.confirmed},
          {"block_latency_seconds", waits_json(statistics.block_latency)},
          {"transaction_latency_seconds", waits_json(statistics.transaction_latency)},
          {"blocks_per_second", pace.per_second(statistics.full_blocks)},
          {"transactions_per_second", pace.per_second(statistics.confirmed_transactions)},
          {"longest_gap_seconds", seconds_or_null(pace.longest_gap)}};
}

/// Each is there only where it applies.
void add_further_keys(const Calibration& entry, Json& json) {
  if (entry.skew_allowance > 0) json["delta"]["skew_seconds"] = seconds_of(entry.skew_allowance);
  if (entry.tried_silent_leader) json["silent_leader"] = measured_json(entry.silent_leader);
  for (const ChainPace& pace : entry.chain) json["chain"].push_back(pace_json(pace));
  if (entry.reliability) json["reliability"] = reliability_json(*entry.reliability);
  if (entry.ideal || entry.tcp)
    json["transports"] = {{"ideal", transport_json(entry.ideal)},
                          {"tcp", transport_json(entry.tcp)},
                          {"cold_tcp", transport_json(entry.cold_tcp)}};
  if (entry.advice) json["advice"] = advice_json(*entry.advice);
}

Json entry_json(const Calibration& entry) {
  Json json{{"protocol", entry.scenario.protocol->name},
            {"scenario", scenario_to_json(entry.scenario)},
            {"platform", entry.platform},
            {"model", name_of(entry.scenario.network.model)},
            {"margin", entry.margin},
            {"delta",
             {{"seconds", seconds_of(entry.safe)},
              {"least_seconds", seconds_or_null(entry.least)},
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
  add_further_keys(entry, json);
  return json;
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
