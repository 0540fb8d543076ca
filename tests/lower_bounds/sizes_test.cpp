#include <gmock/gmock.h>

#include <algorithm>

#include "adversaries/lower_bounds/bound.hpp"

namespace sleepysim::lower_bounds {
namespace {

/// Reads the scripts alone, so it shares no inequality with the code that picks the sizes.
bool keeps_every_bound(const Construction& construction, Rho rho) {
  return std::ranges::all_of(construction.executions, [&](const ScriptedExecution& execution) {
    const int corrupt = execution.corrupt.size();
    if (execution.awake.empty()) return rho.bounds(corrupt, construction.parties);
    return std::ranges::all_of(execution.awake, [&](const auto& entry) {
      return rho.bounds(corrupt, corrupt + entry.second.size());
    });
  });
}

/// Tries every way to share `left` parties among the groups listed in `free`.
bool any_split_fits(const Bound& bound, Rho rho, Sizes sizes, std::vector<int> free, int left) {
  const int group = free.back();
  free.pop_back();
  for (int size = free.empty() ? left : 1; size <= left - std::ssize(free); ++size) {
    sizes[group] = size;
    if (free.empty() ? keeps_every_bound(bound.build(sizes), rho)
                     : any_split_fits(bound, rho, sizes, free, left - size)) {
      return true;
    }
  }
  return false;
}

void expect_least(const Bound& bound, Rho rho, const Sizes& fixed, const std::vector<int>& free) {
  const int least = total(least_sizes(bound, rho).value());
  for (int parties = total(fixed) + static_cast<int>(free.size()); parties <= least; ++parties) {
    EXPECT_EQ(any_split_fits(bound, rho, fixed, free, parties - total(fixed)), parties == least)
        << bound.name << " at " << rho.text() << " with " << parties;
  }
}

TEST(LowerBoundSizes, NoSmallerSplitFits) {
  for (const int percent : {45, 50, 70}) {
    expect_least(two_round_broadcast(), {percent, 100}, {1, 0, 0, 0, 0}, {1, 2, 3, 4});
  }
  for (const int percent : {31, 32, 34, 70}) {
    expect_least(one_round_agreement(), {percent, 100}, {0, 0, 0, 0, 0}, {0, 1, 2, 3});
    if (percent > 33)
      expect_least(one_round_static_agreement(), {percent, 100}, {0, 0, 0}, {0, 1, 2});
  }
  for (const int percent : {48, 55, 70}) {
    expect_least(two_round_agreement(), {percent, 100}, {0, 0, 0, 0, 0, 1, 1, 0},
                 {0, 1, 2, 3, 4, 7});
  }
}

TEST(LowerBoundSizes, MatchTheResearchPage) {
  const auto sizes = [](Rho rho) { return least_sizes(two_round_agreement(), rho).value(); };
  EXPECT_EQ(sizes({48, 100}), (Sizes{3, 4, 2, 3, 3, 1, 1, 7}));
  EXPECT_EQ(sizes({45, 100}), (Sizes{6, 8, 4, 6, 6, 1, 1, 14}));
  EXPECT_EQ(sizes({44, 100}), (Sizes{10, 13, 7, 10, 10, 1, 1, 23}));
  EXPECT_EQ(sizes({431, 1000}), (Sizes{78, 103, 58, 78, 78, 1, 1, 181}));
}

TEST(LowerBoundSizes, EverySizeOfferedAddsUpAndIsBounded) {
  for (const Bound& bound : all_bounds()) {
    for (const Rho rho : {bound.just_above, Rho(47, 100), Rho(1, 2), Rho(1, 1)}) {
      const int least = total(least_sizes(bound, rho).value());
      EXPECT_FALSE(sizes_for(bound, rho, least - 1));
      for (int parties = least; parties < least + 60; ++parties) {
        const std::optional<Sizes> sizes = sizes_for(bound, rho, parties);
        if (!sizes && !bound.has_spare_group) continue;
        const Construction construction = bound.build(sizes.value());
        EXPECT_EQ(construction.parties, parties);
        EXPECT_TRUE(keeps_every_bound(construction, rho)) << bound.name << ' ' << parties;
      }
    }
  }
}

TEST(LowerBoundSizes, TheInequalitiesAloneGiveTheThresholds) {
  const auto fits_at_some_scale = [](const Bound& bound, double rho) {
    for (int scale = 1; scale <= 20'000; ++scale) {
      if (bound.fit({static_cast<std::int64_t>(rho * 1e6), 1'000'000}, scale)) return true;
    }
    return false;
  };
  for (const Bound& bound : all_bounds()) {
    EXPECT_FALSE(fits_at_some_scale(bound, bound.threshold)) << bound.name;
    EXPECT_TRUE(fits_at_some_scale(bound, bound.threshold + 1e-4)) << bound.name;
  }
}

}  // namespace
}  // namespace sleepysim::lower_bounds
