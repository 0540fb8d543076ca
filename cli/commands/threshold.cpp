#include "studies/search/threshold.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/search_session.hpp"
#include "reports/terminal/text_table.hpp"
#include "support/text.hpp"

namespace sleepysim {

namespace {

std::string step_in_words(const std::optional<RhoStep>& step) {
  return step ? fmt::format("{} (over {})", step->rho.approximate(), step->fraction()) : "none";
}

/// Sizes that gained nothing share a line with the last that did.
std::string threshold_table(const std::vector<ThresholdRow>& rows) {
  TextTable table({"parties", "least rho broken", "not broken", "executions"});
  table.align_right({3});
  for (auto first = rows.begin(); first != rows.end();) {
    auto last = first;
    std::uint64_t executions = first->executions;
    while (last + 1 != rows.end() &&
           step_in_words(last[1].broken) == step_in_words(first->broken)) {
      executions += (++last)->executions;
    }
    table.add({PartySet::range(first->parties, last->parties).text(), step_in_words(first->broken),
               step_in_words(last->withstood), format_thousands(executions)});
    first = last + 1;
  }
  return table.text(2);
}

Output run_threshold(const Arguments& arguments) {
  if (const auto rho = arguments.value("rho")) {
    rho->fail("`threshold` varies rho itself", "Remove it, or use `search` to try one rho");
  }
  SearchSession session(arguments, max_threshold_parties);
  Scenario& target = session.target();
  if (!session.size_given()) target.parameters.parties = default_threshold_parties;
  if (target.parameters.parties < 2) {
    throw InputError({"--parties"}, "one party has no threshold", "Allow at least 2");
  }
  const ThresholdResult result =
      find_threshold(target, session.options(default_threshold_executions));
  session.finish(result.executions, result.seconds);

  const Rho claimed = target.protocol->resilience;
  Output output{.json = [json = threshold_to_json(target, result)] { return json; }};
  output.warnings = session.warnings();
  output.text = fmt::format("{}, tuned to each rho in turn, seed {}\n\n{}\n",
                            session.protocol_in_words(), target.seed, threshold_table(result.rows));
  if (result.interrupted) output.text += "Stopped early.\n";
  if (!result.least || !result.witness) {
    output.text += "No rho was broken. That is evidence, not proof.\n";
    return output;
  }
  const bool refuted = claimed.bounds(result.least->numerator, result.least->denominator);
  output.status = refuted ? 1 : 0;
  output.text += fmt::format(
      "Broken at rho = {}, with {}. That is {} the {:.3f} that it claims.\n\n{}",
      result.least->rho.approximate(),
      format_count(result.witness->scenario.parameters.parties, "party", "parties"),
      refuted ? "within" : "above", claimed.approximate(), session.present(*result.witness));
  return output;
}

const RegisterCommand threshold_registration({
    .name = "threshold",
    .summary = "Find the least rho at which the search breaks a protocol",
    .positional = "[FILE]",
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
