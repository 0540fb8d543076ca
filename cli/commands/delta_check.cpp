// `delta-check`: holds a protocol's Delta = 1 results against other Delta.
#include "studies/delta/delta_check.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "reports/terminal/text_table.hpp"
#include "sim/model/limits.hpp"
#include "studies/delta/shortfall.hpp"
#include "studies/delta/variants.hpp"
#include "support/output_file.hpp"

namespace sleepysim::delta {
namespace {

namespace fs = std::filesystem;

constexpr int default_parties = 12;
constexpr int default_shortfall_runs = 100;
constexpr int most_scenarios = 100'000;

/// Where the scenarios of a mismatch go: `--out`, or else a folder that does not exist yet.
class EvidenceFolder {
 public:
  explicit EvidenceFolder(const Arguments& arguments) : arguments_(arguments) {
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

std::string tally_text(const ClaimTally& tally) {
  if (tally.runs == 0) return "-";
  if (tally.failures == 0) return fmt::format("ok ({})", tally.runs);
  return fmt::format("FAILS {} of {}", tally.failures, tally.runs);
}

std::string claims_table(const DeltaCheck& check) {
  TextTable table({"network", "Delta", "same outcome", "safe under churn", "latency under churn"});
  table.align_right({1});
  for (const DeltaRow& row : check.rows) {
    std::string latency = tally_text(row.churn_latency);
    if (row.churn_latency.runs > 0) {
      latency +=
          fmt::format(": {:.3g} Delta, wakers {:.3g}", row.boundary_latency, row.waker_latency);
    }
    table.add({row.network,
               row.on_platform ? format_duration(row.delta) : std::to_string(row.delta),
               tally_text(row.same_outcome), tally_text(row.churn_safety), latency});
  }
  return table.text(2);
}

std::string check_text(const DeltaCheck& check, EvidenceFolder& folder) {
  std::string text = fmt::format(
      "{} among {} parties, claimed latency {}: {}, with the number of runs in brackets\n\n{}\n",
      check.protocol, check.parties, check.claimed_latency,
      format_count(check.scenarios, "scenario"), claims_table(check));
  if (!check.churn_skipped.empty()) {
    text += "Churn inside rounds was not tried: " + check.churn_skipped + ".\n";
  }
  if (check.violating_references > 0) {
    text += fmt::format("At Delta = 1 a property already fails in {}, which must carry over.\n",
                        format_count(check.violating_references, "scenario"));
  }
  for (const DeltaMismatch& mismatch : check.mismatches) {
    std::string name = mismatch.claim;
    std::replace(name.begin(), name.end(), '_', '-');
    text += fmt::format("MISMATCH in {} ({})\n", name, mismatch.network);
    text += wrapped(mismatch.story, 2);
    text += "  " + folder.save(name + "-reference", mismatch.reference, mismatch.story) + "\n";
    text += "  " + folder.save(name, mismatch.differing, mismatch.story) + "\n";
  }
  if (check.holds()) text += "The Delta = 1 results held in every run: evidence, not proof.\n";
  return text;
}

Output shortfall_output(const Scenario& base, int runs, EvidenceFolder& folder) {
  const Shortfall shortfall = measure_shortfall(base, runs);
  TextTable table({"of the least", "Delta", "a message is late", "agreement or validity breaks"});
  table.align_right({0, 1, 2, 3});
  const auto share = [&](int count) {
    return fmt::format("{:.0f}%", 100.0 * count / shortfall.runs);
  };
  for (const ShortfallStep& step : shortfall.steps) {
    table.add({fmt::format("{}%", step.percent), format_duration(step.delta), share(step.late),
               share(step.unsafe)});
  }
  std::string text = fmt::format("{} among {} parties on {}: the share of {} at each Delta\n\n{}",
                                 shortfall.protocol, shortfall.parties, shortfall.platform,
                                 format_count(shortfall.runs, "scenario"), table.text(2));
  if (shortfall.witness) {
    text += "\n" + wrapped(shortfall.story) + "  " +
            folder.save("delta-too-short", *shortfall.witness, shortfall.story) + "\n";
  }
  return {.status = shortfall.witness ? 1 : 0, .text = text, .json = [shortfall] {
            return shortfall_to_json(shortfall);
          }};
}

Output run_command(const Arguments& arguments) {
  Node document = arguments.scenario_document();
  if (arguments.positionals().empty() && document.find("parties") == nullptr) {
    document.set("parties", Node::scalar(std::to_string(default_parties)));
  }
  const Scenario base = read_scenario(document, arguments.scenario_directory());
  EvidenceFolder folder(arguments);
  DeltaCheckOptions options;
  if (arguments.has("shrink")) options.scenarios = default_shortfall_runs;
  if (const auto deltas = arguments.value("deltas")) options.deltas = read_deltas(*deltas);
  const auto size = arguments.value("scenarios");
  if (size) options.scenarios = static_cast<int>(size->integer(1, most_scenarios));
  if (arguments.has("shrink")) return shortfall_output(base, options.scenarios, folder);

  Progress progress;
  options.progress = [&](int done, int total) {
    progress.update(fmt::format("{} of {} scenarios", done, total));
  };
  const DeltaCheck check =
      has_adversary(base) && !size ? check_delta(base, options) : check_delta_family(base, options);
  return {.status = check.holds() ? 0 : 1,
          .text = check_text(check, folder),
          .json = [check] { return delta_check_to_json(check); },
          .warnings = check.warnings};
}

const RegisterCommand registration({
    .name = "delta-check",
    .summary = "Check that the Delta = 1 results hold for other Delta",
    .positional = "[FILE]",
    .scenario_options = true,
    .report = true,
    .options = {{"deltas", "LIST", "The values of Delta in ticks; by default 1,2,3,5,8,64,1000"},
                {"scenarios", "N", "The size of the generated family; by default 24"},
                {"shrink", "", "Instead, count failing runs as Delta falls below the real delay"},
                {"out", "DIR", "Where to save a mismatch; by default a new delta-mismatch/"}},
    .run = run_command,
});

}  // namespace
}  // namespace sleepysim::delta
