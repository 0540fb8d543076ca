// When a sender's copies leave it.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "sim/network/fluid/flow.hpp"
#include "sim/network/fluid/fluid_queue.hpp"

namespace sleepysim {

/// What a party's uplink has yet to send.
class UplinkBacklog {
 public:
  double seconds(Time now) const;
  /// For a copy that takes `own_seconds`, and may pass much larger ones.
  double seconds_ahead_of(Time now, double own_seconds) const;
  /// `ready` is in seconds after `now`.
  void add(Time now, double ready, double work, double copies);

 private:
  Time free_at_ = 0;
  double seconds_per_copy_ = 0;
};

/// Each call takes all the flows of one sender, and sets their `begin` and `end`.
class UplinkSharing {
 public:
  /// The ideal transport, as under `flow`: a copy travels first, and then shares the uplink in
  /// inverse proportion to its latency.
  void by_latency(std::span<Flow> flows, double seconds_per_byte);
  /// TCP: the connections share the uplink evenly, as far as their windows let them.
  void fairly(std::span<Flow> flows, double seconds_per_byte);

 private:
  void wait_for_windows(std::span<Flow> flows, double seconds_per_byte);

  std::vector<std::pair<double, Flow*>> order_;
  std::vector<std::pair<double, Flow*>> sending_;
  std::vector<Inflow> inflows_;
  FluidQueue queue_;
};

}  // namespace sleepysim
