#include "studies/lower_bound/lower_bound.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/model/limits.hpp"
#include "studies/lower_bound/proof_steps.hpp"
#include "studies/scope.hpp"

namespace sleepysim {
namespace {

void require_same_problem(const lower_bounds::Bound& bound, const ProtocolInfo& protocol) {
  if (protocol.problem == bound.problem) return;
  throw InputError(
      {"--protocol"},
      fmt::format("{} solves {}, and the {} bound is about {}", protocol.name,
                  name_of(protocol.problem), bound.name, name_of(bound.problem)),
      fmt::format("Name a protocol for {}; `list` shows them", name_of(bound.problem)));
}

lower_bounds::Sizes smallest_construction(const lower_bounds::Bound& bound, Rho rho) {
  if (auto sizes = least_sizes(bound, rho)) return std::move(*sizes);
  throw InputError({"--rho"},
                   fmt::format("{} is so close to {} that the construction needs more than {} "
                               "parties, which is the limit",
                               rho.text(), bound.threshold_text, limits::parties),
                   "Choose a larger rho");
}

lower_bounds::Sizes construction_of_size(const lower_bounds::Bound& bound, Rho rho, int parties,
                                         int least) {
  if (auto sizes = sizes_for(bound, rho, parties)) return std::move(*sizes);
  std::string remedy = fmt::format("The least number that fits is {}", least);
  if (const auto next = least_sizes(bound, rho, parties); next && parties > least) {
    remedy += fmt::format(", and the next after {} is {}", parties, lower_bounds::total(*next));
  }
  throw InputError({"--parties"},
                   fmt::format("no split of {} parties keeps every execution bounded at rho = {}",
                               parties, rho.text()),
                   remedy);
}

Scenario scenario_of(const lower_bounds::Construction& construction,
                     const lower_bounds::ScriptedExecution& execution, Scenario scenario) {
  scenario.parameters.parties = construction.parties;
  scenario.parameters.leader = 0;
  scenario.groups.clear();
  for (const auto& [name, parties] : construction.groups) {
    scenario.groups.emplace_back(name, parties);
  }
  scenario.inputs = {};
  if (!execution.input_zero.empty()) scenario.inputs.listed = {{0, execution.input_zero}};
  scenario.adversary = {};
  scenario.adversary.corrupt.listed = execution.corrupt;
  scenario.adversary.script.awake = execution.awake;
  scenario.adversary.script.personas = execution.personas;
  scenario.expect.reset();
  return scenario;
}

/// Disagreement comes first, since it is what the proof is after. A protocol that is merely slow
/// outside its own model has broken no promise.
std::optional<ProofViolation> violation_among(const std::vector<ProofExecution>& executions) {
  std::vector<std::string> names{"agreement", "validity", "termination", "good_case_latency"};
  for (const NamedVerdict& further : executions.front().outcome.verdicts.further)
    names.push_back(further.name);
  for (const std::string& name : names) {
    for (const ProofExecution& execution : executions) {
      const Verdicts& verdicts = execution.outcome.verdicts;
      const bool excused = name == "good_case_latency" && verdicts.participation_model.violated();
      const bool in_model = !verdicts.boundedness.violated() && !verdicts.synchrony.violated();
      const std::vector<NamedVerdict> properties = verdicts.properties();
      const Verdict& verdict = std::ranges::find(properties, name, &NamedVerdict::name)->verdict;
      if (verdict.violated() && in_model && !excused)
        return ProofViolation{execution.name, name, verdict.story};
    }
  }
  return {};
}

}  // namespace

const ProofStep* LowerBoundResult::failed_step() const {
  const auto failed = std::ranges::find(steps, false, &ProofStep::holds);
  return failed == steps.end() ? nullptr : &*failed;
}

const Outcome& LowerBoundResult::outcome(const std::string& execution) const {
  return std::ranges::find(executions, execution, &ProofExecution::name)->outcome;
}

StudyVerdict LowerBoundResult::verdict() const {
  if (violation) return StudyVerdict::violated;
  const ProofStep* failed = failed_step();
  return failed != nullptr && failed->kind == ProofStep::Kind::bounded ? StudyVerdict::inconclusive
                                                                       : StudyVerdict::holds;
}

LowerBoundResult run_lower_bound(const lower_bounds::Bound& bound, const Scenario& base,
                                 std::optional<int> parties, const RunOptions& options) {
  require_synchronous_rounds(base, "`lower-bound`");
  require_same_problem(bound, *base.protocol);
  const Rho rho = base.parameters.rho;
  LowerBoundResult result{.bound = &bound, .protocol = base.protocol, .rho = rho};
  if (!bound.applies_at(rho)) return result;

  lower_bounds::Sizes sizes = smallest_construction(bound, rho);
  result.least_parties = lower_bounds::total(sizes);
  if (parties) sizes = construction_of_size(bound, rho, *parties, result.least_parties);
  const lower_bounds::Construction construction = bound.build(sizes);
  result.parties = construction.parties;
  result.groups = construction.groups;
  for (const lower_bounds::ScriptedExecution& execution : construction.executions) {
    Outcome outcome = run_scenario(scenario_of(construction, execution, base), options);
    result.outside_model = result.outside_model || outcome.verdicts.participation_model.violated();
    result.outside_assumptions =
        result.outside_assumptions || breaks_own_assumption(outcome.verdicts);
    result.executions.push_back({execution.name, execution.summary, std::move(outcome)});
  }
  result.steps = check_proof(construction, result);
  result.violation = violation_among(result.executions);
  return result;
}

}  // namespace sleepysim
