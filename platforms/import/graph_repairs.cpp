#include "platforms/import/graph_repairs.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

#include "platforms/geography.hpp"
#include "platforms/topology/topologies.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

std::string first_few(std::vector<std::string> names) {
  constexpr std::size_t shown = 3;
  const std::size_t count = names.size();
  names.resize(std::min(count, shown));
  for (std::string& name : names) name = in_quotes(name);
  if (count > shown) names.push_back(fmt::format("{} more", count - shown));
  return join_in_words(names, "and");
}

/// Among equals, the one with the earliest node.
int largest_of(const std::vector<int>& component) {
  std::vector<int> size(component.size());
  for (const int number : component) ++size[number];
  return *std::ranges::max_element(component, {}, [&](int number) { return size[number]; });
}

}  // namespace

void add_missing_directions(Graph& graph, Source& source) {
  const std::vector<int> component = strong_components(graph);
  const auto has_no_way_back = [&](const Cable& cable) {
    return component[cable.from] != component[cable.to];
  };
  if (std::ranges::none_of(graph.cables, has_no_way_back)) return;
  std::set<std::pair<int, int>> directions;
  for (const Cable& cable : graph.cables) directions.emplace(cable.from, cable.to);
  std::vector<Cable> opposites;
  for (Cable cable : graph.cables) {
    std::swap(cable.from, cable.to);
    if (!directions.contains({cable.from, cable.to})) opposites.push_back(cable);
  }
  graph.cables.insert(graph.cables.end(), opposites.begin(), opposites.end());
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
  for (Cable& cable : graph.cables) {
    cable.from = renumbered[cable.from];
    cable.to = renumbered[cable.to];
  }
  std::erase_if(graph.cables, [](const Cable& cable) { return cable.from < 0 || cable.to < 0; });
  graph.nodes = std::move(nodes);
  graph.sites = static_cast<int>(kept.size());
  source.warn_count(dropped.size(), "site",
                    "dropped, outside the largest connected component: " + first_few(dropped));
  return kept;
}

void place_from_neighbours(Graph& graph, Source& source) {
  std::vector<std::set<int>> neighbours(graph.nodes.size());
  for (const Cable& cable : graph.cables) {
    neighbours[cable.from].insert(cable.to);
    neighbours[cable.to].insert(cable.from);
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

void merge_parallel_cables(Graph& graph, Source& source) {
  std::map<std::pair<int, int>, std::size_t> position;
  std::vector<Cable> merged;
  for (const Cable& cable : graph.cables) {
    std::pair ends(cable.from, cable.to);
    if (!cable.one_way && ends.first > ends.second) std::swap(ends.first, ends.second);
    const auto [entry, is_new] = position.emplace(ends, merged.size());
    if (is_new) {
      merged.push_back(cable);
      continue;
    }
    Cable& first = merged[entry->second];
    first.latency = std::min(first.latency, cable.latency);
    if (cable.bytes_per_second) {
      first.bytes_per_second = first.bytes_per_second.value_or(0) + *cable.bytes_per_second;
    }
  }
  source.warn_count(graph.cables.size() - merged.size(), "parallel link", "merged");
  graph.cables = std::move(merged);
}

}  // namespace sleepysim::platforms
