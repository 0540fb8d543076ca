// Plays an impossibility proof against a protocol, and checks each step on the recorded views.
// See docs/research/lower-bounds.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "adversaries/lower_bounds/bound.hpp"
#include "runner/run.hpp"
#include "studies/study_verdict.hpp"

namespace sleepysim {

struct ProofExecution {
  std::string name;
  std::string summary;
  Outcome outcome;
};

struct ProofStep {
  enum class Kind { bounded, good_case, same_view, disagreement };

  Kind kind = Kind::bounded;
  std::vector<std::string> executions;
  /// Whom the step is about, up to which round, and the value that a good case must give.
  lower_bounds::Group who{};
  std::optional<Round> round{};
  Value value{};

  bool holds = false;
  /// The party at which the step fails, if it fails at one.
  std::optional<PartyId> counterexample{};
  /// The round of a good case's last decision, or the first in which two views differ.
  Round recorded_round = 0;
  int views_compared = 0;
};

struct ProofViolation {
  std::string execution;
  /// As in `run --json`: "agreement", "validity", "termination" or "good_case_latency".
  std::string property;
  std::string story;
};

struct LowerBoundResult {
  const lower_bounds::Bound* bound = nullptr;
  const ProtocolInfo* protocol = nullptr;
  Rho rho{1, 2};
  /// Both 0 at or under the threshold, where no sizes fit and nothing runs.
  int parties = 0;
  int least_parties = 0;
  std::vector<lower_bounds::Group> groups{};
  std::vector<ProofExecution> executions{};
  std::vector<ProofStep> steps{};
  /// In an execution that keeps the bound and synchrony.
  std::optional<ProofViolation> violation{};
  /// Some execution has more sleep than the protocol claims to bear.
  bool outside_model = false;
  /// An execution breaks an assumption of the protocol's own.
  bool outside_assumptions = false;

  bool fits() const { return parties > 0; }
  /// The first step that the protocol escapes, or null.
  const ProofStep* failed_step() const;
  const Outcome& outcome(const std::string& execution) const;
  /// Inconclusive if the protocol survives executions that are not all within the theorem's model.
  StudyVerdict verdict() const;
};

/// Of `base` it keeps all but the parties, leader, inputs and adversary. Without `parties`, it
/// takes the least number that fits. Throws InputError for a protocol of the other problem, and
/// above the threshold for a number that does not fit.
LowerBoundResult run_lower_bound(const lower_bounds::Bound& bound, const Scenario& base,
                                 std::optional<int> parties = {}, const RunOptions& options = {});

}  // namespace sleepysim
