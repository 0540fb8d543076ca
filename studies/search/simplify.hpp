// The attacks one step simpler than a given one.
#pragma once

#include <functional>

#include "studies/search/attack.hpp"

namespace sleepysim::search {

/// Offers them at the same size, the boldest steps first, until one is taken. They have yet to be
/// fitted to the model.
bool offer_simpler_attacks(const Attack& attack, const Target& target,
                           const std::function<bool(const Attack&)>& take);

/// How much there is to read in an attack, beyond its numbers of parties and actions.
int detail_of(Attack attack);

}  // namespace sleepysim::search
