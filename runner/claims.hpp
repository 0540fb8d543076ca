// Warnings that a run asks more than a protocol, or its fallback, claims to give.
#pragma once

#include <string>
#include <vector>

#include "sim/check/checks.hpp"
#include "sim/model/instance.hpp"

namespace sleepysim {

/// The agreement that takes over. Null if the protocol has none.
const ProtocolInfo* fallback_of(const Instance& instance);

/// For a study that does not show its runs: a warning for each way in which one left the model
/// that the protocol claims.
std::vector<std::string> broken_assumptions(const Verdicts& verdicts);

/// The notice of an unsafe protocol, and of a fallback that tolerates less than is asked of it.
std::vector<std::string> protocol_warnings(const Instance& instance);

}  // namespace sleepysim
