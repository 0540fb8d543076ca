#include "reports/json/search_json.hpp"

#include <nlohmann/json.hpp>

#include "reports/terminal/attack_story.hpp"
#include "reports/terminal/search_coverage.hpp"
#include "reports/terminal/search_summary.hpp"
#include "support/format_version.hpp"
#include "support/json_integer.hpp"

namespace sleepysim {

namespace {

Json rho_of_step(const std::optional<RhoStep>& step) {
  return step ? Json(step->rho.approximate()) : Json();
}

Json fraction_of_step(const std::optional<RhoStep>& step) {
  return step ? Json(step->fraction()) : Json();
}

Json coverage_to_json(const Coverage& coverage, const SearchScope& scope) {
  Json json{{"executions", coverage.executions},
            {"fewest_parties", coverage.fewest_parties()},
            {"most_parties", coverage.most_parties()},
            {"most_corrupt", coverage.most_corrupt},
            {"good_case", coverage.good_case},
            {"early_decider", coverage.early_decider},
            {"split_decision", coverage.split_decision},
            {"with_sleepers", coverage.with_sleepers},
            {"hand_off_failures", coverage.hand_off_failures},
            {"beyond_fast_path", coverage.beyond_fast_path},
            {"to_halting", coverage.to_halting},
            {"late_corruption", coverage.late_corruption},
            {"with_personas", coverage.with_personas},
            {"with_held_messages", coverage.with_held_messages},
            {"with_arrival_order", coverage.with_arrival_order},
            {"with_shifts", coverage.with_shifts},
            {"lucky", coverage.lucky},
            {"sizes", coverage.sizes},
            {"most_slots", coverage.most_slots},
            {"last_round", coverage.last_round < 0 ? Json() : Json(coverage.last_round)},
            {"latest_view", coverage.latest_view},
            {"kinds_never_sent", kinds_never_sent(coverage)}};
  if (scope.has_assumptions) json["beyond_assumptions"] = coverage.beyond_assumptions;
  return json;
}

}  // namespace

Json witness_to_json(const Witness& witness) {
  return {{"property", witness.property},
          {"violation", witness.violation},
          {"story", attack_story(witness.replay)},
          {"early_decision", witness.early_decision},
          {"parties", witness.scenario.parameters.parties},
          {"found_with", witness.found_with},
          {"beyond_claims", witness.beyond_claims},
          {"scenario", scenario_to_json(witness.scenario)}};
}

Json search_to_json(const Scenario& target, const SearchResult& result) {
  return {{"version", format_version::result},
          {"protocol", target.protocol->name},
          {"rho", target.parameters.rho.text()},
          {"reading", name_of(target.parameters.reading)},
          {"seed", json_integer(target.seed)},
          {"verdict", name_of(result.verdict())},
          {"executions", result.coverage.executions},
          {"interrupted", result.interrupted},
          {"coverage", coverage_to_json(result.coverage, result.scope)},
          {"witness", result.witness ? witness_to_json(*result.witness) : Json()},
          {"participation", name_of(result.scope.participation)},
          {"corruption", name_of(result.scope.corruption)},
          {"synchrony", name_of(result.scope.synchrony)},
          {"not_tried", not_tried(result.coverage, result.scope)}};
}

Json exhaustive_search_to_json(const Scenario& target, const ExhaustiveResult& result) {
  Json json = search_to_json(target, result.search);
  json["exhaustive"] = {{"parties", result.space.parties},
                        {"sends", result.space.sends},
                        {"complete", result.complete()},
                        {"complete_to", result.complete_to ? Json(*result.complete_to) : Json()},
                        {"space", describe_space(result.space)}};
  return json;
}

Json threshold_to_json(const Scenario& target, const ThresholdResult& result) {
  Json sizes = Json::array();
  for (const ThresholdRow& row : result.rows) {
    sizes.push_back({{"parties", row.parties},
                     {"rho", rho_of_step(row.broken)},
                     {"above", fraction_of_step(row.broken)},
                     {"withstood", rho_of_step(row.withstood)},
                     {"executions", row.executions}});
  }
  const std::optional<Witness>& witness = result.witness;
  return {{"version", format_version::result},
          {"protocol", target.protocol->name},
          {"reading", name_of(target.parameters.reading)},
          {"seed", json_integer(target.seed)},
          {"resilience", result.scope.resilience.approximate()},
          {"rho", rho_of_step(result.least)},
          {"above", fraction_of_step(result.least)},
          {"parties", witness ? Json(witness->scenario.parameters.parties) : Json()},
          {"executions", result.executions},
          {"interrupted", result.interrupted},
          {"sizes", std::move(sizes)},
          {"witness", witness ? witness_to_json(*witness) : Json()},
          {"verdict", name_of(result.verdict())},
          {"participation", name_of(result.scope.participation)},
          {"corruption", name_of(result.scope.corruption)},
          {"synchrony", name_of(result.scope.synchrony)}};
}

}  // namespace sleepysim
