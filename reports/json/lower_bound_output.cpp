// A lower bound's result in words, as JSON, and as scenario files.
#include <fmt/format.h>

#include <deque>
#include <nlohmann/json.hpp>

#include "reports/json/result_json.hpp"
#include "reports/page/run_data.hpp"
#include "studies/lower_bound/lower_bound.hpp"
#include "support/format_version.hpp"
#include "support/output_file.hpp"

namespace sleepysim {
namespace {

Json proof_group_to_json(const lower_bounds::Group& group) {
  return {{"name", group.name}, {"size", group.parties.size()}, {"parties", group.parties.text()}};
}

Json proof_step_to_json(const ProofStep& step) {
  return {{"kind", step.kind},
          {"claim", step.claim},
          {"holds", step.holds},
          {"evidence", step.evidence},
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

std::string statement_of(const lower_bounds::Bound& bound) {
  return fmt::format("No {} under {} participation has good-case latency {} for rho > {} = {:.4f}.",
                     name_of(bound.problem), name_of(bound.participation), bound.latency,
                     bound.threshold_text, bound.threshold);
}

std::string conclusion_of(const LowerBoundResult& result) {
  const std::string& protocol = result.protocol->name;
  if (!result.fits()) {
    return fmt::format(
        "No sizes fit: rho = {} is not above the threshold, so at every size one of the executions "
        "has too many corrupt parties ({}). Nothing ran.",
        result.rho.text(), result.bound->obstacle);
  }
  std::string conclusion;
  if (result.violation) {
    conclusion = fmt::format("At rho = {}, {} is broken in {}. {}", result.rho.text(), protocol,
                             result.violation->execution, result.violation->story);
  } else {
    const ProofStep* failed = result.failed_step();
    conclusion = fmt::format("{} survives: step {} fails ({}), since {}.", protocol,
                             failed - result.steps.data() + 1, failed->claim, failed->evidence);
  }
  if (result.outside_model) {
    conclusion += fmt::format(" These executions go beyond the {} participation that {} assumes.",
                              name_of(result.protocol->participation), protocol);
  }
  return conclusion;
}

Json lower_bound_to_json(const LowerBoundResult& result, bool with_runs) {
  const ProofStep* failed = result.failed_step();
  Json json{{"version", format_version::result},
            {"verdict", result.violation ? "violated" : "holds"},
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
  for (const auto& group : result.groups) json["groups"].push_back(proof_group_to_json(group));
  for (const ProofStep& step : result.steps) json["steps"].push_back(proof_step_to_json(step));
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

std::filesystem::path execution_file(const LowerBoundResult& result, const std::string& execution,
                                     const std::filesystem::path& directory) {
  return directory / fmt::format("{}-g{}.yaml", result.bound->name, execution.substr(1));
}

void save_executions(const LowerBoundResult& result, const std::filesystem::path& directory) {
  if (!result.fits()) return;
  std::error_code failure;
  std::filesystem::create_directories(directory, failure);
  if (failure) {
    throw InputError({directory.string()}, "cannot make this folder: " + failure.message(),
                     "Give --out a folder that can be written");
  }
  // All are written before any replaces a file, so a failure leaves no mixed set behind.
  std::deque<OutputFile> files;
  for (const ProofExecution& execution : result.executions) {
    Scenario scenario = execution.outcome.scenario;
    scenario.expect = expectation_of(execution.outcome);
    const std::string comment =
        fmt::format("{}\n{}: {}.", statement_of(*result.bound), execution.name, execution.summary);
    files.emplace_back(execution_file(result, execution.name, directory))
        .write(scenario_to_yaml(scenario, comment));
  }
  for (OutputFile& file : files) file.commit();
}

}  // namespace sleepysim
