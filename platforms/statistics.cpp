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

void count_all_links(const platforms::Matrix& matrix, PlatformStatistics& figures) {
  const auto count =
      std::ranges::count_if(matrix.latencies, [](Time latency) { return latency > 0; });
  count_links(count, matrix.bytes_per_second, figures);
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

PlatformStatistics statistics_of(const Platform& platform) {
  PlatformStatistics figures;
  std::visit([&](const auto& network) { count_all_links(network, figures); },
             platform.definition->network);
  measure_latencies(*platform.topology, figures);
  return figures;
}

}  // namespace sleepysim
