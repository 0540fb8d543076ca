// Routes and connectivity of a graph. The only file that includes Boost.Graph.
#include <algorithm>
#include <set>

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <boost/graph/strong_components.hpp>

#include "platforms/topology/topologies.hpp"

namespace sleepysim::platforms {

struct ArcLabel {
  LinkId link = 0;
  Time latency = 0;
};

namespace {

struct Arc {
  int from = 0;
  int to = 0;
  Time latency = 0;
  const Edge* edge = nullptr;
};

using BoostGraph =
    boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, ArcLabel>;

std::vector<Arc> arcs_of(const Graph& graph) {
  std::vector<Arc> arcs;
  for (const Edge& edge : graph.edges) {
    arcs.push_back({edge.from, edge.to, edge.latency, &edge});
    if (!edge.one_way && edge.from != edge.to) {
      arcs.push_back({edge.to, edge.from, edge.latency, &edge});
    }
  }
  return arcs;
}

BoostGraph to_boost(const std::vector<Arc>& arcs, std::size_t nodes) {
  std::vector<std::pair<int, int>> ends;
  std::vector<ArcLabel> labels;
  for (const Arc& arc : arcs) {
    ends.emplace_back(arc.from, arc.to);
    labels.push_back({static_cast<LinkId>(labels.size()), arc.latency});
  }
  return {boost::edges_are_unsorted_multi_pass, ends.begin(), ends.end(), labels.begin(), nodes};
}

struct ShortestPaths {
  std::vector<Time> latency;
  /// The link by which each node is reached.
  std::vector<LinkId> last_link;
};

struct LastLinkRecorder : boost::default_dijkstra_visitor {
  std::vector<LinkId>* last_link = nullptr;

  void edge_relaxed(BoostGraph::edge_descriptor edge, const BoostGraph& graph) const {
    (*last_link)[boost::target(edge, graph)] = graph[edge].link;
  }
};

ShortestPaths shortest_paths(const BoostGraph& graph, int source) {
  const std::size_t nodes = boost::num_vertices(graph);
  ShortestPaths paths{std::vector<Time>(nodes), std::vector<LinkId>(nodes, -1)};
  LastLinkRecorder recorder;
  recorder.last_link = &paths.last_link;
  boost::dijkstra_shortest_paths_no_color_map(
      graph, source, boost::dummy_property_map(), paths.latency.data(),
      boost::get(&ArcLabel::latency, graph), boost::get(boost::vertex_index, graph), std::less<>(),
      std::plus<>(), never, Time{0}, recorder);
  return paths;
}

class GraphTopology final : public Topology {
 public:
  explicit GraphTopology(const Graph& graph)
      : sites_(graph.nodes.begin(), graph.nodes.begin() + graph.sites) {
    const std::vector<Arc> arcs = arcs_of(graph);
    const BoostGraph routed = to_boost(arcs, graph.nodes.size());
    for (SiteId site = 0; site < graph.sites; ++site)
      paths_.push_back(shortest_paths(routed, site));
    for (const Arc& arc : arcs) {
      if (arc.from == arc.to && arc.from < graph.sites) {
        paths_[arc.from].latency[arc.to] = arc.latency;
        paths_[arc.from].last_link[arc.to] = static_cast<LinkId>(links_.size());
      }
      link_start_.push_back(arc.from);
      links_.push_back({graph.nodes[arc.from].name + " -> " + graph.nodes[arc.to].name,
                        to_seconds(arc.latency), arc.edge->bytes_per_second, true,
                        arc.edge->quality.loss, to_seconds(arc.edge->quality.jitter)});
    }
  }

  const std::vector<Site>& sites() const override { return sites_; }
  const std::vector<Link>& links() const override { return links_; }

  std::vector<LinkId> route(SiteId from, SiteId to) const override {
    const std::vector<LinkId>& last_link = paths_[from].last_link;
    if (last_link[to] < 0) return {};
    std::vector<LinkId> route = {last_link[to]};
    while (link_start_[route.back()] != from) route.push_back(last_link[link_start_[route.back()]]);
    std::reverse(route.begin(), route.end());
    return route;
  }

  double latency_seconds(SiteId from, SiteId to) const override {
    return to_seconds(paths_[from].latency[to]);
  }

 private:
  std::vector<Site> sites_;
  std::vector<Link> links_;
  std::vector<int> link_start_;
  std::vector<ShortestPaths> paths_;
};

/// One search, from an extra node that leads to every site.
std::vector<SiteId> nearest_sites(const Graph& graph) {
  const int origin = static_cast<int>(graph.nodes.size());
  std::vector<Arc> arcs = arcs_of(graph);
  for (SiteId site = 0; site < graph.sites; ++site) arcs.push_back({origin, site});
  const ShortestPaths paths = shortest_paths(to_boost(arcs, graph.nodes.size() + 1), origin);
  std::vector<SiteId> nearest;
  for (int node = 0; node < origin; ++node) {
    int step = node;
    while (step >= graph.sites && paths.last_link[step] >= 0) {
      step = arcs[paths.last_link[step]].from;
    }
    nearest.push_back(step < graph.sites ? step : -1);
  }
  return nearest;
}

}  // namespace

std::shared_ptr<const Topology> make_topology(const Graph& graph) {
  return std::make_shared<GraphTopology>(graph);
}

struct PathFinder::Routed {
  BoostGraph graph;
};

PathFinder::PathFinder(const Graph& graph)
    : routed_(std::make_shared<Routed>(Routed{to_boost(arcs_of(graph), graph.nodes.size())})) {}

std::vector<Time> PathFinder::least_latencies(int from) const {
  return shortest_paths(routed_->graph, from).latency;
}

std::vector<int> strong_components(const Graph& graph) {
  std::vector<int> component(graph.nodes.size());
  const BoostGraph routed = to_boost(arcs_of(graph), graph.nodes.size());
  boost::strong_components(routed, boost::make_iterator_property_map(
                                       component.begin(), boost::get(boost::vertex_index, routed)));
  return component;
}

std::vector<std::pair<SiteId, SiteId>> neighbouring_sites(const Graph& graph) {
  const std::vector<SiteId> nearest = nearest_sites(graph);
  std::set<std::pair<SiteId, SiteId>> pairs;
  for (const Edge& edge : graph.edges) {
    const auto [first, second] = std::minmax(nearest[edge.from], nearest[edge.to]);
    if (first >= 0 && first != second) pairs.emplace(first, second);
  }
  return {pairs.begin(), pairs.end()};
}

}  // namespace sleepysim::platforms
