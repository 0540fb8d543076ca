// What sets Delta, and what would shorten it, found by trying changes to the scenario.
#pragma once

#include "studies/calibrate/calibrate.hpp"
#include "studies/calibrate/trials.hpp"

namespace sleepysim::calibration {

/// Runs the trial at `delta` under each change that applies to the scenario, one at a time.
Advice advise(const Scenario& scenario, const Testbed& testbed, const Trial& trial, Time delta);

}  // namespace sleepysim::calibration
