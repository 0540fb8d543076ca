#include "sim/network/route_listing.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace sleepysim {

SiteRoutes list_routes(const Topology& topology, std::vector<SiteId> sites, const FindRoute& find) {
  const std::vector<Link>& all = topology.links();
  SiteRoutes routes{.sites = std::move(sites)};
  std::vector<int> hop_of(all.size(), -1);
  const auto add_link = [&](SiteRoutes::Path& path, LinkId id) {
    const Link& link = all[id];
    if (!link.bytes_per_second) return;
    if (!link.shared) {
      path.unshared_seconds_per_byte =
          std::max(path.unshared_seconds_per_byte, 1 / *link.bytes_per_second);
      return;
    }
    if (hop_of[id] < 0) {
      hop_of[id] = static_cast<int>(routes.shared_links.size());
      routes.shared_links.push_back(id);
    }
    routes.hops.push_back(hop_of[id]);
    ++path.hop_count;
  };

  const int stations = static_cast<int>(routes.sites.size());
  routes.paths.reserve(routes.sites.size() * routes.sites.size());
  std::vector<LinkId> links;
  for (int from = 0; from < stations; ++from) {
    for (int to = 0; to < stations; ++to) {
      SiteRoutes::Path path{from, to};
      path.first_hop = static_cast<std::uint32_t>(routes.hops.size());
      links.clear();
      path.latency_seconds = find(routes.sites[from], routes.sites[to], links);
      for (const LinkId link : links) add_link(path, link);
      routes.paths.push_back(path);
    }
  }
  std::sort(routes.paths.begin(), routes.paths.end(), [](const auto& left, const auto& right) {
    return std::tie(left.latency_seconds, left.from, left.to) <
           std::tie(right.latency_seconds, right.from, right.to);
  });
  return routes;
}

SiteRoutes list_routes(const Topology& topology, std::vector<SiteId> sites) {
  return list_routes(topology, std::move(sites),
                     [&](SiteId from, SiteId to, std::vector<LinkId>& links) {
                       links = topology.route(from, to);
                       return party_latency_seconds(topology, from, to);
                     });
}

}  // namespace sleepysim
