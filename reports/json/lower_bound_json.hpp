// The document of `lower-bound --json`.
#pragma once

#include "studies/lower_bound/lower_bound.hpp"
#include "support/json.hpp"

namespace sleepysim {

/// With `with_runs`, each execution holds what a report draws, under "run".
Json lower_bound_to_json(const LowerBoundResult& result, bool with_runs = false);

}  // namespace sleepysim
