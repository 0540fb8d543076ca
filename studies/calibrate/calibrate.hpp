// The Delta that a protocol needs on a platform, and the wall-clock latency that follows.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "runner/scenario/scenario.hpp"
#include "sim/check/checks.hpp"

namespace sleepysim {

/// A round in which correct parties sent something.
struct RoundNeed {
  Round round = 0;
  Slowest slowest;
  /// The sites of the slowest message's sender and recipient.
  std::string from;
  std::string to;
  std::vector<std::string> kinds;
  std::uint64_t bytes = 0;
  bool in_fallback = false;
};

/// At the safe Delta.
struct MeasuredLatency {
  Latency latency;
  /// The execution that was measured, as in "a run with a silent leader".
  std::string run;
};

/// What a protocol's first rounds would need if there were no others.
struct PrefixNeed {
  Round rounds = 0;
  Time needed = 0;
  Time safe = 0;
};

struct Calibration {
  Scenario scenario;
  std::string platform;
  /// The share that the safe Delta adds to the needed one.
  double margin = 0;
  /// For the scenario's own execution. Empty if no correct party sent anything in it.
  std::optional<Time> least;
  /// For that execution, a good case, and one through the fallback.
  Time needed = 0;
  Time safe = 0;
  /// The execution that needs the most, and its rounds.
  std::string heaviest_run;
  std::vector<RoundNeed> rounds;

  /// Of the scenario's own execution, at the safe Delta.
  std::optional<Latency> latency;
  bool nobody_decided = false;
  std::optional<MeasuredLatency> good_case;
  /// Empty if the protocol has no fallback, or no execution that was tried reached it.
  std::optional<MeasuredLatency> fallback;
  bool has_fallback = false;
  /// The rounds before the fallback starts, and those before the good case's decision.
  PrefixNeed fast_path;
  PrefixNeed until_decision;

  /// A property that the scenario's own execution violates.
  std::optional<std::string> violation;
  std::vector<std::string> warnings;

  /// The first round with the longest delay.
  const RoundNeed& heaviest_round() const;
};

/// Covers the model's error and the greatest jitter.
double default_margin(const NetworkSpec& network);

/// Ignores the scenario's Delta, and takes `route` unless it names `flow`. Throws InputError.
Calibration calibrate(Scenario scenario, std::optional<double> margin = std::nullopt);
/// In nanoseconds, with the default margin.
Time safe_delta(const Scenario& scenario);

/// The quickest good case first, then the quickest fallback.
void rank_calibrations(std::vector<Calibration>& calibrations);

}  // namespace sleepysim
