// Which link to name for a slow message.
#pragma once

#include <functional>
#include <string>

#include "sim/network/topology.hpp"
#include "sleepysim/basics.hpp"

namespace sleepysim {

/// The link between two parties with the greatest latency plus load. Loads are in seconds.
/// `shared_seconds` is asked about each limited, shared link, in the order of the route.
std::string name_main_link(const Deployment& deployment, PartyId sender, PartyId recipient,
                           double uplink_seconds, double downlink_seconds,
                           const std::function<double(LinkId)>& shared_seconds,
                           double message_bytes);

}  // namespace sleepysim
