// The row of a sweep's CSV for one run. See docs/guides/sweeps.md.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "studies/sweep/grid.hpp"

namespace sleepysim::sweep {

/// The last cell of every row, as in "v1-n200-5f3a9c0e71b2d846": format, runs and digest.
std::string stamp_of(const Grid& grid);

struct Stamp {
  std::int64_t version = 0;
  RunId runs = 0;
};

std::optional<Stamp> parse_stamp(std::string_view cell);

/// By column.
using RowCells = std::map<std::string, std::string>;

// Stored files must resume, so what had no column in them is counted from the `note`.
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
  explicit RowMaker(const Grid& grid);

  std::string header() const;
  /// Runs it. An exception becomes a failed row.
  FinishedRun run(RunId run);
  std::string failed(RunId run, const std::string& reason);

 private:
  const Scenario& scenario_for(RunId run);
  std::string row(RunId run, RowCells cells);

  const Grid& grid_;
  std::string stamp_;
  std::vector<std::string> columns_after_axes_;
  RunId point_ = -1;
  Scenario scenario_;
};

}  // namespace sleepysim::sweep
