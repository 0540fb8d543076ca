// Percentiles and 95% confidence intervals.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

namespace sleepysim {

/// By nearest rank, so it is one of the samples: 0 gives the least and 100 the greatest. It
/// reorders `samples`, which must not be empty.
template <typename Sample>
Sample percentile(std::vector<Sample>& samples, int percent) {
  const auto rank = std::max<std::ptrdiff_t>((std::ssize(samples) * percent + 99) / 100, 1);
  std::nth_element(samples.begin(), samples.begin() + rank - 1, samples.end());
  return samples[rank - 1];
}

struct Interval {
  double low = 0;
  double high = 0;
};

struct Distribution {
  std::int64_t count = 0;
  double mean = 0;
  /// Student's, for the mean, cut off at 0. Empty for one sample.
  std::optional<Interval> interval{};
  double min = 0, p50 = 0, p90 = 0, p99 = 0, max = 0;
};

/// Of a quantity that cannot be negative. Empty without samples.
std::optional<Distribution> distribution_of(std::vector<double> samples);

/// Wilson's, which still says something when nothing was seen.
Interval share_interval(std::int64_t hits, std::int64_t trials);

/// How likely an outcome can be, with 95% confidence, if none of `trials` showed it.
double unseen_share(std::int64_t trials);

}  // namespace sleepysim
