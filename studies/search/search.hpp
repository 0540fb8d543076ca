// Looks for an execution that breaks a protocol. See docs/reference/search.md.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "runner/run.hpp"
#include "studies/search/coverage.hpp"
#include "studies/study_verdict.hpp"

namespace sleepysim {

inline constexpr int max_search_parties = 1'000;
inline constexpr int max_search_slots = 1'000;
/// In rounds.
inline constexpr int latest_search_gst = 1'000;
/// With fewer, a search that finds nothing is inconclusive.
inline constexpr std::uint64_t fewest_telling_executions = 100;

/// Which violations count as a finding.
enum class Goal {
  /// Any violated property, or a protocol's fault.
  any,
  /// Agreement, validity, totality, a chain's safety, or a property of the protocol's own that must
  /// always hold.
  safety,
  /// A correct party decides by the good-case round, and another decides otherwise: by that round
  /// too, or in the fallback. Fooling a late-decision rule is not enough.
  early_decision,
};

struct SearchProgress {
  std::uint64_t executions = 0;
  double seconds = 0;
  int parties = 0;
};

/// What the adversary may do. Where it is silent, the search keeps to what the protocol claims.
struct AdversaryModel {
  std::optional<Participation> participation{};
  std::optional<CorruptionModel> corruption{};
  /// Whether an execution that breaks an assumption of the protocol's own is no finding.
  bool keeps_assumptions = true;
  std::optional<SynchronyModel> synchrony{};
  /// Whether a fork is a finding even if the corrupt parties owe it to luck in a lottery.
  bool counts_luck = false;
};

/// The model within which a search worked, and the claims that it tested.
struct SearchScope {
  Participation participation = Participation::dynamic;
  CorruptionModel corruption = CorruptionModel::static_set;
  /// Of the protocol together with its fallback.
  Rho resilience{1, 2};
  bool has_fallback = false;
  /// The protocol has assumptions of its own, and the search kept to them.
  bool has_assumptions = false;
  bool halts = true;
  SynchronyModel synchrony = SynchronyModel::synchronous;
  bool counts_luck = false;
  bool is_chain = false;
  bool in_rounds = true;
};

struct SearchOptions {
  /// The search ends at whichever budget runs out first. Without `seconds`, the result depends on
  /// the scenario's seed alone, whatever `jobs` is.
  std::uint64_t executions = 500'000;
  std::optional<double> seconds{};
  int jobs = 1;
  /// From small to large sizes, in place of the scenario's number of parties.
  bool grow = false;
  /// Shrinking leaves the number of parties alone.
  bool keep_size = false;
  Goal goal = Goal::any;
  /// Set from anywhere, a signal handler too, to stop early.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called a few times a second, on the calling thread.
  std::function<void(const SearchProgress&)> progress{};
  AdversaryModel model{};
};

struct Witness {
  /// Shrunk, with its `expect`, and confirmed by replay under lockstep and on SimGrid.
  Scenario scenario;
  /// "agreement", "validity", "termination", "good_case_latency", "fault", or a name from
  /// Verdicts::further.
  std::string property;
  /// The checker's sentence.
  std::string violation;
  /// The replay on SimGrid, with its reasons.
  Outcome replay;
  /// Whether it meets Goal::early_decision.
  bool early_decision = false;
  /// The number of parties before shrinking.
  int found_with = 0;
  /// The checkers' sentences on how it leaves the protocol's model. Empty if it keeps to it.
  std::vector<std::string> beyond_claims{};
};

/// Why a search that found nothing says nothing.
enum class CoverageGap {
  few_executions,
  no_corrupt_party,
  no_good_case,
  no_corrupt_message,
  few_within_assumptions
};

struct SearchResult {
  std::optional<Witness> witness;
  Coverage coverage;
  bool interrupted = false;
  /// Wall time before shrinking.
  double seconds = 0;
  SearchScope scope{};
  std::optional<CoverageGap> gap{};

  StudyVerdict verdict() const;
};

/// Of `target` it reads the protocol, rho, reading, fallback, options, numbers of parties and
/// slots, seed, max_rounds, GST and asynchrony. Call it from the main thread, since the witness is
/// replayed on SimGrid.
SearchResult find_attack(const Scenario& target, const SearchOptions& options = {});

}  // namespace sleepysim
