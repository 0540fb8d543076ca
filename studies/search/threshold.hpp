// The least rho at which the search breaks a protocol that is tuned to that rho.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "studies/search/search.hpp"

namespace sleepysim {

inline constexpr int max_threshold_parties = 100;
inline constexpr int default_threshold_parties = 21;
inline constexpr std::uint64_t default_threshold_executions = 30'000;

/// With N parties, nothing changes between two neighbouring fractions whose denominators are at
/// most N. So one rho stands for the whole gap above a fraction.
struct RhoStep {
  int numerator = 0;
  int denominator = 1;
  /// A short decimal in that gap.
  Rho rho{1, 1};

  std::string fraction() const;
};

struct ThresholdRow {
  int parties = 0;
  /// The least that was broken with at most that many parties.
  std::optional<RhoStep> broken;
  /// The step below, which withstood enough executions at this size to tell.
  std::optional<RhoStep> withstood;
  std::uint64_t executions = 0;
};

struct ThresholdResult {
  std::vector<ThresholdRow> rows;
  std::optional<RhoStep> least;
  /// At `least`. Where the search finds one, it contradicts a decision of the good-case round.
  std::optional<Witness> witness;
  std::uint64_t executions = 0;
  /// Ctrl-C or the time limit came before the last size was done.
  bool interrupted = false;
  double seconds = 0;
  SearchScope scope{};

  /// Violated only within the claimed resilience. Inconclusive unless some rho that allows a
  /// corrupt party withstood the search.
  StudyVerdict verdict() const;
};

/// Tries each size up to the scenario's number of parties, and ignores its rho. The budget of
/// executions is for each size and rho, and that of seconds for the whole.
ThresholdResult find_threshold(const Scenario& target, const SearchOptions& options);

}  // namespace sleepysim
