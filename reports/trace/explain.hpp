// What one party knew in each round, and why it did or did not decide.
#pragma once

#include <string>

#include "runner/run.hpp"

namespace sleepysim {

/// Lines for a terminal. Run the scenario with `keep_reasons`. Throws InputError if there is no
/// such party.
std::string explain_party(const Outcome& outcome, PartyId party);

}  // namespace sleepysim
