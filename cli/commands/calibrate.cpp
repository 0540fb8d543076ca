// `calibrate`: the least and the safe Delta on a platform, and the latency that follows.
#include "studies/calibrate/calibrate.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "reports/json/calibration_json.hpp"
#include "reports/page/run_data.hpp"
#include "reports/terminal/calibration_summary.hpp"
#include "runner/setting_use.hpp"
#include "studies/sweep/protocol_options.hpp"

namespace sleepysim {
namespace calibrate_command {
namespace {

/// `protocol` may be a list, or names between commas.
std::vector<Node> protocols_named(const Node& protocol) {
  if (protocol.is_list()) {
    if (protocol.items().empty()) protocol.fail("the list is empty", "Name a protocol");
    return protocol.items();
  }
  if (!protocol.is_scalar()) return {protocol};
  std::vector<Node> names;
  for (const std::string_view name : split(protocol.text(), ',')) {
    names.push_back(Node::scalar(std::string(trim(name)), protocol.place()));
  }
  return names;
}

Scenario read_on_platform(Node document, const std::filesystem::path& directory) {
  const Node* network = document.find("network");
  const Node* model = network != nullptr && network->is_map() ? network->find("model") : nullptr;
  if (model == nullptr)
    override_setting(document, "network.model", Node::scalar("route", {"--model"}));
  Scenario scenario = read_scenario(document, directory);
  if (model != nullptr && !scenario.network.on_platform()) {
    model->fail(fmt::format("{} has no wall clock to calibrate", name_of(scenario.network.model)),
                "Use --model route or --model flow");
  }
  return scenario;
}

std::vector<Scenario> scenarios_named(const Arguments& arguments) {
  Node document = arguments.scenario_document();
  const Node* protocol = document.find("protocol");
  if (protocol == nullptr) return {read_on_platform(document, arguments.scenario_directory())};
  std::vector<Scenario> scenarios;
  for (const Node& name : protocols_named(*protocol)) {
    document.set("protocol", name);
    Scenario scenario = read_on_platform(document, arguments.scenario_directory());
    if (std::ranges::find(scenarios, scenario.protocol, &Scenario::protocol) == scenarios.end()) {
      scenarios.push_back(std::move(scenario));
    }
  }
  return scenarios;
}

/// Leaves each protocol the options that it has, and returns a warning for each other one.
std::vector<std::string> share_out_options(std::vector<Scenario>& scenarios) {
  sweep::ProtocolOptions options;
  for (const Scenario& scenario : scenarios) options.add_point(scenario);
  std::vector<std::string> warnings;
  for (Scenario& scenario : scenarios) {
    for (const std::string& name : options.drop_foreign(scenario)) {
      warnings.push_back(fmt::format("options.{} has no effect on {}, which has no such option",
                                     name, scenario.protocol->name));
    }
  }
  return warnings;
}

CalibrationOptions options_given(const Arguments& arguments) {
  CalibrationOptions options{.compares = !arguments.has("brief"), .jobs = arguments.jobs()};
  if (const auto margin = arguments.value("margin")) options.margin = margin->share();
  if (const auto share = arguments.value("share")) {
    options.share = share->share();
    if (share->share() <= 0 || share->share() >= 1)
      share->fail("no number of runs can vouch for that share", "Write one such as 99% or 99.9%");
  }
  if (const auto runs = arguments.value("runs")) options.runs = runs->integer(1, most_sampled_runs);
  return options;
}

Output run(const Arguments& arguments) {
  CalibrationOptions options = options_given(arguments);
  std::vector<Scenario> scenarios = scenarios_named(arguments);

  Output output{.warnings = share_out_options(scenarios)};
  std::vector<Calibration> ranking;
  for (const Scenario& scenario : scenarios) {
    Progress::report("calibrating " + scenario.protocol->name);
    options.progress = [&](int done, int runs) {
      Progress::report(
          fmt::format("calibrating {}: {} of {} seeds", scenario.protocol->name, done, runs));
    };
    const Calibration& entry = ranking.emplace_back(calibrate(scenario, options));
    if (entry.violation) output.status = 1;
    add_warnings(output.warnings, entry.warnings);
  }
  rank_calibrations(ranking);
  output.text = summarize_calibrations(ranking);
  output.json = [ranking] { return calibrations_to_json(ranking); };
  output.report_data = [json = output.json, scenarios] {
    return with_exceeded_claims(json(), scenarios);
  };
  return output;
}

const RegisterCommand registration({
    .name = "calibrate",
    .summary = "Find the safe Delta and the wall-clock latency; rank --protocol A,B,C",
    .positional = scenario_file(),
    .scenario_options = true,
    .report = true,
    .options =
        {{"margin", "SHARE",
          "Added to the least Delta; by default 20% under route, 2% under flow, and the jitter"},
         {"share", "SHARE",
          "With loss, jitter or gossip, the runs to have nothing late; by default 99%"},
         {"runs", "N", "The seeds to try for that; by default 1,000, or fewer if a run is long"},
         {"brief", "", "Leave out the other transport, and the changes that would help"},
         {"jobs", "N", "Worker processes for those seeds; by default one for each core"}},
    .run = run,
});

}  // namespace
}  // namespace calibrate_command
}  // namespace sleepysim
