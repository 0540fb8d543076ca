// Which promise an execution of the search breaks, if it breaks one that counts.
#pragma once

#include <optional>

#include "studies/search/target.hpp"

namespace sleepysim::search {

/// Something that an execution can violate.
struct Promise {
  /// The gravest first.
  enum Kind { fault, agreement, validity, good_case_latency, termination, further };

  Kind kind = fault;
  /// For `further`, its place in Verdicts::further.
  std::size_t index = 0;

  friend bool operator==(const Promise&, const Promise&) = default;
};

/// Which violations count.
struct Objective {
  Goal goal = Goal::any;
  /// Shrinking keeps to the property that was found.
  std::optional<Promise> property{};
  /// Only a violation that shows before this round.
  Round before = RoundRange::open;
};

struct Violation {
  Promise property;
  /// The round in which it shows.
  Round round = 0;
  /// Whether Goal::safety counts it.
  bool is_about_safety = true;
};

struct Judgement {
  std::optional<Violation> violation;
  /// It broke an assumption of the protocol's own, so only a fault counts.
  bool beyond_assumptions = false;
  /// Its fork does not count: see `fork_needed_luck`.
  bool lucky = false;
};

Judgement judge(const Record& record, const Target& target, const Objective& objective);

/// The checker's verdict, for a fault too.
NamedVerdict check(Promise property, const Record& record);
/// Whether the record meets Goal::early_decision.
bool contradicts_early_decision(const Record& record);

}  // namespace sleepysim::search
