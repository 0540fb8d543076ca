// Hands SimGrid only the network, and checks and completes the routes that come back.
#include "platforms/import/simgrid_xml.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include <fmt/format.h>

#include "platforms/import/xml.hpp"
#include "platforms/import/yaml_platform.hpp"
#include "platforms/topology/topologies.hpp"
#include "sim/simgrid/xml_reader.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

/// Of a list of ranges such as "0-15,20". A malformed one is left for SimGrid to report.
double radical_size(std::string_view radical) {
  double size = 0;
  for (const std::string_view range : split(radical, ',')) {
    const std::vector<std::string_view> ends = split(range, '-');
    const double first = parse_real(ends.front()).value_or(0);
    size += std::max(parse_real(ends.back()).value_or(0) - first, 0.0) + 1;
  }
  return size;
}

/// Copies the document, less all that could make SimGrid open or write a file or load a plugin.
/// Each element keeps its line, so that SimGrid's messages name the user's lines.
class NetworkCopier {
 public:
  NetworkCopier(Source& source, pugi::xml_node root) : source_(source) {
    request_.text = R"(<?xml version="1.0"?>)" + std::string(simgrid_doctype);
    request_.most_hosts = most_nodes;
    request_.most_groups = most_matrix_sites;
    copy(root);
    request_.named_ends.assign(named_.begin(), named_.end());
    for (const auto& [what, count] : ignored_)
      source.warn(
          fmt::format("{} of SimGrid is not applied ({})", what, format_count(count, "use")));
  }

  const XmlRequest& request() const { return request_; }
  const std::map<std::string, pugi::xml_node>& hosts() const { return hosts_; }

  /// In bytes a second, by the name of the link.
  const std::map<std::string, double>& wifi_rates() const { return wifi_rates_; }

 private:
  void copy(pugi::xml_node element) {
    const std::string_view tag = element.name();
    const int line = source_.line_at(element.offset_debug());
    if (tag == "include") {
      source_.fail(line, "<include> points outside the file", "Paste that file's content here");
    }
    if (std::ranges::count(std::array{"config", "trace", "trace_connect", "actor", "process"},
                           tag) > 0) {
      return ignore(element);
    }
    take_note_of(element, line);
    request_.text.append(std::max(line - line_, 0), '\n').append("<").append(tag);
    line_ = std::max(line, line_);
    for (const pugi::xml_attribute attribute : element.attributes()) copy(attribute, line);
    request_.text += '>';
    for (const pugi::xml_node child : element.children()) {
      if (child.type() == pugi::node_element) copy(child);
    }
    request_.text.append("</").append(tag).append(">");
  }

  void copy(pugi::xml_attribute attribute, int line) {
    const std::string_view name = attribute.name();
    const std::string_view value = trim(attribute.value());
    const bool names_file = name.ends_with("_file") || name == "content";
    // Parties at one host reach each other through their access links alone.
    if (names_file || name.starts_with("loopback_")) ++ignored_[in_quotes(name)];
    if (names_file) return;
    const bool is_latency = name == "latency" || name == "lat" || name.ends_with("_lat");
    const bool is_bandwidth =
        name == "bandwidth" || name.starts_with("bw") || name.ends_with("_bw");
    if ((is_latency || is_bandwidth) && value.starts_with('-')) {
      source_.fail(line,
                   fmt::format("the {} {} is negative", is_latency ? "latency" : "bandwidth",
                               in_quotes(value)),
                   "Correct it");
    }
    request_.text += fmt::format(R"( {}="{}")", name, escape_xml(value));
  }

  void ignore(pugi::xml_node element) {
    constexpr std::size_t most_named = 20;
    if (std::string_view(element.name()) != "config")
      ++ignored_[fmt::format("<{}>", element.name())];
    for (const pugi::xml_node setting : element.children("prop")) {
      if (std::string_view(element.name()) == "config" && ignored_.size() < most_named)
        ++ignored_["the setting " + in_quotes(setting.attribute("id").value())];
    }
  }

  /// SimGrid keeps a Wi-Fi link's rates apart from its bandwidth, and gives stations the first.
  void take_wifi_rate(pugi::xml_node link, int line) {
    std::string_view rates = link.attribute("bandwidth").value();
    std::string rate(trim(rates.substr(0, rates.find_first_of(",;"))));
    if (parse_real(rate)) rate += "Bps";
    wifi_rates_[std::string(trim(link.attribute("id").value()))] =
        Node::scalar(rate, source_.place(line)).bytes_per_second();
  }

  void take_note_of(pugi::xml_node element, int line) {
    const std::string_view tag = element.name();
    const auto value = [&](const char* name) {
      return std::string(trim(element.attribute(name).value()));
    };
    if (tag == "link" && equal_ignoring_case(value("sharing_policy"), "WIFI"))
      take_wifi_rate(element, line);
    if (tag == "host") hosts_[value("id")] = element;
    if (tag == "route" && value("src") == value("dst"))
      request_.looped_hosts.push_back(value("src"));
    if (tag == "cluster" && (value("topology").empty() || value("topology") == "FLAT")) {
      request_.flat_clusters.push_back(value("id"));
    }
    for (const char* end : {"src", "dst", "gw_src", "gw_dst"}) {
      if (!value(end).empty()) named_.insert(value(end));
    }
    if (value("routing") == "None" && !element.child("host").next_sibling("host").empty()) {
      source_.fail(line,
                   fmt::format("the zone {} has routing=\"None\", so no route joins its hosts",
                               in_quotes(value("id"))),
                   "Give it another routing, with links and routes");
    }
    if (tag == "cluster" || tag == "cabinet") host_count_ += radical_size(value("radical"));
    if (tag == "host" || tag == "peer") ++host_count_;
    if (host_count_ > most_nodes) {
      source_.fail(line, "the platform is past the limit of " + format_count(most_nodes, "host"),
                   "Make its clusters smaller: a host can hold any number of parties");
    }
  }

  Source& source_;
  XmlRequest request_;
  std::map<std::string, pugi::xml_node> hosts_;
  std::set<std::string> named_;
  int line_ = 1;
  std::map<std::string, std::size_t> ignored_;
  std::map<std::string, double> wifi_rates_;
  double host_count_ = 0;
};

/// Reads back what our own export puts in a host's properties.
void read_host_properties(pugi::xml_node host, const Source& source, Site& site) {
  Node properties = Node::map(source.place(source.line_at(host.offset_debug())));
  properties.set("name", Node::scalar(site.name));
  for (const pugi::xml_node property : host.children("prop")) {
    const std::string_view id = property.attribute("id").value();
    if (!id.starts_with(property_prefix)) continue;
    properties.set(id.substr(property_prefix.size()),
                   Node::scalar(property.attribute("value").value(), properties.place()));
  }
  site = read_site(properties, site);
}

void share_wifi_links(const std::map<std::string, double>& rates, RouteTable& table,
                      Source& source) {
  for (Link& link : table.links) {
    const auto rate = rates.find(link.name);
    if (rate == rates.end()) continue;
    link.bytes_per_second = rate->second;
    link.shared = true;
  }
  source.warn_count(rates.size(), "Wi-Fi link",
                    "taken as shared at the first rate listed, without Wi-Fi's contention; a "
                    "message between two stations crosses it twice");
}

void check_links(RouteTable& table, const Source& source) {
  for (Link& link : table.links) {
    link.name = printable(link.name);
    const bool sound = link.latency_seconds >= 0 &&
                       link.latency_seconds <= to_seconds(longest_latency) &&
                       link.bytes_per_second.value_or(1) > 0;
    if (!sound) {
      source.fail(0,
                  fmt::format("the link {} has no bandwidth, or a latency over an hour",
                              in_quotes(link.name)),
                  "Correct it");
    }
    link.latency_seconds = to_seconds(to_nanoseconds(link.latency_seconds));
    if (link.bytes_per_second >= unlimited_bytes_per_second) link.bytes_per_second.reset();
  }
}

/// Joins each pair that has no route by the fastest chain of the routes that the file does declare.
void chain_missing_routes(XmlPlatform& platform, Source& source) {
  RouteTable& table = platform.table;
  Graph graph{std::vector<Site>(table.groups + platform.routers), table.groups, {}};
  for (const XmlPlatform::Hop& hop : platform.hops) {
    graph.edges.push_back({hop.from, hop.to, total_latency(table, hop.links), std::nullopt, true});
  }
  const auto chains = make_topology(graph);
  const auto name_in = [&](int group) {
    const auto host = std::ranges::find(table.attachments, group, &RouteTable::Attachment::group);
    return in_quotes(table.sites[host - table.attachments.begin()].name);
  };
  for (const XmlPlatform::Hop& missing : platform.missing) {
    const std::vector<LinkId> chain = chains->route(missing.from, missing.to);
    if (chain.empty()) {
      source.fail(0,
                  fmt::format("there is no route from {} to {}, not even through other hosts",
                              name_in(missing.from), name_in(missing.to)),
                  "Add a <route> or <zoneRoute> between them");
    }
    std::vector<LinkId>& trunk = table.trunks[missing.from * table.groups + missing.to];
    for (const LinkId hop : chain) {
      trunk.insert(trunk.end(), platform.hops[hop].links.begin(), platform.hops[hop].links.end());
    }
  }
  source.warn_count(platform.missing.size(), "missing route",
                    "filled with the fastest chain of declared routes");
}

}  // namespace

RouteTable read_simgrid_platform(Source& source, pugi::xml_node root) {
  const NetworkCopier copier(source, root);
  XmlPlatform platform = read_simgrid_xml(copier.request(), source.place());
  RouteTable& table = platform.table;
  if (table.sites.empty()) source.fail(0, "the platform has no hosts", "Add some to its zone");
  for (Site& site : table.sites) {
    const auto host = copier.hosts().find(site.name);
    if (host != copier.hosts().end()) read_host_properties(host->second, source, site);
    site.name = printable(site.name);
  }
  share_wifi_links(copier.wifi_rates(), table, source);
  check_links(table, source);
  if (!platform.missing.empty()) chain_missing_routes(platform, source);
  return std::move(table);
}

}  // namespace sleepysim::platforms
