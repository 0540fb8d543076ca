// The keys `bandwidth`, `transport`, `connections`, `loss` and `window` of a scenario's network.
#pragma once

#include "runner/scenario/sections.hpp"

namespace sleepysim::notation {

/// `node` is the whole section, and `spec` has its model.
void read_access_bandwidth(const Node& node, NetworkSpec& spec);
std::optional<TcpSettings> read_transport(const Node& node, const NetworkSpec& spec);

void write_access_bandwidth(Node& map, const Style& style);
void write_transport(Node& map, const Style& style);

}  // namespace sleepysim::notation
