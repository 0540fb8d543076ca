#include "support/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace sleepysim {

std::optional<Distribution> distribution_of(std::vector<double> samples) {
  if (samples.empty()) return std::nullopt;
  // A fixed order of addition, whatever order the samples came in.
  std::ranges::sort(samples);
  Distribution found{.count = std::ssize(samples), .min = samples.front(), .max = samples.back()};
  // Summing from the least keeps the mean of equal samples exact.
  const auto count = static_cast<double>(samples.size());
  double excess = 0;
  for (const double sample : samples) excess += sample - found.min;
  found.mean = found.min + excess / count;
  double squares = 0;
  for (const double sample : samples) squares += (sample - found.mean) * (sample - found.mean);
  found.p50 = percentile(samples, 50);
  found.p90 = percentile(samples, 90);
  found.p99 = percentile(samples, 99);
  if (samples.size() == 1) return found;

  const double reach = quantile(boost::math::students_t(count - 1), 0.975) *
                       std::sqrt(squares / (count - 1) / count);
  found.interval = {std::max(0.0, found.mean - reach), found.mean + reach};
  return found;
}

Interval share_interval(std::int64_t hits, std::int64_t trials) {
  if (trials == 0) return {0, 1};
  constexpr double z = 1.959963984540054;
  const auto count = static_cast<double>(trials);
  const auto seen = static_cast<double>(hits);
  const double centre = (seen + z * z / 2) / (count + z * z);
  const double reach = z * std::sqrt(seen * (count - seen) / count + z * z / 4) / (count + z * z);
  return {hits == 0 ? 0 : centre - reach, hits == trials ? 1 : centre + reach};
}

double unseen_share(std::int64_t trials) {
  return 1 - std::pow(0.05, 1 / static_cast<double>(trials));
}

}  // namespace sleepysim
