// A sweep's summary for the terminal.
#pragma once

#include <functional>
#include <string>

#include "studies/sweep/summary.hpp"

namespace sleepysim {

/// `replay`, if given, makes the command that repeats a run.
std::string summarize_sweep(const sweep::Summary& summary,
                            const std::function<std::string(sweep::RunId)>& replay = {});

}  // namespace sleepysim
