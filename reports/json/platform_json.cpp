#include "reports/json/platform_json.hpp"

#include <nlohmann/json.hpp>

#include "platforms/definition.hpp"
#include "support/format_version.hpp"

namespace sleepysim {

Json platform_to_json(const Platform& platform, const PlatformStatistics& figures) {
  const Topology& topology = *platform.topology;
  Json json = {{"version", format_version::result},
               {"name", platform.name},
               {"format", platform.definition->format},
               {"links", figures.links},
               {"routers", figures.routers},
               {"diameter", nullptr},
               {"latency_percentile_seconds", Json::object()},
               {"warnings", platform.warnings}};
  const LinkImperfections& links = figures.imperfections;
  if (links.lossy > 0) json["loss"] = {{"links", links.lossy}, {"most", links.most_loss}};
  if (links.jittery > 0) {
    json["jitter"] = {{"links", links.jittery},
                      {"most_seconds", platforms::to_seconds(links.most_jitter)}};
  }
  if (const auto& diameter = figures.diameter) {
    json["diameter"] = {{"seconds", platforms::to_seconds(diameter->latency)},
                        {"from", topology.sites()[diameter->from].name},
                        {"to", topology.sites()[diameter->to].name},
                        {"links", diameter->links}};
  }
  for (const auto& [percent, latency] : figures.percentiles) {
    json["latency_percentile_seconds"][std::to_string(percent)] = platforms::to_seconds(latency);
  }
  const auto sites = static_cast<SiteId>(topology.sites().size());
  for (SiteId from = 0; from < sites; ++from) {
    const auto& at = topology.sites()[from].coordinates;
    json["sites"].push_back(topology.sites()[from].name);
    json["weights"].push_back(topology.sites()[from].weight);
    json["coordinates"].push_back(
        at ? Json{{"latitude", at->latitude}, {"longitude", at->longitude}} : Json());
    Json row = Json::array();
    for (SiteId to = 0; to < sites; ++to) row.push_back(topology.latency_seconds(from, to));
    json["latency_seconds"].push_back(std::move(row));
  }
  return json;
}

}  // namespace sleepysim
