// `delta-check`: holds a protocol's Delta = 1 results against other Delta.
#include "studies/delta/delta_check.hpp"

#include <fmt/format.h>

#include <functional>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "reports/json/delta_check_json.hpp"
#include "reports/page/run_data.hpp"
#include "reports/terminal/delta_check_summary.hpp"
#include "reports/terminal/text_table.hpp"
#include "sim/model/limits.hpp"
#include "studies/delta/shortfall.hpp"
#include "studies/delta/variants.hpp"
#include "studies/scope.hpp"
#include "support/output_file.hpp"

namespace sleepysim::delta {
namespace {

namespace fs = std::filesystem;

constexpr int default_parties = 12;
constexpr int default_shortfall_runs = 100;
constexpr int most_scenarios = 100'000;

/// Where the scenarios of a mismatch go: `--out`, or else a folder that does not exist yet.
class MismatchFolder {
 public:
  explicit MismatchFolder(const Arguments& arguments) : arguments_(arguments) {
    if (const auto out = arguments.value("out")) {
      path_ = out->text();
      // Refuses an unwritable place now, not after the runs.
      const fs::path folder = path_.has_filename() ? path_ : path_.parent_path();
      const OutputFile probe(fs::exists(folder) ? folder / "same-outcome.yaml" : folder);
      return;
    }
    for (int copy = 2; fs::exists(path_); ++copy) path_ = fmt::format("delta-mismatch-{}", copy);
  }

  /// Returns the command that replays it.
  std::string save(const std::string& name, const Scenario& scenario, const std::string& story) {
    std::error_code reported_by_the_file;
    fs::create_directories(path_, reported_by_the_file);
    OutputFile file(path_ / (name + ".yaml"));
    file.write(scenario_to_yaml(scenario, wrapped(story)));
    file.commit();
    return arguments_.replay_command(file.path().string());
  }

 private:
  const Arguments& arguments_;
  fs::path path_ = "delta-mismatch";
};

std::vector<Time> read_deltas(const Node& list) {
  std::vector<Time> deltas;
  for (const std::string_view item : split(list.text(), ',')) {
    const Node ticks = Node::scalar(std::string(trim(item)), list.place());
    deltas.push_back(ticks.integer(1, limits::ticks_per_round));
  }
  return deltas;
}

Output shortfall_output(const Scenario& base, int runs, MismatchFolder& folder) {
  const Shortfall shortfall = measure_shortfall(base, runs);
  return {.status = shortfall.witness ? 1 : 0,
          .text = summarize_shortfall(shortfall, std::bind_front(&MismatchFolder::save, &folder)),
          .json = [shortfall] { return shortfall_to_json(shortfall); },
          .report_data = [=] { return with_exceeded_claims(shortfall_to_json(shortfall), {base}); },
          .warnings = shortfall.warnings};
}

Output run_command(const Arguments& arguments) {
  Node document = arguments.scenario_document();
  if (arguments.positionals().empty() && document.find("parties") == nullptr) {
    document.set("parties", Node::scalar(std::to_string(default_parties)));
  }
  const Scenario base = with_enough_slots(read_scenario(document, arguments.scenario_directory()));
  MismatchFolder folder(arguments);
  DeltaCheckOptions options;
  if (arguments.has("shrink")) options.scenarios = default_shortfall_runs;
  if (base.parameters.slots > 0) {
    // A chain's run is tens of times as long.
    options.scenarios /= 6;
    options.deltas = {1, 2, 8, 1000};
  }
  if (const auto deltas = arguments.value("deltas")) {
    if (arguments.has("shrink")) {
      deltas->fail("--shrink picks its own values of Delta, on a platform", "Give one of the two");
    }
    options.deltas = read_deltas(*deltas);
  }
  const auto size = arguments.value("scenarios");
  if (size) options.scenarios = static_cast<int>(size->integer(1, most_scenarios));
  if (arguments.has("shrink")) return shortfall_output(base, options.scenarios, folder);

  options.progress = [](int done, int total) {
    Progress::report(fmt::format("{} of {} scenarios", done, total));
  };
  const DeltaCheck check =
      has_adversary(base) && !size ? check_delta(base, options) : check_delta_family(base, options);
  return {.status = check.holds() ? 0 : 1,
          .text = summarize_delta_check(check, std::bind_front(&MismatchFolder::save, &folder)),
          .json = [check] { return delta_check_to_json(check); },
          .report_data = [=] { return with_exceeded_claims(delta_check_to_json(check), {base}); },
          .warnings = check.warnings};
}

const RegisterCommand registration({
    .name = "delta-check",
    .summary = "Check that the Delta = 1 results hold for other Delta, and under clock skew",
    .positional = scenario_file(),
    .scenario_options = true,
    .report = true,
    .options =
        {{"deltas", "LIST",
          "The values of Delta in ticks; by default 1,2,3,5,8,64,1000, or for a chain 1,2,8,1000"},
         {"scenarios", "N", "The size of the generated family; by default 24, or 4 for a chain"},
         {"shrink", "", "Instead, count failing runs as Delta falls below the real delay"},
         {"out", "DIR", "Where to save a mismatch; by default a new delta-mismatch/"}},
    .run = run_command,
});

}  // namespace
}  // namespace sleepysim::delta
