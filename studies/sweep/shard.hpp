// Which part of a grid this process runs.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "studies/sweep/grid.hpp"

namespace sleepysim::sweep {

inline constexpr int most_shards = 1'000'000;

/// Every `count`th run, so that each shard gets its share of the slow points.
struct Shard {
  /// From 1.
  int index = 1;
  int count = 1;

  bool holds(RunId run) const { return run % count == index - 1; }
  std::string text() const;
};

/// "I/N". Throws InputError.
Shard read_shard(const Node& node);

struct Launch {
  Shard shard;
  /// Other ranks may run on the same cores, so one job is enough.
  bool shares_cores = false;
};

/// From the variables of a Slurm job array, of mpirun or srun, or of both. `array_size` is the
/// number of tasks that the array first had. Throws InputError if the shard is in doubt.
Launch launch_from_environment(const std::filesystem::path& out, std::optional<int> array_size);

/// "runs.csv" becomes "runs.shard-2-of-4.csv".
std::filesystem::path shard_path(const std::filesystem::path& out, Shard shard);
/// The N of a name that `shard_path` made.
std::optional<int> shard_count_in_name(const std::filesystem::path& path);

}  // namespace sleepysim::sweep
