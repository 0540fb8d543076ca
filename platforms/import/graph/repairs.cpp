#include "platforms/import/graph/repairs.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "platforms/geography.hpp"
#include "platforms/topology/topologies.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

/// Among equals, the one with the earliest node.
int largest_of(const std::vector<int>& component) {
  std::vector<int> size(component.size());
  for (const int number : component) ++size[number];
  return *std::ranges::max_element(component, {}, [&](int number) { return size[number]; });
}

}  // namespace

void add_missing_directions(Graph& graph, Source& source) {
  const std::vector<int> component = strong_components(graph);
  const auto has_no_way_back = [&](const Edge& edge) {
    return component[edge.from] != component[edge.to];
  };
  if (std::ranges::none_of(graph.edges, has_no_way_back)) return;
  std::set<std::pair<int, int>> directions;
  for (const Edge& edge : graph.edges) directions.emplace(edge.from, edge.to);
  std::vector<Edge> opposites;
  for (Edge edge : graph.edges) {
    std::swap(edge.from, edge.to);
    if (!directions.contains({edge.from, edge.to})) opposites.push_back(edge);
  }
  graph.edges.insert(graph.edges.end(), opposites.begin(), opposites.end());
  source.warn_count(opposites.size(), "one-way link", "made two-way, as there was no way back");
}

std::vector<int> keep_largest_component(Graph& graph, Source& source) {
  const std::vector<int> component = strong_components(graph);
  const int largest = largest_of(component);
  std::vector<int> kept;
  std::vector<int> renumbered(component.size(), -1);
  std::vector<Site> nodes;
  std::vector<std::string> dropped;
  for (int node = 0; node < std::ssize(component); ++node) {
    if (component[node] != largest) {
      dropped.push_back(graph.nodes[node].name);
      continue;
    }
    renumbered[node] = static_cast<int>(kept.size());
    kept.push_back(node);
    nodes.push_back(graph.nodes[node]);
  }
  for (Edge& edge : graph.edges) {
    edge.from = renumbered[edge.from];
    edge.to = renumbered[edge.to];
  }
  std::erase_if(graph.edges, [](const Edge& edge) { return edge.from < 0 || edge.to < 0; });
  graph.nodes = std::move(nodes);
  graph.sites = static_cast<int>(kept.size());
  source.warn_count(
      dropped.size(), "site",
      "dropped, outside the largest connected component: " + quote_first_few(dropped));
  return kept;
}

void place_from_neighbours(Graph& graph, Source& source) {
  std::vector<std::set<int>> neighbours(graph.nodes.size());
  for (const Edge& edge : graph.edges) {
    neighbours[edge.from].insert(edge.to);
    neighbours[edge.to].insert(edge.from);
  }
  std::vector<int> wave;
  for (int node = 0; node < std::ssize(graph.nodes); ++node) {
    if (graph.nodes[node].coordinates) wave.push_back(node);
  }
  // Wave by wave, so that the result does not depend on the order of the file.
  std::size_t placed = 0;
  while (!wave.empty()) {
    std::map<int, std::vector<Coordinates>> pulls;
    for (const int node : std::exchange(wave, {})) {
      const Coordinates here = graph.nodes[node].coordinates.value_or(Coordinates{});
      for (const int other : neighbours[node]) {
        if (!graph.nodes[other].coordinates) pulls[other].push_back(here);
      }
    }
    for (const auto& [node, points] : pulls) {
      graph.nodes[node].coordinates = centre_of(points);
      wave.push_back(node);
    }
    placed += wave.size();
  }
  source.warn_count(placed, "node", "without coordinates placed from neighbours");
}

void merge_parallel_edges(Graph& graph, Source& source) {
  std::map<std::pair<int, int>, std::size_t> position;
  std::vector<Edge> merged;
  for (const Edge& edge : graph.edges) {
    std::pair ends(edge.from, edge.to);
    if (!edge.one_way && ends.first > ends.second) std::swap(ends.first, ends.second);
    const auto [entry, is_new] = position.emplace(ends, merged.size());
    if (is_new) {
      merged.push_back(edge);
      continue;
    }
    Edge& first = merged[entry->second];
    if (edge.latency < first.latency) first.quality = edge.quality;
    first.latency = std::min(first.latency, edge.latency);
    if (edge.bytes_per_second) {
      first.bytes_per_second = first.bytes_per_second.value_or(0) + *edge.bytes_per_second;
    }
  }
  source.warn_count(graph.edges.size() - merged.size(), "parallel link", "merged");
  graph.edges = std::move(merged);
}

}  // namespace sleepysim::platforms
