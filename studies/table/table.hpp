// The paper's two tables, beside what is measured now. See docs/research/lower-bounds.md.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "studies/lower_bound/lower_bound.hpp"
#include "studies/table/claims.hpp"
#include "studies/table/growing_corruption.hpp"
#include "studies/table/trials.hpp"

namespace sleepysim {

/// The work spent on each protocol, under its threshold and again over it.
struct TableEffort {
  int trials = 0;
  std::uint64_t searched = 0;
  int delta_scenarios = 0;
};

inline constexpr TableEffort low_table_effort{32, 500, 2};
inline constexpr TableEffort normal_table_effort{720, 20'000, 12};
inline constexpr TableEffort high_table_effort{10'240, 500'000, 200};

struct TableOptions {
  TableEffort effort = normal_table_effort;
  std::uint64_t seed = 0;
  int jobs = 1;
  /// Told each protocol's name as its turn comes.
  std::function<void(const std::string&)> progress{};
};

/// A protocol, measured within one participation model.
struct ProtocolEvidence {
  /// At its own resilience.
  Trials trials;
  std::uint64_t searched = 0;
  std::optional<BrokenRun> broken_under;
  /// Tuned to the first multiple of 0.01 above its resilience.
  Rho rho_over{1, 2};
  std::optional<BrokenRun> broken_over;
  bool delta_holds = false;
};

/// A measurement that goes against this project's own claims.
enum class RowFailure { broken, no_latency, other_latency, delta_check, proof };

struct MeasuredRow {
  TableClaim claim;
  const ProtocolInfo* protocol = nullptr;
  ProtocolEvidence evidence;
  std::optional<LowerBoundResult> proof{};

  /// Every step holds, the last being that agreement breaks.
  bool proof_holds() const { return proof && proof->fits() && proof->failed_step() == nullptr; }
  /// No protocol passes this rho: by the row's lower bound, or else by the result that it cites.
  std::optional<double> impossible_above() const;
  /// The protocol's resilience meets that limit, and no measurement goes against either.
  bool is_tight() const;
  std::vector<RowFailure> failures() const;
};

struct MeasuredTables {
  std::vector<MeasuredRow> first;
  std::vector<MeasuredRow> second;
  /// How the paper's `ba2` fails with one corrupt party of five and nobody asleep.
  std::optional<std::string> ba2_violation;
  /// One for each protocol and model of the first table. No protocol claims this, so none can fail.
  std::vector<CorruptionRow> corruption{};

  StudyVerdict verdict() const;
};

/// Call it from the main thread, since parts of it run on SimGrid.
std::vector<MeasuredRow> measure_rows(const std::vector<TableClaim>& claims,
                                      const TableOptions& options);
MeasuredTables measure_tables(const TableOptions& options = {});

}  // namespace sleepysim
