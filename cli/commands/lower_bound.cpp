// `lower-bound`: plays an impossibility proof against a protocol.
#include "studies/lower_bound/lower_bound.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "reports/terminal/text_table.hpp"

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

/// As in "L, C".
std::string groups_within(const LowerBoundResult& result, const PartySet& parties) {
  std::string names;
  for (const lower_bounds::Group& group : result.groups) {
    if ((group.parties - parties).empty()) names += (names.empty() ? "" : ", ") + group.name;
  }
  return names;
}

std::string proof_tables(const LowerBoundResult& result) {
  std::string sizes;
  for (const lower_bounds::Group& group : result.groups) {
    sizes +=
        fmt::format("{}|{}| = {}", sizes.empty() ? "" : ", ", group.name, group.parties.size());
  }
  TextTable executions({"", "corrupt", "agreement", "what happens"});
  for (const auto& [name, summary, outcome] : result.executions) {
    executions.add({name, groups_within(result, outcome.record.corrupt),
                    std::string(name_of(outcome.verdicts.agreement.status)), summary});
  }
  TextTable steps({"step", "", "claim", "recorded"});
  steps.align_right({0});
  int number = 0;
  for (const ProofStep& step : result.steps) {
    steps.add({std::to_string(++number), step.holds ? "ok" : "FAILS", step.claim, step.evidence});
  }
  const std::string least = result.parties == result.least_parties
                                ? "the least that fit"
                                : fmt::format("where {} would do", result.least_parties);
  return fmt::format("{} at rho = {} with {} parties, {}:\n  {}\n\n{}\n{}\n", result.protocol->name,
                     result.rho.text(), result.parties, least, sizes, executions.text(2),
                     steps.text(2));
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
          .text = wrapped(statement_of(bound) + " Source: " + bound.source + ".") + "\n" +
                  (result->fits() ? proof_tables(*result) : "") + wrapped(conclusion_of(*result)) +
                  proof_replay_hint(arguments, *result),
          .json = [result] { return lower_bound_to_json(*result); },
          .report_data = [result] { return lower_bound_to_json(*result, true); },
          .warnings = result->fits() ? result->executions.front().outcome.warnings
                                     : std::vector<std::string>{}};
}

const RegisterCommand lower_bound_registration({
    .name = "lower-bound",
    .summary = "Play an impossibility proof (bb2, ba1, ba1-static or ba2) and check its steps",
    .positional = "NAME",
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
