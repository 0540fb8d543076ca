#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "reports/json/sweep_json.hpp"
#include "reports/terminal/sweep_summary.hpp"
#include "studies/sweep/collection.hpp"

namespace sleepysim {
namespace {

Output run_merge_command(const Arguments& arguments) {
  std::optional<OutputFile> out;
  if (const auto path = arguments.value("out")) out.emplace(path->text());
  const sweep::Collection rows({arguments.positionals().begin(), arguments.positionals().end()});
  const std::string gaps = rows.describe_gaps();
  if (!gaps.empty() && !arguments.has("partial")) {
    throw InputError({}, gaps,
                     "Run the sweep again for what is lacking, or merge the rest with --partial");
  }
  const auto summary = std::make_shared<const sweep::Summary>(sweep::summarize(rows));
  if (out) rows.write(*out);

  const sweep::Tally& total = summary->total;
  const std::string file = out ? out->path().string() : "";
  return {
      .status = total.violated + total.failed > 0 ? 1 : 0,
      .text = summarize_merge(*summary, arguments.positionals().size(), file),
      .json = [summary, file,
               complete = gaps.empty()] { return sweep::merged_to_json(*summary, file, complete); },
      .warnings = gaps.empty() ? std::vector<std::string>{} : std::vector{gaps}};
}

const RegisterCommand merge_registration({
    .name = "merge",
    .summary = "Join the shards of a sweep and summarize them, or name the missing ones",
    .positional = Positional{"FILE", "The CSV files that sweep wrote", Positional::one_or_more},
    .report = true,
    .options = {{"out", "FILE", "The joined CSV file; without it, only the summary is printed"},
                {"partial", "", "Go on even if runs are missing"}},
    .run = run_merge_command,
});

}  // namespace
}  // namespace sleepysim
