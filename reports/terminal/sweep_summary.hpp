// A sweep's summary for the terminal.
#pragma once

#include <functional>
#include <string>

#include "studies/sweep/summary.hpp"

namespace sleepysim {

/// `replay`, if given, makes the command that repeats a run.
std::string summarize_sweep(const sweep::Summary& summary,
                            const std::function<std::string(sweep::RunId)>& replay = {});
/// `file` is empty if the rows were not written.
std::string summarize_merge(const sweep::Summary& summary, std::size_t inputs,
                            const std::string& file);

}  // namespace sleepysim
