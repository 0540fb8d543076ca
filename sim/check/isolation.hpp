// Whether a protocol's parties learn of each other through messages alone.
#pragma once

#include <optional>
#include <string>

#include "sim/engine/plan.hpp"
#include "sim/model/instance.hpp"

namespace sleepysim {

/// Its text gives the evidence and the remedy.
class SharedStateFault : public ProtocolFault {
 public:
  SharedStateFault(const std::string& protocol, const std::string& evidence);
};

/// Looks for state that parties share: in a member of the protocol, a static or a global. It plays
/// a few small executions in child processes, so that the protocol's statics stay as they are.
/// Returns the evidence. Finding none is no proof.
std::optional<std::string> find_shared_state(const Instance& instance);

// Each of these throws SharedStateFault, and passes over a built-in protocol.

/// It looks once for each protocol, and forks then: make the first call before starting a thread.
void require_isolated_parties(const Instance& instance);
/// For code that may share state only at some sizes: it looks anew, with the instance's own number
/// of parties unless that is large. It forks, and stands in for `require_isolated_parties`.
void require_isolated_at_own_size(const Instance& instance);
/// For code that may share state only in some executions: it plays the start of that one under
/// lockstep, and then runs parties again alone. It forks.
void require_isolated_in(const Plan& plan);

}  // namespace sleepysim
