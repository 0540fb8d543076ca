// What `calibrate` prints.
#pragma once

#include <string>
#include <vector>

#include "studies/calibrate/calibrate.hpp"

namespace sleepysim {

/// `ranking` is not empty.
std::string summarize_calibrations(const std::vector<Calibration>& ranking);

}  // namespace sleepysim
