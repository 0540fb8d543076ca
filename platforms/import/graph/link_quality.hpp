// A link's loss and jitter, as Shadow's files and others give them.
#pragma once

#include "platforms/import/graph/attributed_graph.hpp"

namespace sleepysim::platforms {

/// A value that could mean more than one thing is left for `warn_of_unapplied` to name.
LinkQuality link_quality(const Element& edge, const AttributedGraph& file);

}  // namespace sleepysim::platforms
