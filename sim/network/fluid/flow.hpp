// What the parts of the fluid model pass to each other.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "sim/network/tcp_connection.hpp"

namespace sleepysim {

/// From a party at one station to a party at another, or at the same.
struct StationPath {
  struct Hop {
    /// A link whose bandwidth is limited and shared, as FluidLinks numbers them.
    int link = 0;
    double latency_before = 0;
  };

  int to = 0;
  double latency_seconds = 0;
  double jitter_seconds = 0;
  /// On the slowest link that gives each message its whole bandwidth.
  double unshared_seconds_per_byte = 0;
  /// Summed over the links after the uplink, each of which takes a packet whole before it sends it.
  double forwarding_seconds_per_byte = 0;
  TcpPath tcp;
  std::vector<Hop> hops;
};

/// Equal copies that take one path at one time. Times are seconds since the burst's start.
struct Flow {
  static constexpr PartyId whole_station = -1;

  const StationPath* path = nullptr;
  PartyId recipient = whole_station;
  /// Of one copy, without headers and with them.
  std::uint64_t bytes = 0;
  double wire_bytes = 0;
  /// How many copies leave one sender, cross the path, and reach one recipient.
  double copies_sent = 1;
  double copies = 1;
  double copies_received = 1;
  /// With this burst's jitter.
  double latency = 0;
  TcpTransfer transfer{};
  /// The connection delivers nothing new before this, as earlier messages are ahead.
  double not_before = 0;

  /// When its sender is ready, and between which instants the bytes leave the uplink.
  double ready = 0;
  double begin = 0;
  double end = 0;
  /// In the queues after the uplink.
  double wait = 0;

  /// How much of a copy that many segments are.
  double share_of(double segments) const {
    const auto all = static_cast<double>(tcp_segments(bytes));
    return segments < all ? segments / all : 1;
  }
  double arrival() const { return std::max(end + latency + wait, not_before); }
};

/// A copy is held up by others' bytes for at most this many times its own size each, so a small
/// message passes a much larger one, as it would on a link that is shared fairly.
inline constexpr double overtaking_ratio = 4;

}  // namespace sleepysim
