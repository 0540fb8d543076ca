#include "sim/network/site_routes.hpp"

#include <algorithm>

namespace sleepysim {

std::vector<SiteId> occupied_sites(const Deployment& deployment) {
  std::vector<bool> occupied(deployment.topology->sites().size());
  for (const SiteId site : deployment.site_of) occupied[site] = true;
  std::vector<SiteId> sites;
  for (SiteId site = 0; site < static_cast<SiteId>(occupied.size()); ++site) {
    if (occupied[site]) sites.push_back(site);
  }
  return sites;
}

std::vector<Station> stations_of(const Deployment& deployment) {
  const std::vector<SiteId> sites = occupied_sites(deployment);
  std::vector<Station> stations;
  stations.reserve(sites.size());
  for (const SiteId site : sites) {
    stations.push_back({site,
                        {},
                        1 / access_bytes_per_second(deployment, site),
                        1 / downlink_bytes_per_second(deployment, site)});
  }
  for (PartyId party = 0; party < std::ssize(deployment.site_of); ++party) {
    const auto station = std::ranges::lower_bound(sites, deployment.site_of[party]) - sites.begin();
    stations[station].parties.push_back(party);
  }
  return stations;
}

std::vector<int> station_of_each_party(const std::vector<Station>& stations) {
  std::size_t parties = 0;
  for (const Station& station : stations) parties += station.parties.size();
  std::vector<int> station_of(parties);
  for (int station = 0; station < std::ssize(stations); ++station) {
    for (const PartyId party : stations[station].parties) station_of[party] = station;
  }
  return station_of;
}

double access_bytes_per_second(const Deployment& deployment, SiteId site) {
  return deployment.topology->sites()[site].access_bytes_per_second.value_or(
      deployment.access_bytes_per_second);
}

double downlink_bytes_per_second(const Deployment& deployment, SiteId site) {
  const Site& own = deployment.topology->sites()[site];
  return own.downlink_bytes_per_second.value_or(own.access_bytes_per_second.value_or(
      deployment.downlink_bytes_per_second.value_or(deployment.access_bytes_per_second)));
}

double party_latency_seconds(const Topology& topology, SiteId from, SiteId to) {
  const std::vector<Site>& sites = topology.sites();
  return sites[from].access_latency_seconds + topology.latency_seconds(from, to) +
         sites[to].access_latency_seconds;
}

double link_jitter_seconds(const Topology& topology, SiteId from, SiteId to) {
  double seconds = 0;
  for (const LinkId link : topology.route(from, to))
    seconds += topology.links()[link].jitter_seconds;
  return seconds;
}

double jitter_factor(const Deployment& deployment, int burst, SiteId from, SiteId to) {
  if (deployment.jitter == 0) return 1;
  const std::uint64_t pair = Random::mix(from, to);
  Random random(Random::mix(Random::mix(deployment.seed, burst), pair));
  return 1 + deployment.jitter * random.unit();
}

}  // namespace sleepysim
