// A chain that confirms by depth is safe only with high probability, and a search that tries many
// seeds is bound to meet the exception.
#pragma once

#include "sim/engine/record.hpp"

namespace sleepysim::search {

/// Whether the corrupt parties had won so much of the proposers' lottery that any such chain could
/// have forked. The record has a fork, and `depth` is Survey::depth.
bool fork_needed_luck(const Record& record, int depth);

}  // namespace sleepysim::search
