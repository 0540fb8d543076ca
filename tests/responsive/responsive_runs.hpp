// What the tests of the event-driven protocols share.
#pragma once

#include <fmt/format.h>

#include <array>
#include <string>

#include "sim/chain/chain_record.hpp"
#include "tests/adversaries/runs.hpp"

namespace sleepysim::testing {

inline constexpr std::array protocols_with_views{"simplex", "minimmit", "hotstuff",
                                                 "hotstuff-chained"};

/// "holds", "violated" or "not-applicable".
inline std::string status_of(const Outcome& outcome, const std::string& property) {
  for (const auto& [name, verdict] : outcome.verdicts.properties()) {
    if (name == property) return std::string(name_of(verdict.status));
  }
  return "not checked";
}

/// Empty if every property holds.
inline std::string failure_of(const Outcome& outcome) {
  const Verdict* failure = outcome.verdicts.failure();
  return failure != nullptr ? failure->story : "";
}

inline Time last_decision(const Outcome& outcome) {
  return decision_times(outcome.record).all.value_or(never);
}

}  // namespace sleepysim::testing
