// A chain's block tree and curves. The form is `ChainData` in chain_data.d.ts.
#pragma once

#include "runner/run.hpp"
#include "support/json.hpp"

namespace sleepysim {

/// Of a tree that would make the page too large, it keeps the part where something went wrong.
Json chain_page_data(const Outcome& outcome);

}  // namespace sleepysim
