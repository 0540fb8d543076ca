// The document of `calibrate --json`.
#pragma once

#include <vector>

#include "studies/calibrate/calibrate.hpp"
#include "support/json.hpp"

namespace sleepysim {

/// `ranking` is not empty.
Json calibrations_to_json(const std::vector<Calibration>& ranking);

}  // namespace sleepysim
