// Plays an impossibility proof against a protocol, and checks each step on the recorded views.
// See docs/research/lower-bounds.md.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "adversaries/lower_bounds/bound.hpp"
#include "runner/run.hpp"
#include "support/json.hpp"

namespace sleepysim {

struct ProofExecution {
  std::string name;
  std::string summary;
  Outcome outcome;
};

struct ProofStep {
  /// "bounded", "good-case", "same-view" or "disagreement".
  std::string kind;
  std::string claim;
  bool holds = false;
  /// What the records show.
  std::string evidence;
  std::vector<std::string> executions;
  /// Whom the step is about, and up to which round.
  lower_bounds::Group who{};
  std::optional<Round> round{};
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
  std::optional<ProofViolation> violation{};
  /// Some execution has more sleep than the protocol claims to bear.
  bool outside_model = false;

  bool fits() const { return parties > 0; }
  /// The first step that the protocol escapes, or null.
  const ProofStep* failed_step() const;
};

/// Of `base` it keeps all but the parties, leader, inputs and adversary. Without `parties`, it
/// takes the least number that fits. Throws InputError for a protocol of the other problem, and
/// above the threshold for a number that does not fit.
LowerBoundResult run_lower_bound(const lower_bounds::Bound& bound, const Scenario& base,
                                 std::optional<int> parties = {}, const RunOptions& options = {});

/// The theorem, in a sentence.
std::string statement_of(const lower_bounds::Bound& bound);
/// What the result comes to, in a sentence or two.
std::string conclusion_of(const LowerBoundResult& result);

/// With `with_runs`, each execution holds what a report draws, under "run".
Json lower_bound_to_json(const LowerBoundResult& result, bool with_runs = false);

/// Where `save_executions` puts an execution, as in "DIR/bb2-g1.yaml".
std::filesystem::path execution_file(const LowerBoundResult& result, const std::string& execution,
                                     const std::filesystem::path& directory);
/// Writes each execution as a scenario with its `expect`, and makes the directory if need be.
void save_executions(const LowerBoundResult& result, const std::filesystem::path& directory);

}  // namespace sleepysim
