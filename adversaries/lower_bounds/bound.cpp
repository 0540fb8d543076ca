#include "adversaries/lower_bounds/bound.hpp"

#include <algorithm>
#include <numeric>

#include "sim/model/limits.hpp"

namespace sleepysim::lower_bounds {

const std::vector<Bound>& all_bounds() {
  static const std::vector<Bound> bounds{two_round_broadcast(), one_round_agreement(),
                                         one_round_static_agreement(), two_round_agreement()};
  return bounds;
}

int total(const Sizes& sizes) {
  return std::accumulate(sizes.begin(), sizes.end(), 0);
}

std::optional<Sizes> least_sizes(const Bound& bound, Rho rho, int at_least) {
  if (!bound.applies_at(rho)) return {};
  for (int scale = 1; scale <= limits::parties; ++scale) {
    std::optional<Sizes> sizes = bound.fit(rho, scale);
    if (!sizes || total(*sizes) < at_least) continue;
    if (total(*sizes) > limits::parties) break;
    return sizes;
  }
  return {};
}

std::optional<Sizes> sizes_for(const Bound& bound, Rho rho, int parties) {
  if (!bound.applies_at(rho)) return {};
  for (int scale = parties; scale >= 1; --scale) {
    std::optional<Sizes> sizes = bound.fit(rho, scale);
    if (!sizes) continue;
    const int spare = parties - total(*sizes);
    if (spare < 0 || (spare > 0 && !bound.has_spare_group)) continue;
    sizes->back() += spare;
    return sizes;
  }
  return {};
}

}  // namespace sleepysim::lower_bounds
