#include "studies/sweep/sweep.hpp"

#include <fmt/format.h>

#include <chrono>
#include <csignal>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "reports/json/sweep_json.hpp"
#include "reports/page/run_data.hpp"
#include "reports/terminal/sweep_summary.hpp"

namespace sleepysim {
namespace {

constexpr int sweep_interrupted_status = 130;

std::string sweep_progress_line(const sweep::Completion& completion,
                                std::chrono::nanoseconds elapsed) {
  constexpr sweep::RunId width = 30;
  const sweep::RunId filled =
      completion.total > 0 ? width * completion.done / completion.total : width;
  std::string line =
      fmt::format("[{}{}] {} of {}", std::string(filled, '#'), std::string(width - filled, '.'),
                  format_thousands(completion.done), format_count(completion.total, "run"));
  if (completion.done == completion.resumed) return line;
  const auto each = elapsed / (completion.done - completion.resumed);
  const auto left =
      std::chrono::ceil<std::chrono::seconds>(each * (completion.total - completion.done));
  return line + ", about " + format_duration(std::chrono::nanoseconds(left).count()) + " left";
}

// Under a scheduler every shard runs the same command, so each adds its number to the file's name.
sweep::Options sweep_options(const Arguments& arguments) {
  const auto out = arguments.value("out");
  if (!out)
    throw InputError({"sweep"}, "--out is missing", "Name a CSV file, as in --out runs.csv");
  sweep::Options options{.out = out->text(), .jobs = arguments.jobs()};
  if (const auto shard = arguments.value("shard")) {
    if (arguments.has("shards")) shard->fail("--shards is given too", "Give one of the two");
    options.shard = sweep::read_shard(*shard);
    return options;
  }
  std::optional<int> array_size;
  if (const auto shards = arguments.value("shards"))
    array_size = shards->integer(1, sweep::most_shards);
  const sweep::Launch launch = sweep::launch_from_environment(options.out, array_size);
  options.shard = launch.shard;
  if (launch.shard.count > 1) options.out = sweep::shard_path(options.out, launch.shard);
  if (launch.shares_cores && !arguments.has("jobs")) options.jobs = 1;
  return options;
}

sweep::Result run_sweep_with_progress(const sweep::Grid& grid, sweep::Options options) {
  // A limit on the size of files then shows as a full disk does.
  std::signal(SIGXFSZ, SIG_IGN);
  const Interrupt interrupt;
  const auto start = std::chrono::steady_clock::now();
  options.watch = [&](const sweep::Completion& completion) {
    Progress::report(sweep_progress_line(completion, std::chrono::steady_clock::now() - start));
    return interrupt.requested();
  };
  return sweep::run_sweep(grid, options);
}

std::string sweep_closing_line(const sweep::Completion& completion, const sweep::Options& options) {
  const std::string file = options.out.string();
  if (completion.done < completion.total) {
    return fmt::format("Stopped with {} of {} in {}. The same command resumes.\n",
                       format_thousands(completion.done), format_count(completion.total, "run"),
                       file);
  }
  std::string line = fmt::format("{} in {}", format_count(completion.total, "run"), file);
  if (completion.resumed > 0)
    line += fmt::format(", {} of them from before", format_thousands(completion.resumed));
  if (options.shard.count > 1)
    line += fmt::format(": shard {}, to be joined to the others with merge", options.shard.text());
  return line + ".\n";
}

std::vector<Scenario> scenarios_of(const sweep::Grid& grid) {
  std::vector<Scenario> scenarios;
  for (sweep::RunId run = 0; run < grid.runs(); run += grid.repeats())
    scenarios.push_back(grid.scenario(grid.point_of(run)));
  return scenarios;
}

Output run_sweep_command(const Arguments& arguments) {
  const sweep::Options options = sweep_options(arguments);
  const sweep::Grid grid(arguments.scenario_document(), arguments.scenario_directory());
  const auto result = std::make_shared<const sweep::Result>(run_sweep_with_progress(grid, options));
  const sweep::Tally& total = result->summary.total;
  const bool complete = result->completion.done == result->completion.total;
  // mpirun ends every rank as soon as one exits with a failure, so there `merge` gives the status.
  const bool scheduled = options.shard.count > 1 && !arguments.has("shard");
  const int status = total.violated + total.failed > 0 && !scheduled ? 1 : 0;
  const auto replay = [&](sweep::RunId run) {
    return arguments.replay_command() + grid.replay_options(run);
  };
  return {.status = complete ? status : sweep_interrupted_status,
          .text = (complete && !scheduled ? summarize_sweep(result->summary, replay) : "") +
                  sweep_closing_line(result->completion, options),
          .json =
              [result, options, complete] {
                Json document = sweep::summary_to_json(result->summary);
                document["file"] = options.out.string();
                document["shard"] = options.shard.text();
                document["resumed"] = result->completion.resumed;
                document["complete"] = complete;
                return document;
              },
          .report_data =
              [result, grid, file = options.out.string()] {
                Json document = sweep::summary_to_json(result->summary);
                document["file"] = file;
                return with_exceeded_claims(std::move(document), scenarios_of(grid));
              },
          .warnings = result->summary.warnings};
}

const RegisterCommand sweep_registration({
    .name = "sweep",
    .summary = "Run a grid of scenarios into a CSV file, resuming where it stopped",
    .positional = scenario_file(),
    .scenario_options = true,
    .report = true,
    .options = {{"out", "FILE", "The CSV file, a row for each run"},
                {"jobs", "N", "Worker processes; by default one for each core"},
                {"shard", "I/N", "Run the Ith of N parts; taken from Slurm or mpirun if left out"},
                {"shards", "N",
                 "In a Slurm array, task I runs part I of N: for running some tasks again"}},
    .run = run_sweep_command,
});

}  // namespace
}  // namespace sleepysim
