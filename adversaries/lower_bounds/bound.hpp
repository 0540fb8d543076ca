// The four impossibility results, and the exact group sizes with which each can be played.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "adversaries/lower_bounds/construction.hpp"

namespace sleepysim::lower_bounds {

/// One for each group, in the order that the bound's `build` takes them.
using Sizes = std::vector<int>;

/// No protocol for `problem` has good-case latency `latency` at a rho above the threshold.
struct Bound {
  /// Also the protocol that it is aimed at by default.
  std::string name;
  Problem problem = Problem::agreement;
  Participation participation = Participation::dynamic;
  Round latency = 0;
  std::string source;

  std::string threshold_text;
  double threshold = 0;
  /// The first multiple of 0.01 above the threshold.
  Rho just_above{1, 2};
  /// The inequalities that no sizes meet together at or under the threshold.
  std::string obstacle;

  /// The smallest sizes at a scale 1, 2, ..., if any keep every execution rho-bounded. Their total
  /// is at least the scale, and never falls as the scale grows.
  std::function<std::optional<Sizes>(Rho rho, int scale)> fit;
  /// Whether the last group can take any number of further parties.
  bool has_spare_group = true;
  std::function<Construction(const Sizes&)> build;

  bool applies_at(Rho rho) const { return rho.approximate() > threshold; }
};

Bound two_round_broadcast();
Bound one_round_agreement();
Bound one_round_static_agreement();
Bound two_round_agreement();
const std::vector<Bound>& all_bounds();

int total(const Sizes& sizes);
/// The sizes with the smallest total of at least `at_least`. Empty past the limit on parties.
std::optional<Sizes> least_sizes(const Bound& bound, Rho rho, int at_least = 0);
/// Sizes that add up to exactly `parties`, with as few of them spare as can be.
std::optional<Sizes> sizes_for(const Bound& bound, Rho rho, int parties);

}  // namespace sleepysim::lower_bounds
