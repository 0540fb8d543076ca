// A lower bound's result in words, and what `lower-bound` prints.
#pragma once

#include <string>

#include "studies/lower_bound/lower_bound.hpp"

namespace sleepysim {

/// The theorem, in a sentence.
std::string statement_of(const lower_bounds::Bound& bound);
/// As in "G1 is rho-bounded".
std::string claim_of(const ProofStep& step);
/// What the records show for or against the step.
std::string evidence_for(const ProofStep& step, const LowerBoundResult& result);
/// What the result comes to, in a sentence or two.
std::string conclusion_of(const LowerBoundResult& result);

std::string summarize_lower_bound(const LowerBoundResult& result);

}  // namespace sleepysim
