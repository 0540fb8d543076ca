// The `chain` of a result.
#pragma once

#include "runner/run.hpp"
#include "support/json.hpp"

namespace sleepysim {

/// The outcome must be a chain's.
Json chain_to_json(const Outcome& outcome);

}  // namespace sleepysim
