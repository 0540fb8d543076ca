// What `calibrate` prints.
#pragma once

#include <string>
#include <vector>

#include "studies/calibrate/calibrate.hpp"

namespace sleepysim {

/// `ranking` is not empty.
std::string summarize_calibrations(const std::vector<Calibration>& ranking);
/// A sentence on what takes the greatest part of Delta.
std::string limit_in_words(const Advice& advice);

}  // namespace sleepysim
