// A scenario's `sweep` section: the points of a grid, and the runs at each.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "runner/scenario/scenario.hpp"
#include "studies/sweep/columns.hpp"
#include "studies/sweep/protocol_options.hpp"
#include "support/node.hpp"

namespace sleepysim::sweep {

/// Runs are numbered from 0: the repeats of a point in a row, and the last axis fastest.
using RunId = std::int64_t;

inline constexpr RunId most_runs = 10'000'000;
inline constexpr RunId most_points = 20'000;
/// How many are shown of the points' warnings, and again of the runs'.
inline constexpr std::size_t most_warnings = 20;

struct Axis {
  /// A scenario key, such as "network.bandwidth".
  std::string key;
  std::vector<Node> values;
};

class Grid {
 public:
  /// Reads and prepares the scenario of every point, so that bad input is refused before any run.
  Grid(Node document, std::filesystem::path directory);

  const std::vector<Axis>& axes() const { return axes_; }
  const Columns& columns() const { return columns_; }
  RunId repeats() const { return repeats_; }
  RunId runs() const { return points_ * repeats_; }
  RunId point_of(RunId run) const { return run / repeats_; }

  /// An axis each, as the CSV shows them.
  std::vector<std::string> labels(RunId point) const;
  /// With the base seed, and without the options that are meant for other points.
  Scenario scenario(RunId point) const;
  /// It depends on neither the order of the axes nor their other values.
  std::uint64_t seed(RunId run) const;
  /// The options, each behind a space, with which `run` repeats this run from the sweep's file.
  std::string replay_options(RunId run) const;

  /// Changes with anything that changes a row, the contents of the files that it names included.
  std::uint64_t digest() const { return digest_; }
  /// Those that are known before anything runs.
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void read_axes(const Node& section, const std::string& prefix);
  void add_axis(const Node& key, const std::string& path, const Node& values);
  void count_points(const Node& section);
  void learn_options();
  void check_points();
  Scenario scenario_as_written(RunId point) const;
  /// Sorted by key, so that a setting is made before the keys inside it.
  std::map<std::string, const Node*> settings(RunId point) const;

  Node base_;
  std::filesystem::path directory_;
  std::vector<Axis> axes_;
  Columns columns_;
  ProtocolOptions options_;
  RunId points_ = 1;
  RunId repeats_ = 1;
  std::uint64_t base_seed_ = 0;
  /// From a `seed` axis, which takes the place of `repeats`.
  std::vector<std::uint64_t> listed_seeds_;
  std::uint64_t digest_ = 0;
  std::vector<std::string> warnings_;
};

}  // namespace sleepysim::sweep
