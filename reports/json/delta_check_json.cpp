#include "reports/json/delta_check_json.hpp"

#include <nlohmann/json.hpp>

#include "sim/network/nanoseconds.hpp"
#include "support/format_version.hpp"

namespace sleepysim {
namespace delta {
namespace {

Json tally_json(const ClaimTally& tally) {
  const Status tried = tally.failures > 0 ? Status::violated : Status::holds;
  return {{"verdict", name_of(tally.runs > 0 ? tried : Status::not_applicable)},
          {"runs", tally.runs},
          {"failures", tally.failures}};
}

Json row_json(const DeltaRow& row) {
  Json latency = tally_json(row.churn_latency);
  if (row.churn_latency.runs > 0) {
    latency["at_boundary_deltas"] = row.boundary_latency;
    latency["with_wakers_deltas"] = row.waker_latency;
  }
  return {{"network", row.network},
          {"delta",
           row.on_platform ? Json{{"seconds", seconds_of(row.delta)}} : Json{{"ticks", row.delta}}},
          {"same_outcome", tally_json(row.same_outcome)},
          {"churn_safety", tally_json(row.churn_safety)},
          {"churn_latency", latency},
          {"mid_round_decisions", row.mid_round_decisions}};
}

Json mismatch_json(const DeltaMismatch& mismatch) {
  return {{"claim", mismatch.claim},
          {"network", mismatch.network},
          {"party", mismatch.party ? Json(*mismatch.party) : Json()},
          {"round", mismatch.round ? Json(*mismatch.round) : Json()},
          {"story", mismatch.story},
          {"reference", scenario_to_json(mismatch.reference)},
          {"differing", scenario_to_json(mismatch.differing)}};
}

Json skew_json(const SkewTolerance& skew) {
  const auto share = [](int percent) { return percent / 100.0; };
  Json rows = Json::array();
  for (const SkewRow& row : skew.rows) {
    rows.push_back({{"delay", share(row.delay)},
                    {"guaranteed", share(row.guaranteed)},
                    {"timely", share(row.timely)},
                    {"sound", share(row.sound)},
                    {"safe", share(row.safe)}});
  }
  return {{"scenarios", skew.scenarios},
          {"runs", skew.runs},
          {"greatest_tried", share(SkewTolerance::greatest_skew)},
          {"rows", std::move(rows)}};
}

Json claim_json(const DeltaCheck& check, ClaimTally DeltaRow::*claim) {
  ClaimTally total;
  for (const DeltaRow& row : check.rows) {
    total.runs += (row.*claim).runs;
    total.failures += (row.*claim).failures;
  }
  return tally_json(total);
}

}  // namespace
}  // namespace delta

Json delta_check_to_json(const DeltaCheck& check) {
  Json json{{"version", format_version::result},
            {"verdict", name_of(check.verdict())},
            {"protocol", check.protocol},
            {"parties", check.parties},
            {"claimed_latency", check.claimed_latency},
            {"scenarios", check.scenarios},
            {"violating_at_delta_one", check.violating_references},
            {"nobody_decided_at_delta_one", check.undecided_references},
            {"warnings", check.warnings},
            {"churn_skipped", check.churn_skipped.empty() ? Json() : Json(check.churn_skipped)},
            {"claims",
             {{"same_outcome", delta::claim_json(check, &DeltaRow::same_outcome)},
              {"churn_safety", delta::claim_json(check, &DeltaRow::churn_safety)},
              {"churn_latency", delta::claim_json(check, &DeltaRow::churn_latency)}}},
            {"rows", Json::array()},
            {"mismatches", Json::array()}};
  if (check.is_event_driven) json["event_driven"] = true;
  if (!check.skew.rows.empty()) json["skew"] = delta::skew_json(check.skew);
  for (const DeltaRow& row : check.rows) json["rows"].push_back(delta::row_json(row));
  for (const DeltaMismatch& mismatch : check.mismatches) {
    json["mismatches"].push_back(delta::mismatch_json(mismatch));
  }
  return json;
}

Json shortfall_to_json(const Shortfall& shortfall) {
  Json json{{"version", format_version::result},
            {"verdict", name_of(shortfall.verdict())},
            {"protocol", shortfall.protocol},
            {"parties", shortfall.parties},
            {"platform", shortfall.platform},
            {"scenarios", shortfall.runs},
            {"story", shortfall.story},
            {"warnings", shortfall.warnings},
            {"shrink", Json::array()}};
  for (const ShortfallStep& step : shortfall.steps) {
    json["shrink"].push_back({{"percent", step.percent},
                              {"delta", {{"seconds", seconds_of(step.delta)}}},
                              {"runs", shortfall.runs},
                              {"late", step.late},
                              {"unsafe", step.unsafe},
                              {"nobody_decided", step.nobody_decided}});
  }
  return json;
}

}  // namespace sleepysim
