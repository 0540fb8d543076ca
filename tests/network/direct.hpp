// A direct `route` network that tests hand bursts to, with times in milliseconds.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "platforms/topology/topologies.hpp"
#include "sim/network/direct_network.hpp"
#include "sim/simgrid/simgrid_platform.hpp"

namespace sleepysim::testing {

/// Each party has its own latency to one router.
inline Deployment star_of(const std::vector<double>& latencies_ms, double megabits) {
  platforms::Matrix star;
  Deployment deployment;
  for (const double latency : latencies_ms) {
    deployment.site_of.push_back(static_cast<SiteId>(star.sites.size()));
    star.sites.push_back({.name = "site", .access_latency_seconds = latency / 1e3});
  }
  star.latencies.resize(star.sites.size() * star.sites.size());
  deployment.topology = platforms::make_topology(star);
  deployment.access_bytes_per_second = megabits * 125e3;
  return deployment;
}

/// Two sites 40 ms apart, with access links of 10 Gbps.
inline Deployment two_ends(std::vector<SiteId> site_of, double link_megabits,
                           platforms::LinkQuality quality = {}) {
  const platforms::Graph graph{
      {{"a"}, {"b"}}, 2, {{0, 1, 40'000'000, link_megabits * 125e3, false, quality}}};
  return {platforms::make_topology(graph), std::move(site_of), 1.25e9};
}

inline Transmission to_parties(PartyId sender, std::uint64_t bytes, PartySet recipients) {
  return {sender, {bytes}, std::make_shared<PartySet>(std::move(recipients))};
}

inline std::vector<Transmission> from_everyone(int parties, std::uint64_t bytes) {
  std::vector<Transmission> burst;
  burst.reserve(parties);
  for (PartyId sender = 0; sender < parties; ++sender) burst.push_back({sender, {bytes}});
  return burst;
}

class Direct {
 public:
  explicit Direct(Deployment deployment)
      : deployment_(std::move(deployment)),
        network_(make_direct_network(deployment_, SimGridPlatform(deployment_).site_routes())) {}

  /// Returns the slowest delay.
  double send(double at_ms, const std::vector<Transmission>& burst) {
    start_ = static_cast<Time>(at_ms * 1e6);
    network_->transmit(start_, burst);
    ++burst_;
    return static_cast<double>(slowest().delay) / 1e6;
  }
  /// These are about the latest burst.
  Slowest slowest() const { return network_->slowest(burst_).value_or(Slowest{}); }
  Time nanoseconds(int index, PartyId recipient) const {
    return network_->arrival(burst_, index, recipient) - start_;
  }
  double delay(int index, PartyId recipient) const {
    return static_cast<double>(nanoseconds(index, recipient)) / 1e6;
  }
  Network& network() { return *network_; }

 private:
  Deployment deployment_;
  std::unique_ptr<Network> network_;
  int burst_ = -1;
  Time start_ = 0;
};

}  // namespace sleepysim::testing
