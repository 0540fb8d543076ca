#include "platforms/import/yaml_platform.hpp"

#include <limits>
#include <set>

#include <fmt/format.h>

#include "platforms/geography.hpp"
#include "platforms/site_index.hpp"
#include "platforms/topology/topologies.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

constexpr double default_via_stretch = 1.15;

std::optional<double> bandwidth_at(const Node& map, std::string_view key) {
  const Node* value = map.find(key);
  return value != nullptr ? std::optional(value->bytes_per_second()) : std::nullopt;
}

double stretch_at(const Node& map, std::string_view key, double otherwise) {
  const Node* value = map.find(key);
  return value != nullptr ? read_stretch(*value) : otherwise;
}

LinkQuality read_quality(const Node& map, LinkQuality quality) {
  if (const Node* loss = map.find("loss")) {
    quality.loss = loss->share();
    if (quality.loss == 1) {
      loss->fail("with a loss of 100% nothing ever arrives",
                 "Write a share such as 0.1%, or leave the link out");
    }
  }
  if (const Node* jitter = map.find("jitter")) {
    if (jitter->text().ends_with('%') || jitter->text().starts_with('-')) {
      jitter->fail("a link's jitter is a time of zero or more, not " + jitter->describe(),
                   "Write one such as 2ms; a scenario's network.jitter takes a share");
    }
    quality.jitter = jitter->text() == "0" ? 0 : jitter->nanoseconds();
    if (quality.jitter > longest_latency) {
      jitter->fail(fmt::format("the jitter {} is over an hour", jitter->text()), "Check its unit");
    }
  }
  return quality;
}

void read_access(const Node& map, Site& site) {
  if (const auto bandwidth = bandwidth_at(map, "access_bandwidth")) {
    site.access_bytes_per_second = bandwidth;
    site.downlink_bytes_per_second.reset();
  }
  if (const auto bandwidth = bandwidth_at(map, "downlink_bandwidth"))
    site.downlink_bytes_per_second = bandwidth;
  if (const Node* latency = map.find("access_latency")) {
    site.access_latency_seconds = to_seconds(read_latency(*latency));
  }
}

/// The sites, then the routers.
std::vector<Site> read_yaml_nodes(const Node& document) {
  Site defaults;
  read_access(document, defaults);
  std::vector<Site> nodes;
  std::set<std::string> names;
  const auto add_all = [&](const Node& list) {
    for (const Node& entry : list.items()) {
      nodes.push_back(read_site(entry, defaults));
      if (!names.insert(nodes.back().name).second) {
        entry.fail(fmt::format("the name '{}' is used twice", nodes.back().name), "Rename one");
      }
      if (std::ssize(nodes) > most_nodes) {
        entry.fail(fmt::format("there are more than {} sites and routers", most_nodes),
                   "Leave some out");
      }
    }
  };
  add_all(document.at("sites"));
  if (nodes.empty()) document.at("sites").fail("there are no sites", "List at least one");
  if (const Node* routers = document.find("routers")) add_all(*routers);
  return nodes;
}

const std::vector<Node>& two_items(const Node& node, const char* example) {
  if (!node.is_list() || node.items().size() != 2) {
    node.fail("expected a list of two", std::string("Write it as ") + example);
  }
  return node.items();
}

class EdgeReader {
 public:
  EdgeReader(const Node& document, const std::vector<Site>& nodes)
      : nodes_(nodes),
        index_(nodes),
        bandwidth_(bandwidth_at(document, "bandwidth")),
        quality_(read_quality(document, {})),
        stretch_(stretch_at(document, "stretch", default_stretch)),
        via_stretch_(stretch_at(document, "via_stretch", default_via_stretch)) {}

  Edge read(const Node& link) {
    link.allow_only(
        {"between", "from", "to", "latency", "bandwidth", "loss", "jitter", "via", "stretch"});
    Edge edge = ends_of(link);
    claim(link, edge.from, edge.to);
    if (!edge.one_way && edge.from != edge.to) claim(link, edge.to, edge.from);
    const Node* latency = link.find("latency");
    edge.latency = latency != nullptr ? read_latency(*latency) : geographic_latency(link, edge);
    const auto own_bandwidth = bandwidth_at(link, "bandwidth");
    edge.bytes_per_second = own_bandwidth ? own_bandwidth : bandwidth_;
    edge.quality = read_quality(link, quality_);
    return edge;
  }

 private:
  Edge ends_of(const Node& link) const {
    const bool one_way = link.find("from") != nullptr || link.find("to") != nullptr;
    if (one_way == (link.find("between") != nullptr)) {
      link.fail("a link needs either `between`, or `from` and `to`",
                "Write `between: [A, B]` for both ways, or `from: A, to: B` for one");
    }
    if (one_way) {
      return {
          .from = index_.find(link.at("from")), .to = index_.find(link.at("to")), .one_way = true};
    }
    const std::vector<Node>& ends = two_items(link.at("between"), "[A, B]");
    return {.from = index_.find(ends[0]), .to = index_.find(ends[1])};
  }

  void claim(const Node& link, int from, int to) {
    if (joined_.emplace(from, to).second) return;
    link.fail(fmt::format("there is already a link from '{}' to '{}'", nodes_[from].name,
                          nodes_[to].name),
              "Keep one, with the bandwidth of both");
  }

  Coordinates location(const Node& link, int node) const {
    if (const auto& coordinates = nodes_[node].coordinates) return *coordinates;
    link.fail(fmt::format("this link has no latency, and '{}' no coordinates", nodes_[node].name),
              "Give the link a `latency`, or both ends a `latitude` and `longitude`");
  }

  Time geographic_latency(const Node& link, const Edge& edge) const {
    Coordinates here = location(link, edge.from);
    double kilometres = 0;
    const Node* via = link.find("via");
    for (const Node& point : via != nullptr ? via->items() : std::vector<Node>{}) {
      const std::vector<Node>& degrees = two_items(point, "[latitude, longitude]");
      const double latitude = degrees[0].real();
      const Coordinates next = checked_coordinates(latitude, degrees[1].real(), point.place());
      kilometres += great_circle_km(std::exchange(here, next), next);
    }
    kilometres += great_circle_km(here, location(link, edge.to));
    return fibre_latency(kilometres *
                         stretch_at(link, "stretch", via != nullptr ? via_stretch_ : stretch_));
  }

  const std::vector<Site>& nodes_;
  SiteIndex index_;
  std::optional<double> bandwidth_;
  LinkQuality quality_;
  double stretch_;
  double via_stretch_;
  std::set<std::pair<int, int>> joined_;
};

Graph read_yaml_graph(const Node& document) {
  Graph graph;
  graph.nodes = read_yaml_nodes(document);
  graph.sites = static_cast<int>(document.at("sites").items().size());
  EdgeReader reader(document, graph.nodes);
  if (const Node* links = document.find("links")) {
    for (const Node& link : links->items()) graph.edges.push_back(reader.read(link));
  }
  const std::vector<int> component = strong_components(graph);
  for (SiteId site = 1; site < graph.sites; ++site) {
    if (component[site] == component[0]) continue;
    document.at("sites").items()[site].fail(
        fmt::format("no path leads from '{}' to '{}' and back", graph.nodes[site].name,
                    graph.nodes[0].name),
        "Add the missing link under `links`");
  }
  return graph;
}

Matrix read_yaml_matrix(const Node& document) {
  for (const char* key : {"links", "routers"}) {
    if (const Node* other = document.find(key)) {
      other->fail(fmt::format("`{}` cannot be used with `latencies`", key), "Remove one of them");
    }
  }
  Matrix matrix{read_yaml_nodes(document),
                {},
                bandwidth_at(document, "bandwidth"),
                read_quality(document, {})};
  const auto one_for_each_site = [&](const Node& list) -> const std::vector<Node>& {
    if (list.items().size() != matrix.sites.size()) {
      list.fail(fmt::format("this list has {} entries, but there are {} sites", list.items().size(),
                            matrix.sites.size()),
                "Give a row for each site, with a latency to each site");
    }
    return list.items();
  };
  for (const Node& row : one_for_each_site(document.at("latencies"))) {
    for (const Node& cell : one_for_each_site(row)) matrix.latencies.push_back(read_latency(cell));
  }
  return matrix;
}

std::string text_at(const Node& entry, const char* key) {
  const Node* value = entry.is_map() ? entry.find(key) : nullptr;
  return value != nullptr ? value->text() : "";
}

void name_unused(const Node& map, std::initializer_list<const char*> keys, const char* reason,
                 std::vector<std::string>& warnings) {
  for (const char* key : keys) {
    const Node* value = map.is_map() ? map.find(key) : nullptr;
    if (value == nullptr || warnings.size() >= 10) continue;
    warnings.push_back(
        fmt::format("`{}` on line {} is not used, as {}", key, value->place().line, reason));
  }
}

/// The keys that a stated latency, or a router, leaves without effect.
std::vector<std::string> unused_keys(const Node& document) {
  std::vector<std::string> warnings;
  if (document.find("latencies") != nullptr)
    name_unused(document, {"stretch", "via_stretch"}, "`latencies` gives every time", warnings);
  if (const Node* links = document.find("links")) {
    for (const Node& link : links->items()) {
      if (link.find("latency") != nullptr)
        name_unused(link, {"via", "stretch"}, "its link has a latency", warnings);
    }
  }
  const Node* routers = document.find("routers");
  if (routers == nullptr) return warnings;
  const Node& first_site = document.at("sites").items().front();
  for (const Node& router : routers->items()) {
    for (const char* key : {"weight", "access_bandwidth", "downlink_bandwidth", "access_latency"}) {
      // An exported file may repeat the sites' defaults on its routers.
      if (text_at(router, key) != text_at(first_site, key))
        name_unused(router, {key}, "a router holds no parties", warnings);
    }
  }
  return warnings;
}

}  // namespace

Site read_site(const Node& entry, Site site) {
  site.name = printable((entry.is_map() ? entry.at("name") : entry).text());
  if (site.name.empty()) entry.fail("a site has no name", "Give it one");
  if (!entry.is_map()) return site;
  entry.allow_only({"name", "latitude", "longitude", "weight", "access_bandwidth",
                    "downlink_bandwidth", "access_latency"});
  if (entry.find("latitude") != nullptr || entry.find("longitude") != nullptr) {
    const double latitude = entry.at("latitude").real();
    site.coordinates = checked_coordinates(latitude, entry.at("longitude").real(), entry.place());
  }
  if (const Node* weight = entry.find("weight")) site.weight = read_weight(*weight);
  read_access(entry, site);
  return site;
}

Time read_latency(const Node& node) {
  if (node.text().starts_with('-')) {
    node.fail(fmt::format("the latency {} is negative", node.describe()), "Give zero or more");
  }
  const Time latency = node.nanoseconds();
  if (latency > longest_latency) {
    node.fail(fmt::format("the latency {} is over an hour", node.text()), "Check its unit");
  }
  return latency;
}

double read_stretch(const Node& node) {
  const double stretch = node.real();
  if (stretch >= 1 && stretch <= 100) return stretch;
  node.fail(fmt::format("the stretch {} is out of range", node.text()),
            "Give the ratio of cable length to distance, from 1 to 100");
}

double read_weight(const Node& node) {
  const double weight = node.real();
  if (weight >= 0 && weight <= 1e15) return weight;
  node.fail(fmt::format("the weight {} is out of range", node.text()), "Give from 0 to 1e15");
}

PlatformDefinition read_yaml_platform(const Node& document) {
  format_version::check_document(document, format_version::platform);
  document.allow_only({"version", "name", "summary", "sites", "routers", "links", "latencies",
                       "bandwidth", "loss", "jitter", "stretch", "via_stretch", "access_bandwidth",
                       "downlink_bandwidth", "access_latency"});
  PlatformDefinition definition{.format = "sleepysim YAML"};
  if (document.find("latencies") != nullptr) {
    definition.network = read_yaml_matrix(document);
  } else {
    definition.network = read_yaml_graph(document);
  }
  if (const Node* name = document.find("name")) definition.name = printable(name->text());
  if (const Node* summary = document.find("summary"))
    definition.summary = printable(summary->text());
  definition.warnings = unused_keys(document);
  return definition;
}

}  // namespace sleepysim::platforms
