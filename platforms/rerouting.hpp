// A platform's routes while some of its links are down or changed.
#pragma once

#include <memory>
#include <vector>

#include "platforms/platform.hpp"
#include "sim/network/link_faults.hpp"

namespace sleepysim {

/// A number for each site, equal for sites that still reach each other both ways.
std::vector<int> connected_groups(const Platform& platform, const LinkChanges& changes);

/// On a graph, every route is the path of least latency that is left. Where routes are listed, as
/// in a matrix, a broken one gives way to the shortest chain of whole ones. Sites of different
/// groups keep their usual route, and so does a site with itself.
std::shared_ptr<const Topology> rerouted_topology(const Platform& platform,
                                                  const LinkChanges& changes);

}  // namespace sleepysim
