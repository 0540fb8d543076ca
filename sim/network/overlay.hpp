// Who gossips with whom.
#pragma once

#include <cstdint>
#include <vector>

#include "sleepysim/basics.hpp"

namespace sleepysim {

/// Each party's neighbours, ascending, in a connected random graph. Every party has `degree` of
/// them, or all the others if they are fewer. One party has one less if both numbers are odd.
std::vector<std::vector<PartyId>> make_overlay(int parties, int degree, std::uint64_t seed);

}  // namespace sleepysim
