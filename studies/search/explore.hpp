// Campaign after campaign, each longer than the last, until one finds something.
#pragma once

#include <cstdint>
#include <optional>

#include "studies/search/executor.hpp"

namespace sleepysim::search {

struct Exploration {
  /// Without it, from small sizes to large.
  std::optional<int> parties;
  std::uint64_t executions = 0;
  std::uint64_t seed = 0;
  Goal goal = Goal::any;
};

/// The first finding in the order of the campaigns, and what they covered up to it.
TaskResult explore(Targets& targets, Executor& executor, const Exploration& exploration);

}  // namespace sleepysim::search
