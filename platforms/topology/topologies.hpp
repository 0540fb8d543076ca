// A Topology for each kind of definition.
#pragma once

#include <memory>

#include "platforms/definition.hpp"

namespace sleepysim::platforms {

/// Every site must reach every other. Links are numbered in the order of the edges, with two for an
/// edge that runs both ways.
std::shared_ptr<const Topology> make_topology(const Graph& graph);
std::shared_ptr<const Topology> make_topology(const Matrix& matrix);
std::shared_ptr<const Topology> make_topology(const RouteTable& table);

Time total_latency(const RouteTable& table, const std::vector<LinkId>& links);

/// Searches a graph from one node at a time, for when few routes are needed.
class PathFinder {
 public:
  explicit PathFinder(const Graph& graph);
  /// To each node; `never` where there is no path.
  std::vector<Time> least_latencies(int from) const;

 private:
  struct Routed;
  std::shared_ptr<const Routed> routed_;
};

/// A number for each node, equal for nodes that reach each other.
std::vector<int> strong_components(const Graph& graph);
/// The pairs of sites that an edge joins, each router counting as its nearest site.
std::vector<std::pair<SiteId, SiteId>> neighbouring_sites(const Graph& graph);

}  // namespace sleepysim::platforms
