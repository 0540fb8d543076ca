#include "platforms/statistics.hpp"

#include <algorithm>

#include "platforms/definition.hpp"
#include "support/statistics.hpp"

namespace sleepysim {
namespace {

void count_links(std::size_t count, std::optional<double> bandwidth, PlatformStatistics& figures) {
  figures.links += count;
  if (!bandwidth) {
    figures.unlimited_links += count;
    return;
  }
  figures.least_bandwidth = std::min(*bandwidth, figures.least_bandwidth.value_or(*bandwidth));
  figures.most_bandwidth = std::max(*bandwidth, figures.most_bandwidth.value_or(*bandwidth));
}

void count_all_links(const platforms::Graph& graph, PlatformStatistics& figures) {
  figures.routers = static_cast<int>(graph.nodes.size()) - graph.sites;
  for (const platforms::Edge& edge : graph.edges) count_links(1, edge.bytes_per_second, figures);
}

std::size_t links_of_matrix(const platforms::Matrix& matrix) {
  return std::ranges::count_if(matrix.latencies, [](Time latency) { return latency > 0; });
}

void count_all_links(const platforms::Matrix& matrix, PlatformStatistics& figures) {
  count_links(links_of_matrix(matrix), matrix.bytes_per_second, figures);
}

void count_all_links(const RouteTable& table, PlatformStatistics& figures) {
  for (const Link& link : table.links) count_links(1, link.bytes_per_second, figures);
}

void measure_latencies(const Topology& topology, PlatformStatistics& figures) {
  const auto sites = static_cast<SiteId>(topology.sites().size());
  if (sites < 2) return;
  std::vector<Time> latencies;
  Diameter diameter{.latency = -1};
  for (SiteId from = 0; from < sites; ++from) {
    for (SiteId to = 0; to < sites; ++to) {
      if (from == to) continue;
      latencies.push_back(platforms::to_nanoseconds(topology.latency_seconds(from, to)));
      if (latencies.back() > diameter.latency) diameter = {from, to, latencies.back()};
    }
  }
  diameter.links = static_cast<int>(topology.route(diameter.from, diameter.to).size());
  figures.diameter = diameter;
  for (const int percent : {0, 50, 90, 99, 100})
    figures.percentiles.push_back({percent, percentile(latencies, percent)});
}

}  // namespace

LinkImperfections imperfections_of(const Platform& platform) {
  LinkImperfections links;
  const auto add = [&](const platforms::LinkQuality& quality, std::size_t count) {
    links.lossy += quality.loss > 0 ? count : 0;
    links.jittery += quality.jitter > 0 ? count : 0;
    links.most_loss = std::max(links.most_loss, quality.loss);
    links.most_jitter = std::max(links.most_jitter, quality.jitter);
  };
  const auto& network = platform.definition->network;
  if (const auto* graph = std::get_if<platforms::Graph>(&network)) {
    for (const platforms::Edge& edge : graph->edges) add(edge.quality, 1);
  } else if (const auto* matrix = std::get_if<platforms::Matrix>(&network)) {
    if (matrix->quality.loss > 0 || matrix->quality.jitter > 0)
      add(matrix->quality, links_of_matrix(*matrix));
  }
  return links;
}

PlatformStatistics statistics_of(const Platform& platform) {
  PlatformStatistics figures;
  std::visit([&](const auto& network) { count_all_links(network, figures); },
             platform.definition->network);
  figures.imperfections = imperfections_of(platform);
  measure_latencies(*platform.topology, figures);
  return figures;
}

}  // namespace sleepysim
