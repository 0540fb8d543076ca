// From a scenario's link faults to the deployment's, and to the partitions that they cause.
#pragma once

#include "runner/run.hpp"

namespace sleepysim {

/// The parties are deployed already. Throws InputError.
void apply_link_faults(const Scenario& scenario, Preparation& prepared);

}  // namespace sleepysim
