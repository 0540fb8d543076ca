#include "runner/deploy.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "platforms/statistics.hpp"
#include "runner/link_faults.hpp"
#include "runner/scenario/notation.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

bool every_site_has_access_link(const Deployment& deployment) {
  const std::vector<Site>& sites = deployment.topology->sites();
  return std::ranges::all_of(deployment.site_of, [&](SiteId site) {
    return sites[site].access_bytes_per_second.has_value();
  });
}

void warn_of_links_without_tcp(Preparation& prepared) {
  const LinkImperfections imperfect = imperfections_of(*prepared.platform);
  const auto warn = [&](std::string_view what, std::size_t links) {
    if (links == 0) return;
    prepared.warnings.push_back(fmt::format(
        "the {} of {} of the platform {} is not applied: it needs `transport: tcp`, under the "
        "model route",
        what, format_count(links, "link"), prepared.platform->name));
  };
  warn("loss", imperfect.lossy);
  warn("jitter", imperfect.jittery);
}

void refuse_total_loss(const Platform& platform, const Node& spec) {
  if (imperfections_of(platform).most_loss < 1) return;
  const auto link = std::ranges::find(platform.topology->links(), 1.0, &Link::loss);
  spec.fail(
      fmt::format("the link {} of the platform {} has a loss of 100%, so nothing ever arrives",
                  in_quotes(link->name), platform.name),
      "Lower its loss, or leave the link out");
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
  if (network.tcp) {
    refuse_total_loss(*prepared.platform, network.platform);
  } else {
    warn_of_links_without_tcp(prepared);
  }
  if (notation::setting_at(network.placement, "corrupt") != nullptr && context.corrupt.empty()) {
    prepared.warnings.emplace_back(
        "network.placement.corrupt has no effect: no party is corrupt from the start");
  }
  apply_link_faults(scenario, prepared);
}

void note_network_settings(const NetworkSpec& network, const Preparation& prepared,
                           SettingUse& use) {
  use.applied({"network.model", "network.delta", "network.signatures", "network.value_size"});
  use.applied({"network.spread", "network.transport"});
  const SettingUse::Keys of_tcp{"network.connections", "network.loss", "network.window"};
  use.applied(of_tcp);
  if (!network.tcp) use.overridden(of_tcp, "the transport is ideal");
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
