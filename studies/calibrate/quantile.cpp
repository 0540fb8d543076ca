#include "studies/calibrate/quantile.hpp"

#include <algorithm>
#include <cmath>

#include "support/statistics.hpp"

namespace sleepysim {
namespace {

constexpr double quantile_tail = 0.025;

}  // namespace

Quantile quantile_of(std::vector<Time> samples, double share) {
  const Time median = percentile(samples, 50);
  std::ranges::sort(samples);
  const auto count = static_cast<double>(samples.size());
  // A product such as 0.99 * 1000 may come out a hair above the whole number.
  const double rank = std::clamp(std::ceil(share * (count + 1) - 1e-9), 1.0, count);
  Quantile found{.estimate = samples[static_cast<std::size_t>(rank) - 1],
                 .median = median,
                 .greatest = samples.back()};

  // How many samples lie under the true quantile is binomial. The sample at `index` lies above it
  // if that number is at most `index`.
  double log_chance = count * std::log1p(-share);
  double at_most = 0;
  for (std::size_t index = 0; index < samples.size() && !found.high; ++index) {
    at_most += std::exp(log_chance);
    if (at_most <= quantile_tail) found.low = samples[index];
    if (at_most >= 1 - quantile_tail) found.high = samples[index];
    const auto under = static_cast<double>(index);
    log_chance += std::log((count - under) / (under + 1) * share / (1 - share));
  }
  return found;
}

std::int64_t samples_to_bound(double share) {
  return static_cast<std::int64_t>(std::ceil(std::log(quantile_tail) / std::log(share)));
}

}  // namespace sleepysim
