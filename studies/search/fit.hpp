// Keeps attacks within the model.
#pragma once

#include "studies/search/attack.hpp"

namespace sleepysim::search {

/// Brings an attack within rho and the target's participation, corruption and synchrony, and drops
/// the actions left idle.
void fit(Attack& attack, const Target& target);

}  // namespace sleepysim::search
