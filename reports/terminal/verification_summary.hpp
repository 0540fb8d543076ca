// What `verify` prints.
#pragma once

#include <string>
#include <vector>

#include "runner/verification.hpp"

namespace sleepysim {

std::string summarize_verification(const std::vector<VerifiedFile>& files);
/// Each once. Among several files, one that a single file gave names that file.
std::vector<std::string> verification_warnings(const std::vector<VerifiedFile>& files);

}  // namespace sleepysim
