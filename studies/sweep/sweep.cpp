#include "studies/sweep/sweep.hpp"

#include "studies/sweep/journal.hpp"
#include "studies/sweep/row.hpp"
#include "studies/sweep/run_warnings.hpp"
#include "studies/sweep/workers.hpp"

namespace sleepysim::sweep {
namespace {

Completion run_missing_rows(const Grid& grid, const Options& options, Journal& journal,
                            RunWarnings& warnings) {
  const Shard shard = options.shard;
  Completion completion;
  for (RunId run = shard.index - 1; run < grid.runs(); run += shard.count) {
    ++completion.total;
    if (journal.had(run)) ++completion.resumed;
  }
  completion.done = completion.resumed;

  RowMaker rows(grid);
  RunId cursor = 0;
  const auto record = [&](const std::string& line) {
    journal.append(line);
    ++completion.done;
  };
  run_in_workers(
      {.tasks = completion.total - completion.resumed,
       .next =
           [&] {
             while (!shard.holds(cursor) || journal.had(cursor)) ++cursor;
             return cursor++;
           },
       .perform = [&](RunId run) { return warnings.pack(rows.run(run)); },
       .finished = [&](const std::string& line) { record(warnings.unpack(line)); },
       .crashed = [&](RunId run, const std::string& how) { record(rows.failed(run, how)); },
       .should_stop = [&] { return options.watch && options.watch(completion); }},
      options.jobs);
  return completion;
}

}  // namespace

Result run_sweep(const Grid& grid, const Options& options) {
  Journal journal(options.out, grid);
  RunWarnings warnings(grid);
  Result result{run_missing_rows(grid, options, journal, warnings)};
  const Collection rows({options.out});
  result.summary = summarize(rows);
  result.summary.stamp = stamp_of(grid);
  result.summary.grid_runs = grid.runs();
  result.summary.warnings = warnings.sentences();
  if (!rows.is_tidy()) {
    OutputFile sorted(options.out);
    rows.write(sorted);
  }
  return result;
}

}  // namespace sleepysim::sweep
