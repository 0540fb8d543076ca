// What happens on a platform as Delta falls below the real delay.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runner/scenario/scenario.hpp"
#include "studies/study_verdict.hpp"

namespace sleepysim {

struct ShortfallStep {
  /// Of the least Delta under which no run is late.
  int percent = 100;
  Time delta = 0;
  /// Runs with a late message, and runs that broke agreement, validity or a log's safety.
  int late = 0;
  int unsafe = 0;
  int nobody_decided = 0;
};

struct Shortfall {
  std::string protocol;
  bool is_chain = false;
  std::string platform;
  int parties = 0;
  int runs = 0;
  std::vector<ShortfallStep> steps;
  /// An unsafe run at the longest Delta that had one, and what happened in it.
  std::optional<Scenario> witness;
  std::string story;
  std::vector<std::string> warnings;

  /// Inconclusive if nobody decided in any run.
  StudyVerdict verdict() const;
};

/// Runs a family of `runs` scenarios at each Delta, on the base's platform or on `world`.
Shortfall measure_shortfall(const Scenario& base, int runs);

}  // namespace sleepysim
