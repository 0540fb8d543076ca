#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "reports/terminal/text_table.hpp"
#include "runner/run.hpp"
#include "support/format_version.hpp"

namespace sleepysim {

namespace {

struct VerifiedFile {
  std::string file;
  std::vector<std::string> unmet;
  std::string replay;
};

/// Every file is read before any runs, so that bad input is refused at once.
std::vector<Scenario> scenarios_to_verify(const Arguments& arguments) {
  std::vector<Scenario> scenarios;
  for (const std::string& file : arguments.positionals()) {
    scenarios.push_back(arguments.for_file(file).scenario());
    if (!scenarios.back().expect) {
      throw InputError({file}, "there is no 'expect' to hold the run against",
                       "Add one, such as 'expect: {agreement: holds}', or use 'run'");
    }
  }
  return scenarios;
}

std::string verified_text(const VerifiedFile& result) {
  if (result.unmet.empty()) return "ok      " + result.file + "\n";
  std::string text = "FAILED  " + result.file + "\n";
  for (const std::string& sentence : result.unmet) text += wrapped(sentence, 8);
  return text + "        Replay: " + result.replay + "\n";
}

Json verified_json(const std::vector<VerifiedFile>& results, bool all_met) {
  Json files = Json::array();
  for (const auto& [file, unmet, replay] : results) {
    files.push_back({{"file", file}, {"met", unmet.empty()}, {"unmet", unmet}, {"replay", replay}});
  }
  return {{"version", format_version::result},
          {"verdict", all_met ? "holds" : "violated"},
          {"files", files}};
}

Output verify_files(const Arguments& arguments) {
  Output output;
  std::vector<VerifiedFile> results;
  int failed = 0;
  for (const Scenario& scenario : scenarios_to_verify(arguments)) {
    const std::string& file = arguments.positionals()[results.size()];
    const Outcome outcome = run_scenario(scenario);
    results.push_back(
        {file, unmet_expectations(outcome), arguments.for_file(file).replay_command()});
    failed += results.back().unmet.empty() ? 0 : 1;
    output.text += verified_text(results.back());
    for (const std::string& warning : outcome.warnings) {
      if (std::ranges::count(output.warnings, warning) == 0) output.warnings.push_back(warning);
    }
  }
  output.status = failed > 0 ? 1 : 0;
  output.text += fmt::format("{} passed, {} failed\n", std::ssize(results) - failed, failed);
  output.json = [results, failed] { return verified_json(results, failed == 0); };
  return output;
}

const RegisterCommand verify_registration({
    .name = "verify",
    .summary = "Hold scenarios against their `expect`",
    .positional = "FILE...",
    .scenario_options = true,
    .run = verify_files,
});

}  // namespace

}  // namespace sleepysim
