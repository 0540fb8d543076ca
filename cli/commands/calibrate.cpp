// `calibrate`: the least and the safe Delta on a platform, and the latency that follows.
#include "studies/calibrate/calibrate.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "reports/json/calibration_json.hpp"
#include "reports/terminal/calibration_summary.hpp"
#include "runner/setting_use.hpp"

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

Output run(const Arguments& arguments) {
  std::optional<double> margin;
  if (const auto given = arguments.value("margin")) margin = given->share();
  const std::vector<Scenario> scenarios = scenarios_named(arguments);

  Output output;
  std::vector<Calibration> ranking;
  for (const Scenario& scenario : scenarios) {
    Progress::report("calibrating " + scenario.protocol->name);
    const Calibration& entry = ranking.emplace_back(calibrate(scenario, margin));
    if (entry.violation) output.status = 1;
    add_warnings(output.warnings, entry.warnings);
  }
  rank_calibrations(ranking);
  output.text = summarize_calibrations(ranking);
  output.json = [ranking] { return calibrations_to_json(ranking); };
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
          "Added to the least Delta; by default 20% under route, 2% under flow, and the jitter"}},
    .run = run,
});

}  // namespace
}  // namespace calibrate_command
}  // namespace sleepysim
