// One execution on one screen.
#pragma once

#include <string>

#include "runner/run.hpp"

namespace sleepysim {

/// What ran, the rounds, the verdicts and the latency. `replay` follows each violation.
std::string summarize_run(const Outcome& outcome, const std::string& replay);

}  // namespace sleepysim
