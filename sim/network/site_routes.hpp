// The routes between the sites where parties sit, in the form that `route` sweeps over.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sim/network/topology.hpp"
#include "sleepysim/basics.hpp"

namespace sleepysim {

/// A *station* is a site with parties, numbered by its place in `sites`.
struct SiteRoutes {
  struct Path {
    int from = 0;
    int to = 0;
    /// Both access links included.
    double latency_seconds = 0;
    /// On the slowest link that gives each message its whole bandwidth.
    double unshared_seconds_per_byte = 0;
    std::uint32_t first_hop = 0;
    std::uint32_t hop_count = 0;
  };

  /// Ascending.
  std::vector<SiteId> sites;
  /// One for each ordered pair of stations, by latency.
  std::vector<Path> paths;
  /// The links on those paths whose bandwidth is limited and shared.
  std::vector<LinkId> shared_links;
  /// Indexes into `shared_links`.
  std::vector<int> hops;

  std::span<const int> hops_of(const Path& path) const {
    return std::span(hops).subspan(path.first_hop, path.hop_count);
  }
};

struct Station {
  SiteId site = 0;
  std::vector<PartyId> parties;
  double uplink_seconds_per_byte = 0;
  double downlink_seconds_per_byte = 0;
};

std::vector<Station> stations_of(const Deployment& deployment);
std::vector<int> station_of_each_party(const std::vector<Station>& stations);

/// The sites with parties, ascending.
std::vector<SiteId> occupied_sites(const Deployment& deployment);

double access_bytes_per_second(const Deployment& deployment, SiteId site);
double downlink_bytes_per_second(const Deployment& deployment, SiteId site);

/// From a party at one site to another party, access links included.
double party_latency_seconds(const Topology& topology, SiteId from, SiteId to);

/// The most that the links' own jitter adds between two sites. It applies under TCP only.
double link_jitter_seconds(const Topology& topology, SiteId from, SiteId to);

/// What jitter multiplies the latency between two sites by, in one burst.
double jitter_factor(const Deployment& deployment, int burst, SiteId from, SiteId to);

}  // namespace sleepysim
