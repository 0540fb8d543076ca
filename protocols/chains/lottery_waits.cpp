#include "protocols/chains/lottery_waits.hpp"

#include <algorithm>
#include <cmath>

#include "sim/model/limits.hpp"

namespace sleepysim::chains {

double chance_of_a_winner(int parties, double chance_of_each) {
  double nobody = 1;
  for (int left = std::max(parties / 10, 1); left > 0; --left) nobody *= 1 - chance_of_each;
  return 1 - nobody;
}

int slots_to_win(int wins, double chance_per_slot) {
  constexpr double log_of_a_billion = 20.73;
  // One win is missed with a chance under exp(-mean). For more, Chernoff's bound is solved for the
  // mean.
  const double mean = wins == 1 ? log_of_a_billion
                                : wins + log_of_a_billion +
                                      std::sqrt(log_of_a_billion * (log_of_a_billion + 2 * wins));
  if (mean >= chance_per_slot * limits::chain_rounds) return limits::chain_rounds;
  return static_cast<int>(std::ceil(mean / chance_per_slot));
}

int slots_to_correct_leader(int parties, double chance_of_each) {
  return slots_to_win(1, chance_of_a_winner(parties, chance_of_each) / 2);
}

}  // namespace sleepysim::chains
