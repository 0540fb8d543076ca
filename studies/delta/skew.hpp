// How far clocks may be off before a protocol's results change.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runner/run.hpp"

namespace sleepysim {

/// Every figure is in percent of Delta. A skew of s has each clock off by up to s, either way.
struct SkewRow {
  /// What every correct message takes.
  int delay = 0;
  /// With delay + 2 skew <= Delta, nothing can be late.
  int guaranteed = 0;
  /// The greatest skew tried up to which, in every run: nothing was late; no property failed; and
  /// neither agreement, validity nor a log's safety did.
  int timely = 0, sound = 0, safe = 0;
};

struct SkewTolerance {
  /// Clocks must be less than a round apart.
  static constexpr int greatest_skew = 49;

  /// Those that were tried. They break nothing at Delta = 1.
  int scenarios = 0;
  int runs = 0;
  std::vector<SkewRow> rows;
  /// A run that fails within the guarantee.
  struct Failure {
    Scenario reference, skewed;
    std::string story;
  };
  std::optional<Failure> failure;
};

/// Each scenario is one of `delta::at_delta_one`, within the protocol's claims and with no
/// violation.
SkewTolerance measure_skew_tolerance(const std::vector<Scenario>& scenarios);

}  // namespace sleepysim
