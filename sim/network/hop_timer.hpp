// Times copies from party to party one at a time, in the order in which they are sent.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "sim/network/link_faults.hpp"
#include "sim/network/tcp_connection.hpp"

namespace sleepysim {

/// Every link is a first-come, first-served queue. A copy joins all the queues of its route as it
/// is sent, and travels once the last has served it. Copies sent together share the uplink evenly.
class HopTimer {
 public:
  /// One way, from the party that holds it.
  struct Connection {
    PartyId to = 0;
    int path = 0;
    TcpConnection tcp{};
  };

  /// One message, as a party sends it to several others.
  struct Sending {
    PartyId from = 0;
    int copies = 0;
    std::uint64_t bytes = 0;
    /// Fixes the jitter and the losses.
    std::uint64_t seed = 0;
  };

  /// `deployment` must outlive it.
  explicit HopTimer(const Deployment& deployment);

  Connection connect(PartyId from, PartyId to);
  /// Counts time from `now` on, so that a delay is rounded alike however late the run's clock is.
  void restart_clock(Time now);

  /// Loads the uplink. `send_copy` must follow for each of the copies.
  void start(Time now, const Sending& sending);
  /// The copy's delay in seconds.
  double send_copy(Connection& connection) {
    const Path& path = paths_[connection.path];
    // Copies, since the compiler must assume that a write to a queue changes the members.
    const double now = now_seconds_;
    const double bytes = wire_bytes_;
    double served = std::max(uplink_served_, downlinks_[connection.to].serve(now, bytes));
    for (const int link : std::span(hops_).subspan(path.first_hop, path.hop_count)) {
      served = std::max(served, shared_[link].serve(now, bytes));
    }
    double seconds = std::max(served - now, bytes * path.unshared_seconds_per_byte);
    if (!path.changing.empty()) seconds = std::max(seconds, serve_changing(path));
    if (deployment_.tcp) seconds = over_tcp(connection, path, seconds);
    const double jitter = path.jitter_seconds > 0 ? path.jitter_seconds * random_.unit() : 0;
    return seconds + path.latency_seconds + jitter;
  }
  /// The link with the greatest latency plus queue on the way of the copy that was just sent.
  std::string main_link(const Connection& connection) const;

 private:
  struct Queue {
    double seconds_per_byte = 0;
    double free_at = 0;

    double serve(double now, double bytes) {
      return free_at = std::max(free_at, now) + bytes * seconds_per_byte;
    }
  };

  /// A link whose bandwidth a fault changes.
  struct ChangingLink {
    const std::vector<BandwidthStep>* steps = nullptr;
    bool shared = true;
    double free_at = 0;
  };

  struct Path {
    SiteId from = 0;
    SiteId to = 0;
    std::uint32_t first_hop = 0;
    std::uint32_t hop_count = 0;
    double latency_seconds = 0;
    /// The most that jitter adds.
    double jitter_seconds = 0;
    double unshared_seconds_per_byte = 0;
    TcpPath tcp{};
    /// Indexes into `changing_`.
    std::vector<int> changing{};
  };

  Path find_path(SiteId from, SiteId to);
  void add_link(Path& path, LinkId id);
  void reroute(Time now);
  double serve_changing(const Path& path);
  double over_tcp(Connection& connection, const Path& path, double wire_seconds);
  double seconds_queued(LinkId id) const;

  /// With the topology as the faults now leave it.
  Deployment deployment_;
  const Deployment& usual_;
  Time next_change_ = 0;

  std::vector<Queue> uplinks_;
  std::vector<Queue> downlinks_;
  std::vector<Queue> shared_;
  std::vector<ChangingLink> changing_;
  /// A link's index in `shared_` or in `changing_`.
  std::unordered_map<LinkId, int> index_of_link_;
  std::vector<Path> paths_;
  std::unordered_map<std::int64_t, int> path_of_sites_;
  /// Indexes into `shared_`.
  std::vector<int> hops_;

  /// Seconds are counted from here.
  Time origin_ = 0;
  Time now_ = 0;
  double now_seconds_ = 0;
  Sending sending_;
  double wire_bytes_ = 0;
  double uplink_served_ = 0;
  Random random_{0};
};

}  // namespace sleepysim
