// What the tests of the search share.
#pragma once

#include "reports/scenario_files.hpp"
#include "runner/run.hpp"

namespace sleepysim::testing {

inline Scenario target_from(const std::string& yaml) {
  return read_scenario(parse_yaml(yaml, "target.yaml"), {});
}

inline Outcome replayed_from_text(const Witness& witness) {
  return run_scenario(target_from(witness_to_yaml(witness)));
}

}  // namespace sleepysim::testing
