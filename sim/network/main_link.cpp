#include "sim/network/main_link.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace sleepysim {

std::string name_main_link(const Deployment& deployment, PartyId sender, PartyId recipient,
                           double uplink_seconds, double downlink_seconds,
                           const std::function<double(LinkId)>& shared_seconds,
                           double message_bytes) {
  const Topology& topology = *deployment.topology;
  const Site& from = topology.sites()[deployment.site_of[sender]];
  const Site& to = topology.sites()[deployment.site_of[recipient]];
  const double up = from.access_latency_seconds + uplink_seconds;
  const double down = to.access_latency_seconds + downlink_seconds;

  double most = std::max(up, down);
  const Link* main = nullptr;
  for (const LinkId id :
       topology.route(deployment.site_of[sender], deployment.site_of[recipient])) {
    const Link& link = topology.links()[id];
    double seconds = link.latency_seconds;
    if (link.bytes_per_second) {
      seconds += link.shared ? shared_seconds(id) : message_bytes / *link.bytes_per_second;
    }
    if (seconds <= most) continue;
    most = seconds;
    main = &link;
  }
  if (main != nullptr) return main->name;
  // The two are often equal but for rounding, and then the uplink is named.
  return down > up * (1 + 1e-9) ? fmt::format("downlink of party {} ({})", recipient, to.name)
                                : fmt::format("uplink of party {} ({})", sender, from.name);
}

}  // namespace sleepysim
