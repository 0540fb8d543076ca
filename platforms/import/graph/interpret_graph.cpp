// Gives the attributes of an imported graph their meaning.
#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "platforms/geography.hpp"
#include "platforms/import/graph/attributed_graph.hpp"
#include "platforms/import/graph/link_latency.hpp"
#include "platforms/import/graph/link_quality.hpp"
#include "platforms/import/graph/link_speed.hpp"
#include "platforms/import/graph/repairs.hpp"
#include "platforms/import/yaml_platform.hpp"
#include "support/cells.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

/// They may be out of range.
std::optional<Coordinates> stated_coordinates(const Element& node, const Source& source) {
  const Attribute* latitude = node.find({"latitude", "lat"});
  const Attribute* longitude = node.find({"longitude", "lon", "lng", "long"});
  if (latitude == nullptr || longitude == nullptr) return std::nullopt;
  if (is_blank_cell(latitude->text) || is_blank_cell(longitude->text)) return std::nullopt;
  return Coordinates{number_in(*latitude, source), number_in(*longitude, source)};
}

/// SNDlib's x and y are degrees. A drawing's are not: they are mostly pixels, or lie within 1.
std::vector<Coordinates> degrees_from_x_and_y(const AttributedGraph& file) {
  std::vector<Coordinates> points;
  bool spread_out = false;
  for (const Element& node : file.nodes) {
    const auto axis = [&](const char* key) {
      const Attribute* value = node.find({key});
      return value != nullptr ? parse_real(value->text) : std::nullopt;
    };
    const auto x = axis("x");
    const auto y = axis("y");
    if (!x || !y || std::abs(*x) > 180 || std::abs(*y) > 90) return {};
    spread_out = spread_out || std::abs(*x) > 1 || std::abs(*y) > 1;
    points.push_back({*y, *x});
  }
  return spread_out ? points : std::vector<Coordinates>{};
}

double stretch_of(const Source& source) {
  const Node* stretch = source.option("stretch");
  return stretch != nullptr ? read_stretch(*stretch) : default_stretch;
}

class GraphInterpreter {
 public:
  GraphInterpreter(const AttributedGraph& file, Source& source)
      : file_(file),
        source_(source),
        stretch_(stretch_of(source)),
        latencies_(file, stretch_, source) {}

  Graph run() {
    check_size();
    read_nodes();
    name_nodes();
    read_edges();
    check_coordinates();
    locate_by_x_and_y();
    add_missing_directions(graph_, source_);
    keep_largest_component(graph_, source_);
    derive_latencies();
    merge_parallel_edges(graph_, source_);
    supply_bandwidths();
    warn_of_unapplied(file_, source_);
    return std::move(graph_);
  }

 private:
  void check_size() const {
    if (file_.nodes.empty())
      source_.fail(0, "the graph has no nodes", "Check that it is the right file");
    if (file_.nodes.size() > 1 && file_.edges.empty()) {
      source_.fail(0, "the graph has no edges", "Add the links between its nodes");
    }
    if (std::ssize(file_.nodes) > most_nodes || std::ssize(file_.edges) > most_edges) {
      source_.fail(0,
                   fmt::format("the graph is past the limit of {} and {}",
                               format_count(most_nodes, "node"), format_count(most_edges, "edge")),
                   "Import a part of it");
    }
  }

  const Attribute& required(const Element& element, const char* kind, const char* key) const {
    if (const Attribute* attribute = element.find({key})) return *attribute;
    const std::string_view name = key;
    if (const Attribute* from = element.find({"from", "src"}); from != nullptr && name == "source")
      return *from;
    if (const Attribute* to = element.find({"to", "dst", "destination"});
        to != nullptr && name == "target")
      return *to;
    source_.fail(element.line, fmt::format("this {} has no {}", kind, key), "Give it one");
  }

  void read_nodes() {
    for (const Element& node : file_.nodes) {
      const std::string& id = required(node, "node", "id").text;
      if (!node_with_id_.emplace(id, graph_.sites++).second) {
        source_.fail(node.line, "two nodes have the id " + in_quotes(id), "Give each its own");
      }
      const Attribute* label = node.find({"label", "name"});
      graph_.nodes.push_back({.name = printable(label != nullptr ? label->text : id),
                              .coordinates = stated_coordinates(node, source_)});
      read_access_speeds(node, source_, graph_.nodes.back());
    }
  }

  void name_nodes() {
    std::map<std::string, int> uses;
    for (const Site& site : graph_.nodes) ++uses[site.name];
    std::size_t renamed = 0;
    for (const auto& [id, node] : node_with_id_) {
      std::string& name = graph_.nodes[node].name;
      if (uses[name] == 1) continue;
      while (uses.contains(name)) name += fmt::format(" ({})", printable(id));
      uses[name] = 1;
      ++renamed;
    }
    source_.warn_count(renamed, "node", "with a duplicate label renamed, by adding the id");
  }

  int end_of(const Element& edge, const char* key) const {
    const Attribute& id = required(edge, "edge", key);
    const auto found = node_with_id_.find(id.text);
    if (found != node_with_id_.end()) return found->second;
    source_.fail(id.line,
                 fmt::format("the {} of this edge is the unknown node {}", key, in_quotes(id.text)),
                 "Add a node with that id, or remove the edge");
  }

  void read_edges() {
    const bool any_directed = std::ranges::any_of(file_.edges, &Element::directed);
    std::size_t loops = 0;
    for (const Element& stated : file_.edges) {
      Edge edge{end_of(stated, "source"), end_of(stated, "target")};
      edge.bytes_per_second = link_speed(stated, file_, source_);
      if (edge.from == edge.to && latencies_.stated_time(stated) == nullptr) {
        ++loops;
        continue;
      }
      edge.latency = latencies_.latency_of(stated);
      edge.quality = link_quality(stated, file_);
      edge.one_way = any_directed;
      graph_.edges.push_back(edge);
      std::swap(edge.from, edge.to);
      if (any_directed && !stated.directed && edge.from != edge.to) graph_.edges.push_back(edge);
    }
    latencies_.warn();
    source_.warn_count(loops, "self-loop", "dropped");
  }

  /// Coordinates out of range are those of a plane, and do no harm unless a latency depends on
  /// them.
  void check_coordinates() {
    const auto is_off_earth = [](const Site& site) {
      return site.coordinates && (std::abs(site.coordinates->latitude) > 90 ||
                                  std::abs(site.coordinates->longitude) > 180);
    };
    const auto stray = std::ranges::find_if(graph_.nodes, is_off_earth);
    if (stray == graph_.nodes.end()) return;
    if (!edges_without_latency().empty() && source_.option("latency") == nullptr) {
      const Coordinates at = stray->coordinates.value_or(Coordinates{});
      checked_coordinates(at.latitude, at.longitude,
                          source_.place(file_.nodes[stray - graph_.nodes.begin()].line));
    }
    for (Site& site : graph_.nodes) site.coordinates.reset();
    source_.warn("the coordinates ignored, as they are not all degrees");
  }

  bool is_located(int node) const { return graph_.nodes[node].coordinates.has_value(); }

  std::vector<Edge*> edges_without_latency() {
    std::vector<Edge*> edges;
    for (Edge& edge : graph_.edges) {
      if (edge.latency == unknown_latency) edges.push_back(&edge);
    }
    return edges;
  }

  void locate_by_x_and_y() {
    const auto located = [](const Site& site) { return site.coordinates.has_value(); };
    if (source_.option("latency") != nullptr || edges_without_latency().empty() ||
        std::ranges::any_of(graph_.nodes, located)) {
      return;
    }
    const std::vector<Coordinates> points = degrees_from_x_and_y(file_);
    for (std::size_t node = 0; node < points.size(); ++node)
      graph_.nodes[node].coordinates = points[node];
    source_.warn_count(points.size(), "node",
                       "placed by x and y, assumed to be longitude and latitude");
  }

  void supply_latency(const Node& option) {
    const Time latency = read_latency(option);
    std::size_t supplied = 0;
    for (Edge* edge : edges_without_latency()) {
      if (is_located(edge->from) && is_located(edge->to)) continue;
      edge->latency = latency;
      ++supplied;
    }
    source_.warn_count(supplied, "link", "given the latency " + format_duration(latency));
    if (supplied == 0) source_.warn_unused("latency", "the file gives every link's");
  }

  [[noreturn]] void refuse_without_latency(std::size_t links) const {
    const auto has_weight = [](const Element& edge) { return edge.find({"weight"}) != nullptr; };
    source_.fail(
        0,
        fmt::format("there is no way to know the latency of {}: this {} file gives neither "
                    "times, lengths nor coordinates in degrees",
                    format_count(links, "link"), source_.format()),
        "Supply one: " + option_hint("latency", "5ms") +
            (std::ranges::any_of(file_.edges, has_weight)
                 ? ". If the weights are times, set `column` to weight instead"
                 : ""));
  }

  void derive_latencies() {
    if (const Node* option = source_.option("latency")) {
      supply_latency(*option);
    } else if (!edges_without_latency().empty()) {
      place_from_neighbours(graph_, source_);
    }
    const std::vector<Edge*> edges = edges_without_latency();
    std::size_t raised = 0;
    for (Edge* edge : edges) {
      const auto& from = graph_.nodes[edge->from].coordinates;
      const auto& to = graph_.nodes[edge->to].coordinates;
      if (!from || !to) {
        refuse_without_latency(edges.size());
      }
      const Time latency = fibre_latency(great_circle_km(*from, *to) * stretch_);
      raised += latency < least_derived_latency ? 1 : 0;
      edge->latency = std::max(latency, least_derived_latency);
    }
    source_.warn_count(
        edges.size(), "link",
        fmt::format("timed from coordinates: {} times the great circle, at 200,000 km/s",
                    stretch_));
    if (edges.empty() && !latencies_.has_used_stretch())
      source_.warn_unused("stretch", "no link is timed from a distance");
    source_.warn_count(raised, "link",
                       "of nearly zero length given " + format_duration(least_derived_latency));
  }

  void supply_bandwidths() {
    const std::optional<double> supplied = source_.bandwidth_option();
    std::size_t lacking = 0;
    for (Edge& edge : graph_.edges) {
      if (edge.bytes_per_second) continue;
      edge.bytes_per_second = supplied;
      ++lacking;
    }
    if (lacking == 0) source_.warn_unused("bandwidth", "the file gives every link's");
    source_.warn_count(
        lacking, "link",
        supplied ? "given the bandwidth " + source_.option("bandwidth")->text()
                 : "with no bandwidth in a known unit left unlimited; `bandwidth` sets one");
  }

  const AttributedGraph& file_;
  Source& source_;
  double stretch_;
  LinkLatencies latencies_;
  Graph graph_;
  std::map<std::string, int> node_with_id_;
};

}  // namespace

Graph interpret_graph(const AttributedGraph& file, Source& source) {
  return GraphInterpreter(file, source).run();
}

}  // namespace sleepysim::platforms
