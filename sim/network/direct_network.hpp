// The `route` network that sends every copy straight to its recipient.
#pragma once

#include <memory>

#include "sim/network/network.hpp"
#include "sim/network/site_routes.hpp"

namespace sleepysim {

/// Ideal or TCP, as the deployment says. `deployment` must outlive it.
std::unique_ptr<Network> make_direct_network(const Deployment& deployment,
                                             const std::shared_ptr<const SiteRoutes>& routes);

}  // namespace sleepysim
