#include "runner/deploy.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runner/scenario/notation.hpp"

namespace sleepysim {
namespace {

bool every_site_has_access_link(const Deployment& deployment) {
  const std::vector<Site>& sites = deployment.topology->sites();
  return std::ranges::all_of(deployment.site_of, [&](SiteId site) {
    return sites[site].access_bytes_per_second.has_value();
  });
}

}  // namespace

void deploy_on_platform(const Scenario& scenario, Preparation& prepared) {
  const NetworkSpec& network = scenario.network;
  prepared.platform = load_platform(
      network.platform.is_null() ? Node::scalar(std::string(default_platform)) : network.platform,
      scenario.directory);
  const notation::PartyNames names(scenario.parameters.parties, scenario.groups);
  const PlacementContext context{
      .parties = scenario.parameters.parties,
      .leader = scenario.parameters.leader,
      .corrupt = prepared.adversary.corrupt,
      .seed = scenario.seed,
      .read_parties = [&](const Node& node) { return names.read(node); }};
  Deployment& deployment = prepared.deployment.emplace();
  deployment.topology = prepared.platform->topology;
  deployment.site_of = place_parties(network.placement, *deployment.topology, context);
  deployment.access_bytes_per_second = network.access_bytes_per_second;
  deployment.downlink_bytes_per_second = network.downlink_bytes_per_second;
  deployment.tcp = network.tcp;
  deployment.gossip_degree = network.gossip_degree;
  deployment.jitter = network.jitter;
  deployment.seed = scenario.seed;
  if (notation::setting_at(network.placement, "corrupt") != nullptr && context.corrupt.empty()) {
    prepared.warnings.emplace_back(
        "network.placement.corrupt has no effect: no party is corrupt from the start");
  }
}

void note_network_settings(const NetworkSpec& network, const Preparation& prepared,
                           SettingUse& use) {
  use.applied({"network.model", "network.delta", "network.signatures", "network.value_size"});
  use.applied({"network.spread"});
  const SettingUse::Keys of_platform{"network.platform",  "network.placement",
                                     "network.bandwidth", "network.jitter",
                                     "network.sign_time", "network.verify_time"};
  if (prepared.deployment) {
    use.applied(of_platform);
    use.idle({"network.delays"},
             "a platform sets its own delays; adversary.delays holds messages back there");
    if (every_site_has_access_link(*prepared.deployment)) {
      use.overridden({"network.bandwidth"},
                     "every site in use overrides it with a bandwidth of its own, from the "
                     "platform " +
                         prepared.platform->name);
    }
    return;
  }
  use.idle(of_platform,
           network.platform.is_null()
               ? fmt::format("it needs a platform; add --platform {}", default_platform)
               : fmt::format("the model {} runs without a platform", name_of(network.model)));
  use.applied({"network.delays"});
  if (!network.has_long_rounds())
    use.idle({"network.delays"}, "at Delta = 1 every message takes 1 tick; add --delta 8");
}

}  // namespace sleepysim
