#pragma once

#include <string>

#include "runner/run.hpp"

namespace sleepysim::testing {

inline Outcome outcome_with_reasons(const std::string& yaml) {
  return run_scenario(read_scenario(parse_yaml(yaml, "test.yaml"), {}), {.keep_reasons = true});
}

/// Party 3 sleeps through round 2 and wakes inside round 3. Party 6 votes late, for party 2 alone.
inline const std::string napping_scenario = R"(
protocol: bb2
parties: 7
network: {delta: 10}
adversary:
  corrupt: 6
  awake: {2-3: [0-2, 4-5]}
  shifts: [{round: 3, at: 4, wake: 3}]
  send: [{round: 1, from: 6, to: 2, kind: vote, delay: 25}]
)";

}  // namespace sleepysim::testing
