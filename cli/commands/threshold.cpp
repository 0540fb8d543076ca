// `threshold`: the least rho at which the search breaks a protocol.
#include <nlohmann/json.hpp>

#include "cli/search_session.hpp"
#include "reports/json/search_json.hpp"
#include "reports/terminal/search_summary.hpp"

namespace sleepysim {

namespace {

Output run_threshold(const Arguments& arguments) {
  if (const auto rho = arguments.value("rho")) {
    rho->fail("`threshold` varies rho itself", "Remove it, or use `search` to try one rho");
  }
  SearchSession session(arguments, SearchMode::threshold, max_threshold_parties);
  Scenario& target = session.target();
  if (!session.size_given()) target.parameters.parties = default_threshold_parties;
  if (target.parameters.parties < 2) {
    throw InputError({"--parties"}, "one party has no threshold", "Allow at least 2");
  }
  const ThresholdResult result =
      find_threshold(target, session.options(default_threshold_executions));
  session.finish(result.executions, result.seconds);
  return session.output(result.verdict(), result.witness, summarize_threshold(target, result),
                        threshold_to_json(target, result));
}

const RegisterCommand threshold_registration({
    .name = "threshold",
    .summary = "Find the least rho at which the search breaks a protocol",
    .positional = scenario_file(),
    .scenario_options = true,
    .report = true,
    .options = with_search_options({
        {"parties", "N", "The largest size to try; by default 21"},
        {"executions", "N", "The budget for each size and rho; by default 30,000"},
    }),
    .run = run_threshold,
});

}  // namespace

}  // namespace sleepysim
