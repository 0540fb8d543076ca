// A network as the models see it: sites, one-way links, routes, and where the parties sit.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace sleepysim {

using SiteId = int;
using LinkId = int;

struct Coordinates {
  double latitude = 0;
  double longitude = 0;
};

struct Site {
  std::string name;
  std::optional<Coordinates> coordinates{};
  /// Its share of the parties under weighted placement.
  double weight = 1;
  /// Each party's access link here. Without a bandwidth, the scenario's applies.
  std::optional<double> access_bytes_per_second{};
  double access_latency_seconds = 0;
  /// Set where a party's downlink differs from its uplink, which the bandwidth above is then.
  std::optional<double> downlink_bytes_per_second{};
};

/// Everything routed over a link shares its bandwidth. A full-duplex cable is two links.
struct Link {
  std::string name;
  double latency_seconds = 0;
  /// Empty where the platform gives none: then it never limits.
  std::optional<double> bytes_per_second{};
  /// False for SimGrid's FATPIPE, which gives each communication its whole bandwidth.
  bool shared = true;
  /// The chance that it drops a packet. Like the jitter, it applies under TCP only.
  double loss = 0;
  /// Its latency grows by a seeded amount of at most this.
  double jitter_seconds = 0;
};

class Topology {
 public:
  virtual ~Topology() = default;
  virtual const std::vector<Site>& sites() const = 0;
  virtual const std::vector<Link>& links() const = 0;
  /// Every pair has a route. From a site to itself it may be empty.
  virtual std::vector<LinkId> route(SiteId from, SiteId to) const = 0;
  /// The sum of the route's latencies, in constant time.
  virtual double latency_seconds(SiteId from, SiteId to) const = 0;
};

/// The window that a message finds on its connection: always the initial one (`cold`), always an
/// open one (`warm`), or open until the connection idles for longer than its retransmission timer.
enum class Connections { cold, warm, idle };

struct TcpSettings {
  Connections connections = Connections::idle;
  /// The chance that a packet is dropped between two parties, besides what the links drop.
  double loss = 0;
  /// The most that a connection has under way.
  std::uint64_t window_bytes = 16U << 20U;
};

struct LinkFaults;

struct Deployment {
  /// The same object for the same platform within a process, so it can key a cache.
  std::shared_ptr<const Topology> topology;
  /// Indexed by party.
  std::vector<SiteId> site_of;
  /// Each way, at sites that state none.
  double access_bytes_per_second = 125e6;
  /// Latencies grow by a seeded share of at most this.
  double jitter = 0;
  std::uint64_t seed = 0;
  /// Set where a party's downlink differs from its uplink, which the bandwidth above is then.
  std::optional<double> downlink_bytes_per_second{};
  /// Empty for the ideal transport.
  std::optional<TcpSettings> tcp{};
  /// Set for gossip: how many neighbours a party has.
  std::optional<int> gossip_degree{};
  /// Null for none.
  std::shared_ptr<const LinkFaults> link_faults{};
  /// Whether bursts overlap as a rule, as when parties answer events, and not only when late.
  bool overlapping_bursts = false;
};

}  // namespace sleepysim
