// One guided search at one size, from one seed, on one thread.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "studies/search/runner.hpp"

namespace sleepysim::search {

/// Asked before each execution. False ends the work.
using KeepGoing = std::function<bool()>;

struct Campaign {
  const Target* target = nullptr;
  std::uint64_t seed = 0;
  std::uint64_t executions = 0;
  /// Tried first, and kept as parents.
  std::vector<Attack> starts{};
  /// It does nothing but drive the starts' hand-off failures through the fallback.
  bool drive_only = false;
  Style style = Style::fast_path;
  /// A deep one that works towards breaking the claim of liveness, and not towards a fork.
  bool seeks_stall = false;
};

std::optional<Finding> run_campaign(const Campaign& campaign, Runner& runner,
                                    const KeepGoing& keep_going);

}  // namespace sleepysim::search
