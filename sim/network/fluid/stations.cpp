#include "sim/network/fluid/stations.hpp"

#include <algorithm>

namespace sleepysim {

Stations::Stations(const Deployment& deployment)
    : deployment_(deployment),
      stations_(stations_of(deployment)),
      station_of_(station_of_each_party(stations_)),
      paths_(stations_.size()) {}

std::span<const StationPath> Stations::paths_from(int station) {
  std::vector<StationPath>& paths = paths_[station];
  if (paths.empty()) {
    paths.reserve(stations_.size());
    for (int to = 0; to < count(); ++to) paths.push_back(trace(station, to));
  }
  return paths;
}

StationPath Stations::trace(int from, int to) {
  const Topology& topology = *deployment_.topology;
  const SiteId source = stations_[from].site;
  const SiteId target = stations_[to].site;
  StationPath path{.to = to,
                   .latency_seconds = party_latency_seconds(topology, source, target),
                   .forwarding_seconds_per_byte = stations_[to].downlink_seconds_per_byte};
  if (deployment_.tcp) path.tcp = tcp_path(deployment_, source, target);

  const std::vector<Link>& links = topology.links();
  const std::vector<LinkId> route = topology.route(source, target);
  path.hops.reserve(route.size());
  double latency = topology.sites()[source].access_latency_seconds;
  for (const LinkId id : route) {
    const Link& link = links[id];
    const double seconds_per_byte = link.bytes_per_second ? 1 / *link.bytes_per_second : 0;
    if (link.bytes_per_second && link.shared) {
      const auto [entry, is_new] =
          number_of_link_.try_emplace(id, static_cast<int>(shared_links_.size()));
      if (is_new) shared_links_.push_back(id);
      path.hops.push_back({entry->second, latency});
    } else {
      path.unshared_seconds_per_byte = std::max(path.unshared_seconds_per_byte, seconds_per_byte);
    }
    path.forwarding_seconds_per_byte += seconds_per_byte;
    if (deployment_.tcp) path.jitter_seconds += link.jitter_seconds;
    latency += link.latency_seconds;
  }
  return path;
}

}  // namespace sleepysim
