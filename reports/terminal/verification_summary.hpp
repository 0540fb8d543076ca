// What `verify` prints.
#pragma once

#include <string>
#include <vector>

#include "runner/verification.hpp"

namespace sleepysim {

std::string summarize_verification(const std::vector<VerifiedFile>& files);

}  // namespace sleepysim
