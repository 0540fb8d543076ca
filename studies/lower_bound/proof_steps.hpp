// The steps of a proof, each checked on the records of its executions.
#pragma once

#include <vector>

#include "studies/lower_bound/lower_bound.hpp"

namespace sleepysim {

/// The number of parties awake in the emptiest round, the corrupt ones included.
int fewest_awake(const Record& record);

/// In the proof's order: the bound, the good cases, the equal views, and the disagreement.
std::vector<ProofStep> check_proof(const lower_bounds::Construction& construction,
                                   const LowerBoundResult& played);

}  // namespace sleepysim
