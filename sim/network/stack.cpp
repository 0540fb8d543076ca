#include "sim/network/stack.hpp"

#include "sim/network/direct_network.hpp"
#include "sim/network/gossip_network.hpp"
#include "sim/network/link_fault_network.hpp"

namespace sleepysim {

std::unique_ptr<Network> make_route_network(const Deployment& deployment,
                                            const std::shared_ptr<const SiteRoutes>& routes,
                                            Time delta) {
  if (deployment.gossip_degree) {
    return std::make_unique<GossipNetwork>(deployment, *deployment.gossip_degree, delta);
  }
  if (deployment.link_faults) return std::make_unique<LinkFaultNetwork>(deployment, routes);
  return make_direct_network(deployment, routes);
}

}  // namespace sleepysim
