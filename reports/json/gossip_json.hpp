// A result's `gossip`: docs/reference/gossip.md lists its fields.
#pragma once

#include "sim/network/gossip_statistics.hpp"
#include "support/json.hpp"

namespace sleepysim {

Json gossip_to_json(const GossipStatistics& gossip);

}  // namespace sleepysim
