// What a queue at a router does to TCP, beyond the wait in it.
#pragma once

#include <span>

#include "sim/network/fluid/flow.hpp"
#include "sim/network/fluid/fluid_queue.hpp"

namespace sleepysim {

/// A router holds this much of a queue, and drops the rest.
inline constexpr double router_buffer_seconds = 0.1;

/// `inflows` have been served at one link. They hold `copies`, and name their places in `flows`.
void add_congestion_delays(std::span<Inflow> inflows, std::span<const Flow> flows, double copies);

}  // namespace sleepysim
