// Repairs to imported graphs. Each counts what it changed in a warning.
#pragma once

#include <vector>

#include "platforms/import/source.hpp"

namespace sleepysim::platforms {

/// The latency of an edge, until one has been worked out.
inline constexpr Time unknown_latency = -1;

/// A directed graph that has no way back was most likely meant to be undirected.
void add_missing_directions(Graph& graph, Source& source);
/// Returns the former number of each node that is kept.
std::vector<int> keep_largest_component(Graph& graph, Source& source);
/// Puts each node without coordinates at the centre of its neighbours that have them.
void place_from_neighbours(Graph& graph, Source& source);
/// Keeps the least latency, and adds up the bandwidths.
void merge_parallel_edges(Graph& graph, Source& source);

}  // namespace sleepysim::platforms
