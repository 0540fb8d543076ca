// How an execution's multicasts spread by gossip.
#pragma once

#include <cstdint>
#include <optional>

#include "sleepysim/basics.hpp"

namespace sleepysim {

/// From a message's sending until half, 90% and all of the parties that were then awake and correct
/// had it.
struct Reach {
  Time half = 0;
  Time most = 0;
  Time all = 0;
};

struct GossipedMessage {
  PartyId sender = 0;
  Time sent = 0;
  std::uint64_t bytes = 0;
  Reach reach{};
  int most_hops = 0;
};

/// The overlay had no path of awake correct parties from a sender to an awake correct party.
struct CutOff {
  std::uint64_t messages = 0;
  /// One for each such message and party.
  std::uint64_t deliveries = 0;
  /// Those that missed a message which most got, or whose own message most missed.
  PartySet parties{};
  /// The first case.
  PartyId sender = 0;
  PartyId recipient = 0;
  Time sent = 0;
};

struct GossipStatistics {
  /// The most neighbours that a party has.
  int degree = 0;
  std::uint64_t messages = 0;
  /// What went from neighbour to neighbour. A duplicate is a copy for a party that got the message
  /// sooner from another.
  std::uint64_t copies = 0;
  std::uint64_t duplicates = 0;
  double bytes = 0;
  /// Of the copies that were no duplicates.
  double mean_hops = 0;
  int most_hops = 0;
  /// Over the messages, for each of the three times by itself.
  Reach median;
  Reach longest;
  /// The first of the greatest size. Empty if there was no message.
  std::optional<GossipedMessage> largest;
  std::optional<CutOff> cut_off;
};

}  // namespace sleepysim
