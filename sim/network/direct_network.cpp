#include "sim/network/direct_network.hpp"

#include "sim/network/fluid/fluid_network.hpp"
#include "sim/network/route_network.hpp"

namespace sleepysim {

std::unique_ptr<Network> make_direct_network(const Deployment& deployment,
                                             const std::shared_ptr<const SiteRoutes>& routes) {
  if (deployment.tcp) return std::make_unique<FluidNetwork>(deployment);
  return std::make_unique<RouteNetwork>(deployment, routes);
}

}  // namespace sleepysim
