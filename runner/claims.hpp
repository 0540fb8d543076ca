// What a protocol claims together with its fallback, which may tolerate less.
#pragma once

#include <string>
#include <vector>

#include "sim/check/checks.hpp"
#include "sim/model/instance.hpp"

namespace sleepysim {

struct Claims {
  Rho resilience;
  Participation participation;
};

/// The agreement that takes over. Null if the protocol has none.
const ProtocolInfo* fallback_of(const Instance& instance);
/// The lesser of each claim.
Claims claims_of(const Instance& instance);

/// Whether the execution is within the participation model that the fallback claims.
Verdict check_fallback_participation(const Record& record);

/// For a study that does not show its runs: a warning for each way in which one left the model
/// that the protocol claims.
std::vector<std::string> broken_assumptions(const Verdicts& verdicts);

/// The notice of an unsafe protocol, and of a fallback that tolerates less than is asked of it.
std::vector<std::string> protocol_warnings(const Instance& instance);

}  // namespace sleepysim
