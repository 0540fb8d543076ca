// Runs a grid into a CSV file, resuming where an earlier run of the same grid stopped.
#pragma once

#include <filesystem>
#include <functional>

#include "studies/sweep/grid.hpp"
#include "studies/sweep/shard.hpp"
#include "studies/sweep/summary.hpp"

namespace sleepysim::sweep {

/// In runs of the shard.
struct Completion {
  RunId total = 0;
  /// Found in the file.
  RunId resumed = 0;
  /// The resumed ones included.
  RunId done = 0;
};

struct Options {
  std::filesystem::path out;
  int jobs = 1;
  Shard shard{};
  /// Called after each run, and several times a second. True stops the sweep.
  std::function<bool(const Completion&)> watch{};
};

struct Result {
  Completion completion;
  /// Of every row in the file.
  Summary summary;
};

/// Rows are appended as they come, and put in order at the end. Throws InputError.
Result run_sweep(const Grid& grid, const Options& options);

}  // namespace sleepysim::sweep
