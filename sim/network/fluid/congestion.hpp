// What a queue at a router does to TCP, beyond the wait in it.
#pragma once

#include <limits>

#include "sim/network/fluid/flow.hpp"
#include "sim/network/fluid/fluid_queue.hpp"

namespace sleepysim {

/// A router holds this much of a queue, and drops the rest.
inline constexpr double router_buffer_seconds = 0.1;

/// For one burst at one link. Add every flow first.
class Congestion {
 public:
  void add(const Flow& flow, const Inflow& inflow);
  /// The least wait of a flow in slow start: its last flight leaves only when the one before it has
  /// been through the queue, and has been answered.
  double wait_for_answers(const Flow& flow, const Inflow& inflow) const;
  /// What dropped segments add to a flow that waits that long in a queue of that many copies.
  double repair_seconds(const Flow& flow, double wait, double copies) const;

 private:
  double first_arrival_ = std::numeric_limits<double>::infinity();
  double work_in_first_flights_ = 0;
  double work_before_last_flights_ = 0;
};

}  // namespace sleepysim
