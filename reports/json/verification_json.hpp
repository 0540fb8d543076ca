// The document of `verify --json`.
#pragma once

#include <vector>

#include "runner/verification.hpp"
#include "support/json.hpp"

namespace sleepysim {

Json verification_to_json(const std::vector<VerifiedFile>& files);

}  // namespace sleepysim
