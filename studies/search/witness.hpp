// From a finding to a witness that has been replayed.
#pragma once

#include "studies/search/runner.hpp"

namespace sleepysim::search {

/// Shrinks it, scripts it, and replays the script on both engines. Throws ProtocolFault if a
/// replay does not show the violation.
Witness make_witness(Finding finding, Targets& targets, const SearchOptions& options);

}  // namespace sleepysim::search
