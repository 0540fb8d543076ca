// The finite space of the exhaustive search, walked once for each class of symmetric attacks.
#pragma once

#include <functional>
#include <vector>

#include "studies/search/attack.hpp"

namespace sleepysim::search {

/// Parties that no choice so far has told apart. To choose a set is to choose a count from each.
using Classes = std::vector<PartySet>;

struct InitialState {
  Attack attack;
  Classes classes;
};

/// Every choice of the corrupt parties, the inputs and who sleeps in round 0.
std::vector<InitialState> list_initial_states(const Target& target);

/// Visits every attack that goes on from that state with exactly that many sends, until `visit`
/// returns false. Returns whether it saw them all.
bool for_each_attack(const Target& target, const InitialState& start, int sends,
                     const std::function<bool(const Attack&)>& visit);

}  // namespace sleepysim::search
