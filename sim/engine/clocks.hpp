// Clocks that are not in step.
#pragma once

#include <algorithm>
#include <vector>

#include "sleepysim/basics.hpp"

namespace sleepysim {

/// How far each party's clock is behind the one that is furthest ahead, if each is off by a seeded
/// amount of at most `skew`, either way. Empty without skew.
inline std::vector<Time> clock_lags(int parties, Time skew, std::uint64_t seed) {
  if (skew == 0) return {};
  // Parties with equal clocks take their steps together, which keeps a round's cost linear.
  const auto steps = static_cast<int>(std::min<Time>(skew, 32));
  Random random(seed, "clock skew");
  std::vector<Time> lags(parties);
  for (Time& lag : lags) lag = skew * random.below(2 * steps + 1) / steps;
  const Time least = *std::min_element(lags.begin(), lags.end());
  for (Time& lag : lags) lag -= least;
  return lags;
}

}  // namespace sleepysim
