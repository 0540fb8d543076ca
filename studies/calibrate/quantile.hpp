// A quantile from samples, with an interval that assumes nothing of their distribution.
#pragma once

#include <optional>
#include <vector>

#include "sleepysim/basics.hpp"

namespace sleepysim {

struct Quantile {
  /// The least sample that a further one stays within with at least the stated chance. If there
  /// are too few samples for that, the greatest.
  Time estimate = 0;
  /// Each errs with a chance of at most 2.5%. Empty if no sample is far enough out for that.
  std::optional<Time> low, high;
  Time median = 0;
  Time greatest = 0;
};

/// `samples` must not be empty, and `share` lies strictly between 0 and 1.
Quantile quantile_of(std::vector<Time> samples, double share);
/// The fewest samples that give Quantile::high.
std::int64_t samples_to_bound(double share);

}  // namespace sleepysim
