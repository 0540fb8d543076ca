// Puts the parts of a `route` network together.
#pragma once

#include <memory>

#include "sim/network/network.hpp"
#include "sim/network/site_routes.hpp"

namespace sleepysim {

/// `deployment` must outlive it. Only gossip looks at `delta`.
std::unique_ptr<Network> make_route_network(const Deployment& deployment,
                                            const std::shared_ptr<const SiteRoutes>& routes,
                                            Time delta);

}  // namespace sleepysim
