// Do a protocol's Delta = 1 results hold for other Delta? The claims are in
// docs/research/delta-check.md.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "runner/scenario/scenario.hpp"
#include "studies/delta/skew.hpp"
#include "studies/study_verdict.hpp"

namespace sleepysim {

struct DeltaCheckOptions {
  std::vector<Time> deltas{1, 2, 3, 5, 8, 64, 1000};
  /// The size of a generated family.
  int scenarios = 24;
  /// Built-in names or files. A scenario's own platform is checked in place of these.
  std::vector<std::string> platforms{"world", "datacentre"};
  bool measures_skew = true;
  std::function<void(int done, int total)> progress{};
};

struct ClaimTally {
  int runs = 0;
  int failures = 0;
};

/// One Delta under every delay policy, or one platform under one model.
struct DeltaRow {
  std::string network;
  /// Ticks, or on a platform the longest Delta that a run needed, in nanoseconds.
  Time delta = 1;
  bool on_platform = false;
  ClaimTally same_outcome, churn_safety, churn_latency;
  /// Over good cases with churn, in units of Delta: the latest decision of a party awake at the
  /// claimed boundary, and the last instant at which anyone was awake and undecided.
  double boundary_latency = 0;
  double waker_latency = 0;
  /// How many decisions under churn fell inside a round.
  int mid_round_decisions = 0;
};

struct DeltaMismatch {
  /// "same_outcome", "churn_safety", "churn_latency" or "skew".
  std::string claim;
  std::string network;
  std::optional<PartyId> party;
  std::optional<Round> round;
  std::string story;
  Scenario reference;
  Scenario differing;
};

struct DeltaCheck {
  std::string protocol;
  int parties = 0;
  Round claimed_latency = 0;
  int scenarios = 0;
  /// How many violate a property at Delta = 1 already. That must carry over, and is no mismatch.
  int violating_references = 0;
  /// In how many nobody decides at Delta = 1.
  int undecided_references = 0;
  /// Why the claims about churn were not tried. Empty if they were.
  std::string churn_skipped;
  /// Whether "the same outcome" means only that no property fails which holds at Delta = 1.
  bool is_event_driven = false;
  std::vector<DeltaRow> rows;
  /// Without rows if no scenario is within the protocol's claims and sound at Delta = 1.
  SkewTolerance skew;
  /// The first for each claim that fails.
  std::vector<DeltaMismatch> mismatches;
  std::vector<std::string> warnings;

  bool holds() const { return mismatches.empty(); }
  StudyVerdict verdict() const {
    if (!holds()) return StudyVerdict::violated;
    return undecided_references == scenarios ? StudyVerdict::inconclusive : StudyVerdict::holds;
  }
};

/// Checks this one scenario. Both throw ProtocolFault if the protocol breaks the rules of the API.
DeltaCheck check_delta(const Scenario& scenario, const DeltaCheckOptions& options);
/// Checks `base`, and variants of it under other inputs, schedules and strategies.
DeltaCheck check_delta_family(const Scenario& base, const DeltaCheckOptions& options);

}  // namespace sleepysim
