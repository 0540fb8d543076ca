// What the search writes: scenario files and JSON.
#include <nlohmann/json.hpp>

#include "studies/search/search.hpp"
#include "studies/search/threshold.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"

namespace sleepysim {

namespace {

Json rho_of_step(const std::optional<RhoStep>& step) {
  return step ? Json(step->rho.approximate()) : Json();
}

Json fraction_of_step(const std::optional<RhoStep>& step) {
  return step ? Json(step->fraction()) : Json();
}

}  // namespace

std::string witness_to_yaml(const Witness& witness) {
  std::string heading = witness.violation + "\n";
  for (const std::string& line : witness.beyond_claims) heading += line + "\n";
  return scenario_to_yaml(witness.scenario, heading + "\n" + join(witness.story, "\n"));
}

Json witness_to_json(const Witness& witness) {
  return {{"property", witness.property},
          {"violation", witness.violation},
          {"story", witness.story},
          {"early_decision", witness.early_decision},
          {"parties", witness.scenario.parameters.parties},
          {"found_with", witness.found_with},
          {"beyond_claims", witness.beyond_claims},
          {"scenario", scenario_to_json(witness.scenario)}};
}

Json coverage_to_json(const Coverage& coverage) {
  return {{"executions", coverage.executions},
          {"fewest_parties", coverage.fewest_parties},
          {"most_parties", coverage.most_parties},
          {"most_corrupt", coverage.most_corrupt},
          {"good_case", coverage.good_case},
          {"early_decider", coverage.early_decider},
          {"split_decision", coverage.split_decision},
          {"with_sleepers", coverage.with_sleepers},
          {"hand_off_failures", coverage.hand_off_failures},
          {"beyond_fast_path", coverage.beyond_fast_path},
          {"to_halting", coverage.to_halting}};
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
          {"seed", target.seed},
          {"resilience", target.protocol->resilience.approximate()},
          {"rho", rho_of_step(result.least)},
          {"above", fraction_of_step(result.least)},
          {"parties", witness ? Json(witness->scenario.parameters.parties) : Json()},
          {"executions", result.executions},
          {"interrupted", result.interrupted},
          {"sizes", std::move(sizes)},
          {"witness", witness ? witness_to_json(*witness) : Json()}};
}

}  // namespace sleepysim
