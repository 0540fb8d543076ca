// `lower-bound`: plays an impossibility proof against a protocol.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "reports/json/lower_bound_json.hpp"
#include "reports/scenario_files.hpp"
#include "reports/terminal/lower_bound_summary.hpp"

namespace sleepysim {
namespace {

const lower_bounds::Bound& chosen_bound(const Arguments& arguments) {
  std::vector<std::string> names;
  for (const lower_bounds::Bound& bound : lower_bounds::all_bounds()) names.push_back(bound.name);
  if (arguments.positionals().empty()) {
    throw InputError({"lower-bound"}, "no bound is named", "Name bb2, ba1, ba1-static or ba2");
  }
  const Node name = Node::scalar(arguments.positionals().front(), {"lower-bound"});
  return lower_bounds::all_bounds()[name.choice(names)];
}

Node lower_bound_document(const Arguments& arguments, const lower_bounds::Bound& bound) {
  Node document = Node::map();
  document.set("protocol", Node::scalar(bound.name));
  document.set("rho", Node::scalar(bound.just_above.text()));
  arguments.apply_overrides(document);
  for (const std::string key : {"groups", "leader", "inputs", "adversary", "expect", "sweep"}) {
    if (document.find(key) != nullptr) {
      throw InputError({"--set " + key}, "the construction sets this itself",
                       "Save its executions with --out, and edit those");
    }
  }
  return document;
}

std::string proof_replay_hint(const Arguments& arguments, const LowerBoundResult& result) {
  const auto directory = arguments.value("out");
  if (!result.fits()) {
    return fmt::format("Try it above the threshold: {} lower-bound {} --rho {}\n",
                       arguments.program(), result.bound->name, result.bound->just_above.text());
  }
  if (!directory) return "Add --out DIR to save each execution as a scenario for `run`.\n";
  const std::string& execution =
      result.violation ? result.violation->execution : result.executions.front().name;
  return fmt::format(
      "Saved {} scenarios. Replay {}: {}\n", result.executions.size(), execution,
      arguments.replay_command(execution_file(result, execution, directory->text()).string()));
}

std::vector<std::string> lower_bound_warnings(const Arguments& arguments, const Scenario& base,
                                              const LowerBoundResult& result) {
  std::vector<std::string> warnings;
  for (const ProofExecution& execution : result.executions)
    add_warnings(warnings, execution.outcome.warnings);
  if (result.outside_assumptions) {
    warnings.push_back("an execution of the proof breaks an assumption that " +
                       result.protocol->name + " adds, so it is beyond that protocol's claims");
  }
  if (result.fits()) return warnings;
  SettingUse use(base, "`lower-bound`");
  use.idle({"reading", "fallback", "seed", "max_rounds", "network", "options", "load"},
           "no sizes fit, so nothing ran");
  use.applied({"protocol", "rho", "parties"});
  warnings = use.enforce();
  for (const std::string option : {"parties", "out"}) {
    if (arguments.has(option))
      warnings.push_back("--" + option + " has no effect: no sizes fit, so nothing ran");
  }
  return warnings;
}

Output run_lower_bound_command(const Arguments& arguments) {
  const lower_bounds::Bound& bound = chosen_bound(arguments);
  Node document = lower_bound_document(arguments, bound);
  const bool sized = document.find("parties") != nullptr;
  if (!sized) document.set("parties", Node::scalar("1"));
  const Scenario base = read_scenario(document, {});
  const auto directory = arguments.value("out");
  if (directory && directory->text().empty()) directory->fail("the path is empty", "Name a folder");

  const auto result = std::make_shared<const LowerBoundResult>(
      run_lower_bound(bound, base, sized ? std::optional(base.parameters.parties) : std::nullopt,
                      {.keep_reasons = arguments.has("report")}));
  if (directory) save_executions(*result, directory->text());
  return {.status = result->violation ? 1 : 0,
          .text = summarize_lower_bound(*result) + proof_replay_hint(arguments, *result),
          .json = [result] { return lower_bound_to_json(*result); },
          .report_data = [result] { return lower_bound_to_json(*result, true); },
          .warnings = lower_bound_warnings(arguments, base, *result)};
}

const RegisterCommand lower_bound_registration({
    .name = "lower-bound",
    .summary = "Play an impossibility proof (bb2, ba1, ba1-static or ba2) and check its steps",
    .positional = Positional{"NAME", "The bound: bb2, ba1, ba1-static or ba2"},
    .scenario_options = true,
    .report = true,
    .options = {{"protocol", "NAME", "Any protocol for the same problem; by default the namesake"},
                {"rho", "R", "The bound on the corrupt share; by default just above the threshold"},
                {"parties", "N", "The number of parties; by default the least that fits rho"},
                {"out", "DIR", "Save each execution as a scenario in this folder"}},
    .run = run_lower_bound_command,
});

}  // namespace
}  // namespace sleepysim
