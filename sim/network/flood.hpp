// What gossip keeps of a message, and of a burst of them.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <memory>
#include <vector>

#include "sim/network/gossip_tally.hpp"
#include "sim/network/network.hpp"

namespace sleepysim {

/// A delay in 16 bits, which keep its order to a part in 1,000. A round's exact times would outgrow
/// the processor's cache, and most copies need only be told that another is sooner.
using RoughDelay = std::uint16_t;
inline constexpr RoughDelay arrived_already = 0;
inline constexpr RoughDelay nothing_under_way = UINT16_MAX;

/// The exponent and the first ten bits of the fraction.
inline RoughDelay rough_delay(Time delay) {
  const auto bits = std::bit_cast<std::uint64_t>(static_cast<double>(delay));
  return static_cast<RoughDelay>((bits - std::bit_cast<std::uint64_t>(0.5)) >> 42U);
}

struct GossipBurst;

/// One message on its way.
struct Flood {
  GossipBurst* burst = nullptr;
  int index = 0;
  Time verifying = 0;
  /// For each party, or each of `addressed`. `never` until it is certain.
  std::vector<Time> times{};
  /// For each party, of the soonest copy so far. Empty unless a multicast is spreading.
  std::vector<RoughDelay> soonest{};
  /// How many of the times are still to come, the sender's signing among them.
  int expected = 1;
  /// Set once no copy is under way, and the parties without one have been given their times.
  bool died_out = false;
  /// When the parties that were cut off get it, which is after all the others.
  Time fetched = never;
  Spread spread{};
  /// Ascending. Empty for a multicast.
  std::vector<PartyId> addressed{};

  std::size_t slot_of(PartyId party) const {
    if (addressed.empty()) return party;
    return std::ranges::lower_bound(addressed, party) - addressed.begin();
  }
};

struct GossipBurst {
  int number = 0;
  Time start = 0;
  /// The parties that were awake and correct then.
  std::shared_ptr<const PartySet> audience;
  std::vector<Flood> floods;
  std::size_t open_floods = 0;
  bool forgotten = false;
  /// Its link is that of the longest hop.
  Slowest slowest{.delay = 1};
  double longest_hop_seconds = 0;
  Slowest slowest_cut_off;
};

}  // namespace sleepysim
