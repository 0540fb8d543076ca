#include "platforms/link_names.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <string>

#include <fmt/format.h>

#include "platforms/definition.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

/// Looking through more names than this for the nearest would take seconds.
constexpr std::size_t most_links_suggested = 100'000;

/// The items of that name, or else those of that name in another letter case.
template <typename Named>
std::vector<int> indexes_named(const std::vector<Named>& items, std::string_view name) {
  std::vector<int> exact;
  std::vector<int> loose;
  for (int index = 0; index < std::ssize(items); ++index) {
    if (!equal_ignoring_case(items[index].name, name)) continue;
    (items[index].name == name ? exact : loose).push_back(index);
  }
  return exact.empty() ? loose : exact;
}

template <typename Named>
std::vector<std::string> first_names(const std::vector<Named>& items) {
  std::vector<std::string> names;
  for (std::size_t index = 0; index < std::min(items.size(), most_links_suggested); ++index) {
    names.push_back(items[index].name);
  }
  return names;
}

int end_named(const Platform& platform, const std::vector<Site>& nodes, const Node& name) {
  const std::vector<int> found = indexes_named(nodes, trim(name.text()));
  if (found.empty()) {
    name.fail(fmt::format("the platform {} has no site or router {}", printable(platform.name),
                          name.describe()),
              suggest_name(name.text(), first_names(nodes)));
  }
  if (found.size() > 1) {
    name.fail(fmt::format("{} could be {} or {}", name.describe(), in_quotes(nodes[found[0]].name),
                          in_quotes(nodes[found[1]].name)),
              "Write it in the platform's own letter case");
  }
  return found.front();
}

std::vector<LinkId> links_in_graph(const Platform& platform, const platforms::Graph& graph,
                                   const Node& ends) {
  const int first = end_named(platform, graph.nodes, ends.items()[0]);
  const int second = end_named(platform, graph.nodes, ends.items()[1]);
  std::vector<LinkId> links;
  std::set<std::string> neighbours;
  LinkId next = 0;
  for (const platforms::Edge& edge : graph.edges) {
    const LinkId begin = next;
    next += edge.one_way || edge.from == edge.to ? 1 : 2;
    if (edge.from != first && edge.to != first) continue;
    const int other = edge.from == first ? edge.to : edge.from;
    neighbours.insert(graph.nodes[other].name);
    for (LinkId link = begin; other == second && link < next; ++link) links.push_back(link);
  }
  if (!links.empty()) return links;
  ends.fail(
      fmt::format("the platform {} has no link between {} and {}", printable(platform.name),
                  in_quotes(graph.nodes[first].name), in_quotes(graph.nodes[second].name)),
      fmt::format("Name a neighbour of {}. {}", in_quotes(graph.nodes[first].name),
                  suggest_name(graph.nodes[second].name, {neighbours.begin(), neighbours.end()})));
}

/// Where routes are listed, two sites name a link only if it is their whole route.
std::vector<LinkId> links_in_list(const Platform& platform, const Node& ends) {
  const Topology& topology = *platform.topology;
  const int first = end_named(platform, topology.sites(), ends.items()[0]);
  const int second = end_named(platform, topology.sites(), ends.items()[1]);
  std::vector<LinkId> links = topology.route(first, second);
  const std::vector<LinkId> back = topology.route(second, first);
  if (links.size() == 1 && back.size() == 1) {
    if (back != links) links.push_back(back.front());
    return links;
  }
  std::vector<std::string> names;
  for (const LinkId link : links.size() > 1 ? links : back) {
    names.push_back(topology.links()[link].name);
  }
  ends.fail(
      fmt::format("the route between {} and {} has {}", in_quotes(topology.sites()[first].name),
                  in_quotes(topology.sites()[second].name), format_count(names.size(), "link")),
      names.empty() ? "Name two different sites"
                    : "Name one of them instead: " + quote_first_few(names));
}

std::vector<LinkId> links_called(const Platform& platform, const Node& name) {
  const std::vector<Link>& all = platform.topology->links();
  const std::string text(trim(name.text()));
  std::vector<LinkId> links = indexes_named(all, text);
  if (!links.empty()) return links;
  // SimGrid names the two halves of a full-duplex link so.
  for (const char* half : {"_UP", "_DOWN"}) {
    std::ranges::copy(indexes_named(all, text + half), std::back_inserter(links));
  }
  if (!links.empty()) return links;
  name.fail(
      fmt::format("the platform {} has no link {}", printable(platform.name), name.describe()),
      all.empty()
          ? "Use a partition"
          : suggest_name(text, first_names(all)) + "; or name the link's two ends, as in [A, B]");
}

}  // namespace

std::vector<LinkId> links_named(const Platform& platform, const Node& name) {
  if (name.is_scalar()) return links_called(platform, name);
  if (!name.is_list() || name.items().size() != 2) {
    name.fail("a link is named by its two ends or by its own name",
              "Write one such as [Marseille, Suez]");
  }
  const auto* graph = std::get_if<platforms::Graph>(&platform.definition->network);
  return graph != nullptr ? links_in_graph(platform, *graph, name) : links_in_list(platform, name);
}

}  // namespace sleepysim
