// The documents of `sweep --json` and `merge --json`.
#pragma once

#include <string>

#include "studies/sweep/summary.hpp"
#include "support/json.hpp"

namespace sleepysim::sweep {

Json summary_to_json(const Summary& summary);
/// `file` is empty if the rows were not written.
Json merged_to_json(const Summary& summary, const std::string& file, bool complete);

}  // namespace sleepysim::sweep
