// How a run's messages spread by gossip, in a few lines.
#pragma once

#include <string>

#include "sim/network/gossip_statistics.hpp"

namespace sleepysim {

/// It starts with an empty line.
std::string summarize_gossip(const GossipStatistics& gossip);

}  // namespace sleepysim
