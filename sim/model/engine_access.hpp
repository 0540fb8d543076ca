// The engine's way into the installed classes, for the calls that are not their members.
#pragma once

#include "sleepysim/adversary.hpp"
#include "sleepysim/events.hpp"

namespace sleepysim {

struct EngineAccess {
  using Rule = EventProtocol::Rule;

  static Instance& instance(const Setup& setup) { return setup.instance_; }
  static int depth(const Setup& setup) { return setup.depth_; }
  static PartyRuntime& runtime(const Turn& turn) { return *turn.runtime_; }
  static PartyReplica& replica(const Turn& turn) { return *turn.replica_; }
  static Execution& execution(const Observation& run) { return run.execution_; }
  static const std::vector<Rule>& rules(const EventProtocol& protocol) { return protocol.rules_; }
};

}  // namespace sleepysim
