// How many rounds a run is given, and what to say if they were too few.
#pragma once

#include <string>

#include "runner/run.hpp"

namespace sleepysim {

/// Fills in the plan's limits on rounds. Its instance is set. Throws InputError for a chain that is
/// too long.
void plan_run_length(const Scenario& scenario, const RunOptions& options, Plan& plan);

/// Empty unless the run ended before it had shown what was asked of it.
std::string early_end_warning(const Outcome& outcome);

}  // namespace sleepysim
