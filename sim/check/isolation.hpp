// Whether a protocol's parties learn of each other through messages alone.
#pragma once

#include <optional>
#include <string>

#include "sim/model/instance.hpp"

namespace sleepysim {

/// Looks for state that parties share: in a member of the protocol, a static or a global. It plays
/// a few small executions in child processes, so that the protocol's statics stay as they are.
/// Returns the evidence. Finding none is no proof.
std::optional<std::string> find_shared_state(const Instance& instance);

/// Throws ProtocolFault, with the remedy, if a user's protocol shares state. It looks once for each
/// protocol, and forks then: make the first call before starting a thread.
void require_isolated_parties(const Instance& instance);

}  // namespace sleepysim
