// The columns of a sweep's CSV, and the row for one run. See docs/guides/sweeps.md.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "studies/sweep/grid.hpp"

namespace sleepysim::sweep {

inline constexpr std::array summarized_columns{
    "latency_rounds", "latency_seconds", "latency_ticks",    "delta_seconds",
    "deliveries",     "bytes",           "bytes_to_decision"};

/// The last cell of every row, as in "v1-n200-5f3a9c0e71b2d846": format, runs and digest.
std::string stamp_of(const Grid& grid);

struct Stamp {
  std::int64_t version = 0;
  RunId runs = 0;
};

std::optional<Stamp> parse_stamp(std::string_view cell);

/// By column.
using RowCells = std::map<std::string_view, std::string>;

// The columns are fixed, so that stored files resume. What has none is counted from the `note`.
/// Starts that of a run whose corruption goes beyond the protocol's claim.
inline constexpr std::string_view beyond_claim_note = "beyond the claim";
/// Ends that of a run that violates nothing, and has no decision to show for it.
inline constexpr std::string_view nobody_decided_note = "nobody decided";

struct FinishedRun {
  std::string row;
  std::vector<std::string> warnings{};
};

/// Each line that it makes ends in a newline.
class RowMaker {
 public:
  explicit RowMaker(const Grid& grid) : grid_(grid), stamp_(stamp_of(grid)) {}

  std::string header() const;
  /// Runs it. An exception becomes a failed row.
  FinishedRun run(RunId run);
  std::string failed(RunId run, const std::string& reason);

 private:
  const Scenario& scenario_for(RunId run);
  std::vector<std::string_view> columns_after_axes() const;
  std::string row(RunId run, RowCells cells);

  const Grid& grid_;
  std::string stamp_;
  RunId point_ = -1;
  Scenario scenario_;
};

}  // namespace sleepysim::sweep
