// The executions that a calibration measures beside the scenario's own.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runner/scenario/scenario.hpp"
#include "sim/engine/plan.hpp"

namespace sleepysim::calibration {

struct Probe {
  /// As in "a run with a silent leader".
  std::string name;
  Plan plan;
};

/// Whether the execution ended, and some correct party needed the fallback to decide.
bool goes_through_fallback(const Record& record);

/// Everyone is awake, correct, and has the same input.
Probe good_case_probe(const Scenario& scenario);
/// The same with a corrupt leader that sends nothing. Empty if rho allows no corrupt party, or if
/// the protocol has no leader that is known in advance.
std::optional<Probe> silent_leader_probe(const Scenario& scenario);
/// The mildest of a few bounded executions that goes through the fallback. Empty if none does.
/// It adds a warning for each that the protocol's own mistake ended.
std::optional<Probe> fallback_probe(const Scenario& scenario, std::vector<std::string>& warnings);

}  // namespace sleepysim::calibration
