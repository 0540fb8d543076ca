// The Delta that a protocol needs on a platform, and the wall-clock latency that follows.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runner/scenario/scenario.hpp"
#include "sim/chain/chain_statistics.hpp"
#include "sim/check/checks.hpp"
#include "studies/calibrate/quantile.hpp"

namespace sleepysim {

inline constexpr double default_timely_share = 0.99;
inline constexpr int most_sampled_runs = 100'000;

struct CalibrationOptions {
  std::optional<double> margin{};
  /// The share of runs that are to have nothing late, and how many runs to find that Delta from.
  /// With neither, runs are sampled only if the network's delays are random.
  std::optional<double> share{};
  std::optional<int> runs{};
  /// Whether to calibrate for the other transport too, and to try changes.
  bool compares = true;
  /// Processes for the sampled runs. The result does not depend on it.
  int jobs = 1;
  std::function<void(int done, int runs)> progress{};
};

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

/// How a chain gets on in one execution, at the safe Delta.
struct ChainPace {
  std::string run;
  int confirmed = 0;
  ChainStatistics statistics;
  /// Between the confirmations of two blocks that are not empty.
  std::optional<Time> longest_gap{};

  double per_second(std::int64_t count) const {
    const auto duration = static_cast<double>(statistics.duration);
    return duration > 0 ? static_cast<double>(count) * 1e9 / duration : 0;
  }
};

/// The Delta at which a share of the scenario's runs, each with its own seed, has nothing late.
struct Reliability {
  double share = default_timely_share;
  int runs = 0;
  Quantile delta;
  /// Those in which gossip cut a correct party off. That wait is not counted in `delta`.
  int cut_off_runs = 0;
};

struct TransportNeed {
  Time needed = 0;
  Time safe = 0;
  std::optional<Latency> good_case;
};

/// What takes the greatest part of Delta.
enum class Limit {
  distance,
  bandwidth,
  message_size,
  slow_start,
  window,
  loss,
  jitter,
  clock_skew,
  processing,
  hops,
  link_faults,
  /// Nothing that a scenario's settings change, such as the platform's own links.
  other,
};

/// As in "slow-start".
std::string_view name_of(Limit limit);

struct Change {
  /// As in "no loss".
  std::string what;
  /// As `--set` takes them.
  std::vector<std::string> settings;
  Time needed = 0;
};

struct Advice {
  Limit limit = Limit::distance;
  /// The greatest one-way latency between two parties.
  Time longest_route = 0;
  /// What the heaviest execution needs with no change. Every need here is a median over `seeds`.
  Time needed = 0;
  int seeds = 1;
  /// Those that save 2% or more, the best first.
  std::vector<Change> changes{};
};

struct Calibration {
  Scenario scenario;
  std::string platform;
  /// The share that the safe Delta adds to the needed one.
  double margin = 0;
  /// For the scenario's own execution. Empty if no correct party sent anything in it.
  std::optional<Time> least;
  /// For that execution, a good case, and one through the fallback or with a silent leader.
  Time needed = 0;
  Time safe = 0;
  /// The part of `needed` that allows for two clocks being as far apart as they may.
  Time skew_allowance = 0;
  std::optional<Reliability> reliability;
  /// Whether `safe` covers the upper end of that too.
  bool rests_on_seeds = false;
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
  /// For an event-driven protocol that decides once. Empty if nobody then decides.
  std::optional<MeasuredLatency> silent_leader;
  bool tried_silent_leader = false;
  /// For a chain, each of the executions. Its latencies above are its blocks' means.
  std::vector<ChainPace> chain;
  /// The rounds before the fallback starts, and those before the good case's decision. Empty but
  /// for a round protocol that decides once.
  std::optional<PrefixNeed> fast_path;
  std::optional<PrefixNeed> until_decision;

  /// One is the scenario's own. All from here to `advice` need CalibrationOptions::compares.
  std::optional<TransportNeed> ideal, tcp;
  /// With every message meeting a cold connection. Empty if `tcp` is that, or rests on seeds.
  std::optional<TransportNeed> cold_tcp;
  std::optional<Advice> advice;

  /// A property that the scenario's own execution violates.
  std::optional<std::string> violation;
  std::vector<std::string> warnings;

  /// The first round with the longest delay.
  const RoundNeed& heaviest_round() const;
};

/// Covers the model's error and the greatest jitter.
double default_margin(const NetworkSpec& network);

/// Ignores the scenario's Delta, and takes `route` unless it names `flow`. Throws InputError.
Calibration calibrate(Scenario scenario, const CalibrationOptions& options = {});

/// The quickest good case first, then the quickest fallback.
void rank_calibrations(std::vector<Calibration>& calibrations);

}  // namespace sleepysim
