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

/// Each of them counts every other's messages.
inline constexpr int event_driven_parties = 4'000;
/// Turns that one party causes itself at one instant, and its timers in a round with no message.
inline constexpr int own_turns = 10'000;
inline constexpr int messages_under_way = 2'000'000;
inline constexpr int event_bytes = 1'000'000'000;
inline constexpr int event_messages = 5'000'000;
inline constexpr int rounds_before_gst = 100'000;

inline constexpr int slots = 100'000;
inline constexpr int chain_rounds = 2'000'000;
inline constexpr int scripted_blocks = 1'000;
inline constexpr int blocks_per_proposer_and_slot = 1'000;

}  // namespace sleepysim::limits
