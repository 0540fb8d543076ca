// Gives the attributes of an imported graph their meaning.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "platforms/geography.hpp"
#include "platforms/import/graph_repairs.hpp"
#include "platforms/import/latency_scale.hpp"
#include "platforms/import/link_speed.hpp"
#include "platforms/import/measurements.hpp"
#include "platforms/import/raw_graph.hpp"
#include "platforms/import/yaml_platform.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

/// Two kilometres of fibre: nodes that share their coordinates are taken to share a city.
constexpr Time least_derived_latency = 10'000;

double number_in(const Attribute& attribute, const Source& source) {
  std::string text = attribute.text;
  std::ranges::replace(text, ',', '.');
  if (const auto number = parse_real(text)) return *number;
  source.fail(attribute.line,
              fmt::format("the {} {} is not a number", attribute.key, in_quotes(attribute.text)),
              "Write a plain decimal number, or leave it out");
}

std::optional<Coordinates> stated_coordinates(const Element& node, const Source& source) {
  const Attribute* latitude = node.find({"latitude", "lat"});
  const Attribute* longitude = node.find({"longitude", "lon", "lng", "long"});
  if (latitude == nullptr || longitude == nullptr) return std::nullopt;
  if (is_blank_cell(latitude->text) || is_blank_cell(longitude->text)) return std::nullopt;
  const double north = number_in(*latitude, source);
  return checked_coordinates(north, number_in(*longitude, source), source.place(latitude->line));
}

/// SNDlib's x and y are degrees. A drawing's are not: they are mostly pixels, or lie within 1.
std::vector<Coordinates> degrees_from_x_and_y(const RawGraph& raw) {
  std::vector<Coordinates> points;
  bool spread_out = false;
  for (const Element& node : raw.nodes) {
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

const Attribute* stated_latency(const Element& edge) {
  const auto is_latency = [](const Attribute& attribute) {
    const std::string_view quantity = split(attribute.key, '_').front();
    const std::string_view unit = std::string_view(attribute.key).substr(quantity.size());
    return std::ranges::count(std::array{"latency", "delay", "rtt"}, quantity) > 0 &&
           std::ranges::count(std::array{"", "_s", "_seconds", "_ms", "_us", "_ns"}, unit) > 0;
  };
  const auto found = std::ranges::find_if(edge.attributes, is_latency);
  return found != edge.attributes.end() ? &*found : nullptr;
}

class GraphInterpreter {
 public:
  GraphInterpreter(const RawGraph& raw, Source& source) : raw_(raw), source_(source) {
    if (const Node* stretch = source.option("stretch")) stretch_ = read_stretch(*stretch);
  }

  Graph run() {
    check_size();
    read_nodes();
    name_nodes();
    read_edges();
    locate_by_x_and_y();
    add_missing_directions(graph_, source_);
    keep_largest_component(graph_, source_);
    derive_latencies();
    merge_parallel_cables(graph_, source_);
    supply_bandwidths();
    return std::move(graph_);
  }

 private:
  void check_size() const {
    if (raw_.nodes.empty())
      source_.fail(0, "the graph has no nodes", "Check that it is the right file");
    if (raw_.nodes.size() > 1 && raw_.edges.empty()) {
      source_.fail(0, "the graph has no edges", "Add the links between its nodes");
    }
    if (std::ssize(raw_.nodes) > most_nodes || std::ssize(raw_.edges) > most_cables) {
      source_.fail(0,
                   fmt::format("the graph is past the limit of {} and {}",
                               format_count(most_nodes, "node"), format_count(most_cables, "edge")),
                   "Import a part of it");
    }
  }

  const Attribute& required(const Element& element, const char* kind, const char* key) const {
    if (const Attribute* attribute = element.find({key})) return *attribute;
    source_.fail(element.line, fmt::format("this {} has no {}", kind, key), "Give it one");
  }

  void read_nodes() {
    for (const Element& node : raw_.nodes) {
      const std::string& id = required(node, "node", "id").text;
      if (!node_with_id_.emplace(id, graph_.sites++).second) {
        source_.fail(node.line, "two nodes have the id " + in_quotes(id), "Give each its own");
      }
      const Attribute* label = node.find({"label", "name"});
      graph_.nodes.push_back({.name = printable(label != nullptr ? label->text : id),
                              .coordinates = stated_coordinates(node, source_),
                              .access_bytes_per_second = access_speed(node, source_)});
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

  Time latency_of(const Element& edge) {
    if (const Attribute* stated = stated_latency(edge)) {
      const auto scale = scales_.try_emplace(stated->key, source_, stated->key, Times::one_way);
      std::string text = stated->text;
      std::ranges::replace(text, ',', '.');
      return scale.first->second.one_way(text, stated->line);
    }
    const Attribute* length = edge.find({"length_km", "length", "distance_km", "distance", "dist"});
    if (length == nullptr) return unknown_latency;
    const double kilometres = number_in(*length, source_);
    if (kilometres < 0 || kilometres > 100'000) {
      source_.fail(length->line,
                   fmt::format("the {} {} is out of range", length->key, length->text),
                   "Give kilometres, from 0 to 100,000");
    }
    ++from_length_;
    return fibre_latency(kilometres * (length->key.starts_with("length") ? 1 : stretch_));
  }

  void read_edges() {
    const bool any_directed = std::ranges::any_of(raw_.edges, &Element::directed);
    std::size_t loops = 0;
    for (const Element& edge : raw_.edges) {
      Cable cable{end_of(edge, "source"), end_of(edge, "target")};
      if (cable.from == cable.to && stated_latency(edge) == nullptr) {
        ++loops;
        continue;
      }
      cable.latency = latency_of(edge);
      cable.bytes_per_second = link_speed(edge, source_);
      cable.one_way = any_directed;
      graph_.cables.push_back(cable);
      std::swap(cable.from, cable.to);
      if (any_directed && !edge.directed && cable.from != cable.to) graph_.cables.push_back(cable);
    }
    for (const auto& [key, scale] : scales_) {
      if (const auto assumption = scale.assumption()) source_.warn(key + ": " + *assumption);
    }
    source_.warn_count(from_length_, "link",
                       "timed from a length or distance, assumed to be in km");
    source_.warn_count(loops, "self-loop", "dropped");
  }

  bool is_located(int node) const { return graph_.nodes[node].coordinates.has_value(); }

  std::vector<Cable*> cables_without_latency() {
    std::vector<Cable*> cables;
    for (Cable& cable : graph_.cables) {
      if (cable.latency == unknown_latency) cables.push_back(&cable);
    }
    return cables;
  }

  void locate_by_x_and_y() {
    const auto located = [](const Site& site) { return site.coordinates.has_value(); };
    if (source_.option("latency") != nullptr || cables_without_latency().empty() ||
        std::ranges::any_of(graph_.nodes, located)) {
      return;
    }
    const std::vector<Coordinates> points = degrees_from_x_and_y(raw_);
    for (std::size_t node = 0; node < points.size(); ++node)
      graph_.nodes[node].coordinates = points[node];
    source_.warn_count(points.size(), "node",
                       "placed by x and y, assumed to be longitude and latitude");
  }

  void supply_latency(const Node& option) {
    const Time latency = read_latency(option);
    std::size_t supplied = 0;
    for (Cable* cable : cables_without_latency()) {
      if (is_located(cable->from) && is_located(cable->to)) continue;
      cable->latency = latency;
      ++supplied;
    }
    source_.warn_count(supplied, "link", "given the latency " + format_duration(latency));
    if (supplied == 0) source_.warn("`latency` is not used, as the file gives every link's");
  }

  void derive_latencies() {
    if (const Node* option = source_.option("latency")) {
      supply_latency(*option);
    } else if (!cables_without_latency().empty()) {
      place_from_neighbours(graph_, source_);
    }
    const std::vector<Cable*> cables = cables_without_latency();
    std::size_t raised = 0;
    for (Cable* cable : cables) {
      const auto& from = graph_.nodes[cable->from].coordinates;
      const auto& to = graph_.nodes[cable->to].coordinates;
      if (!from || !to) {
        source_.fail(
            0,
            fmt::format("there is no way to know the latency of {}: the file gives neither "
                        "times, lengths nor coordinates",
                        format_count(cables.size(), "link")),
            "Supply one: " + option_hint("latency", "5ms"));
      }
      const Time latency = fibre_latency(great_circle_km(*from, *to) * stretch_);
      raised += latency < least_derived_latency ? 1 : 0;
      cable->latency = std::max(latency, least_derived_latency);
    }
    source_.warn_count(
        cables.size(), "link",
        fmt::format("timed from coordinates: {} times the great circle, at 200,000 km/s",
                    stretch_));
    source_.warn_count(raised, "link",
                       "of nearly zero length given " + format_duration(least_derived_latency));
  }

  void supply_bandwidths() {
    const std::optional<double> supplied = source_.bandwidth_option();
    std::size_t lacking = 0;
    for (Cable& cable : graph_.cables) {
      if (cable.bytes_per_second) continue;
      cable.bytes_per_second = supplied;
      ++lacking;
    }
    source_.warn_count(
        lacking, "link",
        supplied ? "given the bandwidth " + source_.option("bandwidth")->text()
                 : "with no bandwidth in a known unit left unlimited; `bandwidth` sets one");
  }

  const RawGraph& raw_;
  Source& source_;
  Graph graph_;
  std::map<std::string, int> node_with_id_;
  std::map<std::string, LatencyScale> scales_;
  double stretch_ = default_stretch;
  std::size_t from_length_ = 0;
};

}  // namespace

Graph interpret_graph(const RawGraph& raw, Source& source) {
  return GraphInterpreter(raw, source).run();
}

}  // namespace sleepysim::platforms
