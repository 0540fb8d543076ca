// Bandwidths as graph files state them.
#pragma once

#include <optional>

#include "platforms/import/graph/attributed_graph.hpp"

namespace sleepysim::platforms {

/// In bytes a second. Empty if the edge states none, or states it without a unit.
std::optional<double> link_speed(const Element& edge, const AttributedGraph& file,
                                 const Source& source);
/// From Shadow's bandwidths of the hosts at a node.
void read_access_speeds(const Element& node, const Source& source, Site& site);

}  // namespace sleepysim::platforms
