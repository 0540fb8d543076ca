// `calibrate`: the least and the safe Delta on a platform, and the latency that follows.
#include "studies/calibrate/calibrate.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "reports/terminal/text_table.hpp"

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

std::string setting_text(const Calibration& entry) {
  const NetworkSpec& network = entry.scenario.network;
  return fmt::format("{} on {} under {}, with {} signatures and {} values\n\n",
                     format_count(entry.scenario.parameters.parties, "party", "parties"),
                     printable(entry.platform), name_of(network.model),
                     name_of(network.cost.signatures), format_bytes(network.cost.value_bytes));
}

std::string latency_text(const std::optional<MeasuredLatency>& measured) {
  return measured ? format_duration(measured->latency.time) : "-";
}

std::string rounds_text(const std::optional<MeasuredLatency>& measured) {
  return measured ? format_count(measured->latency.rounds, "round") : "";
}

std::string round_text(const RoundNeed& need) {
  return fmt::format("round {} ({})", need.round, join(need.kinds, ", "));
}

std::string first_rounds_text(Round count) {
  if (count == 0) return "no round";
  return count == 1 ? "round 0" : fmt::format("rounds 0-{}", count - 1);
}

std::string deltas_text(const Calibration& entry) {
  TextTable table;
  table.align_right({1});
  table.add({"Least Delta", format_duration(entry.least), "nothing in this scenario is late"});
  if (entry.needed != entry.least) {
    table.add({"", format_duration(entry.needed), "nor in " + entry.heaviest_run});
  }
  table.add({"Safe Delta", format_duration(entry.safe),
             fmt::format("with a margin of {:.3g}%", entry.margin * 100)});
  table.add({"Good case", latency_text(entry.good_case),
             entry.good_case ? rounds_text(entry.good_case) + ", in " + entry.good_case->run
                             : "it did not decide"});
  if (entry.has_fallback) {
    table.add({"Through the fallback", latency_text(entry.fallback),
               entry.fallback ? rounds_text(entry.fallback) + ", in " + entry.fallback->run
                              : "no bounded execution that was tried reached it"});
  }
  return table.text(2);
}

std::string cause_text(const Calibration& entry) {
  const RoundNeed& need = entry.heaviest_round();
  const std::string link = need.slowest.link.empty()
                               ? ""
                               : " The link that holds it up most: " + need.slowest.link + ".";
  return wrapped(printable(
      fmt::format("Delta is set in {}, from party {} at {} to party {} at {}.{}", round_text(need),
                  need.slowest.sender, need.from, need.slowest.recipient, need.to, link)));
}

std::string prefixes_text(const Calibration& entry) {
  TextTable table({"If Delta covered", "", "least", "safe", "good case"});
  table.align_right({2, 3, 4});
  const auto add = [&](const std::string& name, const PrefixNeed& need) {
    table.add(
        {name, first_rounds_text(need.rounds), format_duration(need.needed),
         format_duration(need.safe),
         entry.good_case ? format_duration(entry.good_case->latency.rounds * need.safe) : "-"});
  };
  add("only the way to a decision", entry.until_decision);
  if (entry.has_fallback) add("the fast path alone", entry.fast_path);
  table.add({"the whole protocol", "all rounds", format_duration(entry.needed),
             format_duration(entry.safe), latency_text(entry.good_case)});
  return table.text(2);
}

std::string ranking_text(const std::vector<Calibration>& ranking) {
  TextTable table({"", "protocol", "least Delta", "safe Delta", "good case", "", "fallback", "",
                   "Delta set in"});
  table.align_right({0, 2, 3, 4, 6});
  int rank = 0;
  for (const Calibration& entry : ranking) {
    table.add({std::to_string(++rank), entry.scenario.protocol->name, format_duration(entry.least),
               format_duration(entry.safe), latency_text(entry.good_case),
               rounds_text(entry.good_case), latency_text(entry.fallback),
               rounds_text(entry.fallback), fmt::format("round {}", entry.heaviest_round().round)});
  }
  return table.text(2);
}

std::string calibrations_text(const std::vector<Calibration>& ranking) {
  const Calibration& best = ranking.front();
  const std::string& name = best.scenario.protocol->name;
  std::string text = ranking.size() == 1 ? name + ": " + setting_text(best)
                                         : setting_text(best) + ranking_text(ranking) + "\n" +
                                               name + " is first:\n\n";
  text += deltas_text(best) + "\n" + cause_text(best) + "\n" + prefixes_text(best);
  for (const Calibration& entry : ranking) {
    if (!entry.violation) continue;
    text += "\n" +
            wrapped(entry.scenario.protocol->name + " fails in this scenario. " + *entry.violation);
  }
  return text;
}

Output run(const Arguments& arguments) {
  std::optional<double> margin;
  if (const auto given = arguments.value("margin")) margin = given->share();
  const std::vector<Scenario> scenarios = scenarios_named(arguments);

  Output output;
  if (scenarios.front().network.delta) {
    output.warnings.emplace_back("calibrate looks for Delta, so it ignores the one given");
  }
  std::vector<Calibration> ranking;
  for (const Scenario& scenario : scenarios) {
    const Calibration& entry = ranking.emplace_back(calibrate(scenario, margin));
    if (entry.violation) output.status = 1;
    for (const std::string& warning : entry.warnings) {
      if (std::ranges::count(output.warnings, warning) == 0) output.warnings.push_back(warning);
    }
  }
  rank_calibrations(ranking);
  output.text = calibrations_text(ranking);
  output.json = [ranking] { return calibrations_to_json(ranking); };
  return output;
}

const RegisterCommand registration({
    .name = "calibrate",
    .summary = "Find the safe Delta and the wall-clock latency; rank --protocol A,B,C",
    .positional = "[FILE]",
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
