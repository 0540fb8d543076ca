// `run`, and `demo`, which runs a built-in scenario in the same way.
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "reports/json/result_json.hpp"
#include "reports/page/run_data.hpp"
#include "reports/terminal/run_summary.hpp"
#include "reports/trace/explain.hpp"
#include "reports/trace/trace.hpp"
#include "support/assets.hpp"

namespace sleepysim {

namespace {

std::vector<Option> single_run_options() {
  return {{"trace", "FILE", "Write every event, one JSON object a line"},
          {"explain", "PARTY", "Tell what that party knew, and why it did or did not decide"}};
}

Output run_and_summarize(const Arguments& arguments, const Scenario& scenario,
                         const std::string& replay) {
  std::optional<PartyId> party;
  if (const auto given = arguments.value("explain")) {
    party = static_cast<PartyId>(given->integer(0, scenario.parameters.parties - 1));
  }
  std::optional<OutputFile> trace;
  if (const auto path = arguments.value("trace")) trace.emplace(path->text());

  const bool keep_reasons = party || trace || arguments.has("report");
  // A page names the adversary's messages, which a chain keeps only with its history.
  constexpr std::int64_t most_party_slots_drawn = 30'000;
  const bool is_small = std::int64_t{scenario.parameters.slots} * scenario.parameters.parties <=
                        most_party_slots_drawn;
  const bool keep_history = party || trace || (arguments.has("report") && is_small);
  const auto progress = [](Round round) { Progress::report("round " + std::to_string(round)); };
  const auto outcome = std::make_shared<const Outcome>(run_scenario(
      scenario,
      {.keep_reasons = keep_reasons, .progress = progress, .keep_history = keep_history}));
  if (trace) {
    write_trace(*outcome, *trace);
    trace->commit();
  }
  const std::string explanation = party ? explain_party(*outcome, *party) : "";
  std::vector<std::string> warnings = scenario.notices;
  add_warnings(warnings, outcome->warnings);
  return {.status = outcome->verdicts.failure() != nullptr ? 1 : 0,
          .text = summarize_run(*outcome, replay) + (party ? "\n" + explanation : ""),
          .json = [outcome, explanation] { return result_to_json(*outcome, explanation); },
          .report_data = [outcome] { return run_report_data(*outcome); },
          .warnings = warnings};
}

const RegisterCommand run_registration({
    .name = "run",
    .summary = "Run one execution and check it",
    .positional = scenario_file(),
    .scenario_options = true,
    .report = true,
    .options = single_run_options(),
    .run =
        [](const Arguments& arguments) {
          return run_and_summarize(arguments, arguments.scenario(), arguments.replay_command());
        },
});

const RegisterCommand demo_registration({
    .name = "demo",
    .summary = "Run bb2 among 100 parties around the world, some corrupt and some asleep",
    .scenario_options = true,
    .report = true,
    .options = single_run_options(),
    .run =
        [](const Arguments& arguments) {
          Node document = parse_yaml(std::string(asset("cli/assets/demo.yaml")), "demo.yaml");
          arguments.apply_overrides(document);
          Scenario scenario = read_scenario(document, {});
          // The demo's own settings are not the user's, so an option may set them aside unsaid.
          std::erase_if(scenario.given, [](const GivenSetting& setting) {
            return setting.key == "network.platform" && setting.place.file == "demo.yaml";
          });
          return run_and_summarize(arguments, scenario,
                                   arguments.program() + " demo" + arguments.scenario_flags());
        },
});

}  // namespace

}  // namespace sleepysim
