#include "reports/json/lower_bound_json.hpp"

#include <array>
#include <nlohmann/json.hpp>

#include "reports/json/result_json.hpp"
#include "reports/page/run_data.hpp"
#include "reports/terminal/lower_bound_summary.hpp"
#include "support/format_version.hpp"

namespace sleepysim {
namespace {

Json proof_group_to_json(const lower_bounds::Group& group) {
  return {{"name", group.name}, {"size", group.parties.size()}, {"parties", group.parties.text()}};
}

Json proof_step_to_json(const ProofStep& step, const LowerBoundResult& result) {
  constexpr std::array kinds{"bounded", "good-case", "same-view", "disagreement"};
  return {{"kind", kinds.at(static_cast<std::size_t>(step.kind))},
          {"claim", claim_of(step)},
          {"holds", step.holds},
          {"evidence", evidence_for(step, result)},
          {"executions", step.executions},
          {"who", step.who.parties.empty() ? Json() : proof_group_to_json(step.who)},
          {"round", step.round ? Json(*step.round) : Json()}};
}

Json proof_execution_to_json(const ProofExecution& execution, bool with_run) {
  Json json{{"name", execution.name},
            {"summary", execution.summary},
            {"corrupt", execution.outcome.record.corrupt.text()},
            {"result", result_to_json(execution.outcome)}};
  if (with_run) json["run"] = run_report_data(execution.outcome);
  return json;
}

Json bound_to_json(const lower_bounds::Bound& bound) {
  return {{"name", bound.name},
          {"statement", statement_of(bound)},
          {"source", bound.source},
          {"problem", name_of(bound.problem)},
          {"participation", name_of(bound.participation)},
          {"latency", bound.latency},
          {"threshold", bound.threshold}};
}

}  // namespace

Json lower_bound_to_json(const LowerBoundResult& result, bool with_runs) {
  const ProofStep* failed = result.failed_step();
  Json json{{"version", format_version::result},
            {"verdict", name_of(result.verdict())},
            {"conclusion", conclusion_of(result)},
            {"bound", bound_to_json(*result.bound)},
            {"protocol", result.protocol->name},
            {"rho", result.rho.approximate()},
            {"fits", result.fits()},
            {"parties", result.fits() ? Json(result.parties) : Json()},
            {"least_parties", result.fits() ? Json(result.least_parties) : Json()},
            {"groups", Json::array()},
            {"steps", Json::array()},
            {"failed_step", failed != nullptr ? Json(failed - result.steps.data() + 1) : Json()},
            {"violation", nullptr},
            {"executions", Json::array()}};
  if (with_runs) json["exceeded_claim"] = exceeded_claim(result.protocol->resilience, result.rho);
  for (const auto& group : result.groups) json["groups"].push_back(proof_group_to_json(group));
  for (const ProofStep& step : result.steps)
    json["steps"].push_back(proof_step_to_json(step, result));
  if (result.violation) {
    json["violation"] = {{"execution", result.violation->execution},
                         {"property", result.violation->property},
                         {"story", result.violation->story}};
  }
  for (const ProofExecution& execution : result.executions) {
    json["executions"].push_back(proof_execution_to_json(execution, with_runs));
  }
  return json;
}

}  // namespace sleepysim
