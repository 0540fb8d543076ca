// The limits that docs/reference/scenario.md states.
#pragma once

namespace sleepysim::limits {

inline constexpr int parties = 100'000;
/// Each actor's guarded stack takes two of the 65,530 memory mappings that Linux allows by default.
inline constexpr int simgrid_parties = 20'000;
inline constexpr int rounds = 10'000;
inline constexpr int ticks_per_round = 1'000'000;
inline constexpr long long nanoseconds_per_round = 100'000'000'000'000;
/// For GST, skew, and a fault's start and end, in nanoseconds or ticks.
inline constexpr long long latest_fault = 1'000'000'000'000'000;
inline constexpr int multicasts_per_turn = 1'000;
inline constexpr int messages = 40'000'000;

}  // namespace sleepysim::limits
