#include "platforms/export.hpp"

#include <fmt/format.h>

#include "platforms/definition.hpp"
#include "platforms/import/simgrid_xml.hpp"
#include "platforms/import/xml.hpp"
#include "platforms/statistics.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace platforms {
namespace {

std::string latency_text(Time latency) {
  const auto nanoseconds = static_cast<double>(latency);
  if (latency > 0 && latency < 1'000'000) return fmt::format("{}us", nanoseconds / 1e3);
  return fmt::format("{}ms", nanoseconds / 1e6);
}

void check_export_size(std::size_t bytes, std::uint64_t most_bytes, const Place& place) {
  if (bytes <= most_bytes) return;
  throw InputError(
      place,
      fmt::format("in this format the platform would be past the limit of {} for reading it back",
                  format_bytes(most_bytes)),
      "Choose another format, or use the platform as it is");
}

/// The keys of our format that differ from their defaults, the name first.
Node site_keys(const Site& site) {
  Node keys = Node::map();
  const auto put = [&](const char* key, std::string text) {
    keys.set(key, Node::scalar(std::move(text)));
  };
  put("name", site.name);
  if (site.coordinates) {
    put("latitude", fmt::format("{}", site.coordinates->latitude));
    put("longitude", fmt::format("{}", site.coordinates->longitude));
  }
  if (site.weight != 1) put("weight", fmt::format("{}", site.weight));
  if (site.access_bytes_per_second)
    put("access_bandwidth", bandwidth_text(*site.access_bytes_per_second));
  if (site.downlink_bytes_per_second)
    put("downlink_bandwidth", bandwidth_text(*site.downlink_bytes_per_second));
  if (site.access_latency_seconds > 0) {
    put("access_latency", latency_text(to_nanoseconds(site.access_latency_seconds)));
  }
  return keys;
}

void put_quality(const LinkQuality& quality, Node& keys) {
  // Shadow allows a loss of 100%, and our format does not.
  if (quality.loss > 0 && quality.loss < 1)
    keys.set("loss", Node::scalar(fmt::format("{}", quality.loss)));
  if (quality.jitter > 0) keys.set("jitter", Node::scalar(latency_text(quality.jitter)));
}

Node link_keys(const Edge& edge, const Graph& graph) {
  const Node from = Node::scalar(graph.nodes[edge.from].name);
  const Node to = Node::scalar(graph.nodes[edge.to].name);
  Node keys = Node::map();
  if (edge.one_way) {
    keys.set("from", from);
    keys.set("to", to);
  } else {
    keys.set("between", Node::list({from, to}));
  }
  keys.set("latency", Node::scalar(latency_text(edge.latency)));
  if (edge.bytes_per_second)
    keys.set("bandwidth", Node::scalar(bandwidth_text(*edge.bytes_per_second)));
  put_quality(edge.quality, keys);
  return keys;
}

std::string yaml_item(const Node& keys) {
  return "  - " + to_flow_yaml(keys) + "\n";
}

void append_yaml_graph(const Graph& graph, std::string& text) {
  for (int node = graph.sites; node < std::ssize(graph.nodes); ++node) {
    const Site router{.name = graph.nodes[node].name, .coordinates = graph.nodes[node].coordinates};
    text += (node == graph.sites ? "routers:\n" : "") + yaml_item(site_keys(router));
  }
  if (!graph.edges.empty()) text += "links:\n";
  for (const Edge& edge : graph.edges) text += yaml_item(link_keys(edge, graph));
}

void append_yaml_latencies(const Topology& topology, std::string& text, const Place& place) {
  const auto sites = static_cast<SiteId>(topology.sites().size());
  text += "latencies:\n";
  for (SiteId from = 0; from < sites; ++from) {
    for (SiteId to = 0; to < sites; ++to) {
      text += to == 0 ? "  - [" : ", ";
      text += latency_text(to_nanoseconds(topology.latency_seconds(from, to)));
    }
    text += "]\n";
    check_export_size(text.size(), yaml_limits::bytes, place);
  }
}

Exported export_yaml(const Platform& platform, const Place& place) {
  const PlatformDefinition& definition = *platform.definition;
  Node head = Node::map();
  head.set("name", Node::scalar(platform.name));
  if (!definition.summary.empty()) head.set("summary", Node::scalar(definition.summary));
  const auto* matrix = std::get_if<Matrix>(&definition.network);
  if (matrix != nullptr && matrix->bytes_per_second) {
    head.set("bandwidth", Node::scalar(bandwidth_text(*matrix->bytes_per_second)));
  }
  if (matrix != nullptr) put_quality(matrix->quality, head);
  Exported exported{
      fmt::format("version: {}\n{}sites:\n", format_version::platform, to_yaml(head))};
  for (const Site& site : platform.topology->sites()) exported.text += yaml_item(site_keys(site));
  if (const auto* graph = std::get_if<Graph>(&definition.network)) {
    append_yaml_graph(*graph, exported.text);
  } else {
    append_yaml_latencies(*platform.topology, exported.text, place);
  }
  if (std::holds_alternative<RouteTable>(definition.network)) {
    exported.warnings.emplace_back(
        "the YAML keeps the latency of each SimGrid route, but not its links or their bandwidth");
  }
  if (imperfections_of(platform).most_loss == 1) {
    exported.warnings.emplace_back("a loss of 100% is left out, as the YAML cannot state it");
  }
  check_export_size(exported.text.size(), yaml_limits::bytes, place);
  return exported;
}

std::string xml_host(const Site& site) {
  std::string properties;
  const Node keys = site_keys(site);
  for (const auto& [key, value] : keys.entries()) {
    if (key.text() == "name") continue;
    properties += fmt::format("      <prop id=\"{}{}\" value=\"{}\"/>\n", property_prefix,
                              key.text(), value.text());
  }
  return fmt::format(R"(    <host id="{}" speed="1Gf")", escape_xml(site.name)) +
         (properties.empty() ? "/>\n" : ">\n" + properties + "    </host>\n");
}

std::string xml_link(const Link& link) {
  return fmt::format("    <link id=\"{}\" latency=\"{}\" bandwidth=\"{}\"{}/>\n",
                     escape_xml(link.name), latency_text(to_nanoseconds(link.latency_seconds)),
                     bandwidth_text(link.bytes_per_second.value_or(unlimited_bytes_per_second)),
                     link.shared ? "" : R"( sharing_policy="FATPIPE")");
}

std::string xml_route(const Topology& topology, SiteId from, SiteId to) {
  const std::vector<LinkId> route = topology.route(from, to);
  if (route.empty()) return "";
  std::string text =
      fmt::format(R"(    <route src="{}" dst="{}" symmetrical="NO">)",
                  escape_xml(topology.sites()[from].name), escape_xml(topology.sites()[to].name));
  for (const LinkId link : route) {
    text += fmt::format(R"(<link_ctn id="{}"/>)", escape_xml(topology.links()[link].name));
  }
  return text + "</route>\n";
}

/// Every route is written out, because SimGrid's own shortest paths count links, not latency.
Exported export_simgrid_xml(const Platform& platform, const Place& place) {
  const Topology& topology = *platform.topology;
  const auto sites = static_cast<SiteId>(topology.sites().size());
  std::string text =
      "<?xml version=\"1.0\"?>\n" + std::string(simgrid_doctype) +
      "\n<platform version=\"4.1\">\n  <zone id=\"sleepysim/zone\" routing=\"Full\">\n";
  for (const Site& site : topology.sites()) text += xml_host(site);
  for (const Link& link : topology.links()) text += xml_link(link);
  for (SiteId from = 0; from < sites; ++from) {
    for (SiteId to = 0; to < sites; ++to) text += xml_route(topology, from, to);
    check_export_size(text.size(), most_file_bytes - 100, place);
  }
  Exported exported{text + "  </zone>\n</platform>\n"};
  if (const LinkImperfections links = imperfections_of(platform); links.lossy + links.jittery > 0) {
    exported.warnings.emplace_back("SimGrid's XML has no loss or jitter, so they are left out");
  }
  return exported;
}

std::string dot_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += letter;
  }
  return quoted + '"';
}

/// Where there are no edges to draw, an arrow stands for each route.
Graph graph_of_routes(const Topology& topology, const Place& place) {
  Graph graph{topology.sites(), static_cast<int>(topology.sites().size()), {}};
  if (graph.sites * (graph.sites - 1) > most_edges) {
    throw InputError(place, "the drawing would have more than " + format_count(most_edges, "arrow"),
                     "Use --json for the latencies of a platform this large");
  }
  for (SiteId from = 0; from < graph.sites; ++from) {
    for (SiteId to = 0; to < graph.sites; ++to) {
      if (from == to) continue;
      graph.edges.push_back(
          {from, to, to_nanoseconds(topology.latency_seconds(from, to)), std::nullopt, true});
    }
  }
  return graph;
}

Exported export_dot(const Platform& platform, const Place& place) {
  const auto* own = std::get_if<Graph>(&platform.definition->network);
  const Graph graph = own != nullptr ? *own : graph_of_routes(*platform.topology, place);
  std::string text = fmt::format("digraph {} {{\n", dot_string(platform.name));
  for (int node = 0; node < std::ssize(graph.nodes); ++node) {
    const Site& site = graph.nodes[node];
    text += fmt::format("  n{} [label={}, shape={}", node, dot_string(site.name),
                        node < graph.sites ? "box" : "plaintext");
    if (site.coordinates) {
      text +=
          fmt::format(R"(, pos="{},{}!")", site.coordinates->longitude, site.coordinates->latitude);
    }
    text += "];\n";
  }
  for (const Edge& edge : graph.edges) {
    const std::string speed =
        edge.bytes_per_second ? "\\n" + bandwidth_text(*edge.bytes_per_second) : "";
    text += fmt::format("  n{} -> n{} [label=\"{}{}\"{}];\n", edge.from, edge.to,
                        format_duration(edge.latency), speed, edge.one_way ? "" : ", dir=none");
  }
  return {text + "}\n"};
}

}  // namespace
}  // namespace platforms

Exported export_platform(const Platform& platform, ExportFormat format, const Place& place) {
  if (format == ExportFormat::yaml) return platforms::export_yaml(platform, place);
  if (format == ExportFormat::dot) return platforms::export_dot(platform, place);
  return platforms::export_simgrid_xml(platform, place);
}

std::string bandwidth_text(double bytes_per_second) {
  const double bits = bytes_per_second * 8;
  if (bits >= 1e9) return fmt::format("{}Gbps", bits / 1e9);
  return bits >= 1e6 ? fmt::format("{}Mbps", bits / 1e6) : fmt::format("{}bps", bits);
}

}  // namespace sleepysim
