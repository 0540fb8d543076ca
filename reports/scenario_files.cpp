#include "reports/scenario_files.hpp"

#include <fmt/format.h>

#include <deque>

#include "reports/terminal/attack_story.hpp"
#include "reports/terminal/lower_bound_summary.hpp"
#include "support/output_file.hpp"
#include "support/text.hpp"

namespace sleepysim {

std::string witness_to_yaml(const Witness& witness) {
  std::string heading = witness.violation + "\n";
  for (const std::string& line : witness.beyond_claims) heading += line + "\n";
  return scenario_to_yaml(witness.scenario,
                          heading + "\n" + join(attack_story(witness.replay), "\n"));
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
