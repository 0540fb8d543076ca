#include "sim/network/stack.hpp"

#include "sim/network/direct_network.hpp"

namespace sleepysim {

std::unique_ptr<Network> make_route_network(const Deployment& deployment,
                                            const std::shared_ptr<const SiteRoutes>& routes) {
  return make_direct_network(deployment, routes);
}

}  // namespace sleepysim
