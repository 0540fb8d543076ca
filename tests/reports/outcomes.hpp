#pragma once

#include <string>

#include "runner/run.hpp"

namespace sleepysim::testing {

inline Outcome outcome_with_reasons(const std::string& yaml) {
  return run_scenario(read_scenario(parse_yaml(yaml, "test.yaml"), {}), {.keep_reasons = true});
}

/// As `--trace` and `--explain` run it.
inline Outcome outcome_with_history(const std::string& yaml) {
  return run_scenario(read_scenario(parse_yaml(yaml, "test.yaml"), {}),
                      {.keep_reasons = true, .keep_history = true});
}

/// View 0 times out behind the partition, and view 1 decides once that has healed.
inline const std::string healing_scenario = R"(
protocol: simplex
parties: 4
network: {delta: 10, faults: [{from: 0, until: 50, partition: [0-1, 2-3]}]}
)";

/// Each half confirms blocks of its own while it is cut off from the other.
inline const std::string forking_scenario = R"(
protocol: longest-chain
parties: 10
slots: 200
options: {kappa: 2, block_chance: 0.05}
network: {faults: [{from: 100, until: 130, partition: [0-4]}]}
)";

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
