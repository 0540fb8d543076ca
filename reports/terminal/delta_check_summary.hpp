// What `delta-check` prints.
#pragma once

#include <functional>
#include <string>

#include "studies/delta/delta_check.hpp"
#include "studies/delta/shortfall.hpp"

namespace sleepysim {

/// Stores a scenario under a name, headed by its story, and gives the command that replays it.
using SaveScenario = std::function<std::string(const std::string& name, const Scenario& scenario,
                                               const std::string& story)>;

std::string summarize_delta_check(const DeltaCheck& check, const SaveScenario& save);
std::string summarize_shortfall(const Shortfall& shortfall, const SaveScenario& save);

}  // namespace sleepysim
