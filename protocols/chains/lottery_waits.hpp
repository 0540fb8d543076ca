// How long a chain may have to wait for its lotteries. A claim of liveness allows for this, so that
// bad luck is not reported as a failure. The arithmetic avoids `log` and `pow`, whose last digit
// differs between systems.
#pragma once

#include "sleepysim/basics.hpp"

namespace sleepysim::chains {

/// The chance that a slot has a correct winner if only a tenth of the parties take part.
double chance_of_a_winner(int parties, double chance_of_each);

/// A number of slots that has fewer than `wins` successes with a chance under one in a billion.
/// It is capped at a length that no run reaches.
int slots_to_win(int wins, double chance_per_slot);

/// The same for one slot with a correct leader, where the best ticket leads and up to half of
/// those who draw are corrupt.
int slots_to_correct_leader(int parties, double chance_of_each);

}  // namespace sleepysim::chains
