// Puts the routes between some sites into the form that `route` sweeps over.
#pragma once

#include <functional>
#include <vector>

#include "sim/network/site_routes.hpp"

namespace sleepysim {

/// Appends a route's links, and returns its latency in seconds with both access links.
using FindRoute = std::function<double(SiteId from, SiteId to, std::vector<LinkId>& links)>;

/// `sites` is ascending.
SiteRoutes list_routes(const Topology& topology, std::vector<SiteId> sites, const FindRoute& find);
/// With the topology's own routes.
SiteRoutes list_routes(const Topology& topology, std::vector<SiteId> sites);

}  // namespace sleepysim
