#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "reports/json/verification_json.hpp"
#include "reports/terminal/verification_summary.hpp"
#include "runner/run.hpp"

namespace sleepysim {

namespace {

/// Every file is read before any runs, so that bad input is refused at once.
std::vector<Scenario> scenarios_to_verify(const Arguments& arguments) {
  std::vector<Scenario> scenarios;
  for (const std::string& file : arguments.positionals()) {
    scenarios.push_back(arguments.for_file(file).scenario());
    if (scenarios.back().expect.value_or(Expectation{}).empty()) {
      throw InputError({file}, "there is no 'expect' to hold the run against",
                       "Add one, such as 'expect: {agreement: holds}', or use 'run'");
    }
  }
  return scenarios;
}

Output verify_files(const Arguments& arguments) {
  Output output;
  std::vector<VerifiedFile> results;
  for (const Scenario& scenario : scenarios_to_verify(arguments)) {
    const std::string& file = arguments.positionals()[results.size()];
    Progress::report("verifying " + file);
    const Outcome outcome = run_scenario(scenario);
    results.push_back(
        {file, unmet_expectations(outcome), arguments.for_file(file).replay_command()});
    if (!results.back().unmet.empty()) output.status = 1;
    results.back().warnings = scenario.notices;
    add_warnings(results.back().warnings, outcome.warnings);
  }
  output.warnings = verification_warnings(results);
  output.text = summarize_verification(results);
  output.json = [results] { return verification_to_json(results); };
  return output;
}

const RegisterCommand verify_registration({
    .name = "verify",
    .summary = "Hold scenarios against their `expect`",
    .positional = Positional{"FILE", "Scenarios, each with an `expect`", Positional::one_or_more},
    .scenario_options = true,
    .run = verify_files,
});

}  // namespace

}  // namespace sleepysim
