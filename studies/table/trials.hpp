// Runs a protocol against every strategy and every schedule of its participation model.
#pragma once

#include <optional>
#include <string>

#include "runner/scenario/scenario.hpp"

namespace sleepysim {

struct TrialPlan {
  /// Gives the protocol, rho and the seed.
  Scenario base;
  /// Every second one aims at the good case. Each has as many corrupt parties as rho allows.
  int runs = 0;
  bool stop_at_violation = false;
};

struct BrokenRun {
  /// The adversary, "search" or "lower-bound".
  std::string by;
  int parties = 0;
  std::string story;
};

struct Trials {
  /// Only bounded executions within the model count, here and below.
  int runs = 0;
  int good_cases = 0;
  /// The greatest good-case latency, of the parties that the protocol makes its claim for.
  std::optional<Round> latency;
  /// The same, of all parties.
  std::optional<Round> latency_with_sleepers;
  double highest_corrupt_share = 0;
  /// The first run that violated a property.
  std::optional<BrokenRun> broken;
};

Trials run_trials(const TrialPlan& plan);

}  // namespace sleepysim
