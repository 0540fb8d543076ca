// The checkers. Each reads a record and nothing else, so it judges any protocol.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/engine/record.hpp"

namespace sleepysim {

enum class Status { holds, violated, not_applicable };

/// "holds", "violated" or "not-applicable".
std::string_view name_of(Status status);

struct Verdict {
  Status status = Status::holds;
  /// For a violation, a sentence that names parties, values and rounds.
  std::string story{};

  bool violated() const { return status == Status::violated; }
};

// A party answers for what it did while it was correct, even if it was corrupted later.

/// A protocol's fault counts against termination.
Verdict check_termination(const Record& record);
Verdict check_agreement(const Record& record);
Verdict check_validity(const Record& record);
/// With sleep changing inside rounds, a party that missed a boundary is allowed one more round.
Verdict check_good_case_latency(const Record& record);
/// Not applicable unless a correct party decided before the fallback did.
Verdict check_hand_off(const Record& record);

/// In a reliable broadcast: if one correct party decides, all do.
Verdict check_totality(const Record& record);
/// For a protocol that claims it: decisions, or a chain's transactions, come in time after GST.
Verdict check_liveness(const Record& record);
/// Of any two logs of correct parties, at any two times, one is a prefix of the other.
Verdict check_safety(const Record& record);
Verdict check_reorg_resilience(const Record& record);
/// One slot of a repeated broadcast: it ends, and a correct leader's block gets in.
Verdict check_slot(const Record& record);

/// At each instant, of the parties that are corrupt by then.
Verdict check_boundedness(const Record& record);
/// The story names the latest of the late messages.
Verdict check_synchrony(const Record& record);
/// Whether the delays are within the protocol's SynchronyModel.
Verdict check_timing(const Record& record);
/// The bound, counting only correct parties awake through three consecutive rounds.
Verdict check_stability(const Record& record);
/// Whether the execution is within the participation model that the protocol and its fallback
/// claim.
Verdict check_participation(const Record& record);
/// Whether the execution is within the corruption that the protocol and its fallback claim.
Verdict check_corruption(const Record& record);

/// The value that validity demands. Empty outside the good case. In a broadcast, that needs a
/// leader that stays correct in all the rounds before the claimed one.
std::optional<Value> good_case_value(const Record& record);
/// The strongest of static, unknown and dynamic that the execution fits. Corrupting a sleeper wakes
/// it, and so makes participation dynamic.
Participation participation_of(const Record& record);
/// Static unless a party was corrupted after the start of round 0.
CorruptionModel corruption_of(const Record& record);

/// Sentences on what the protocol did that is no violation, but that its author should know.
std::vector<std::string> protocol_warnings(const Record& record);

struct Latency {
  /// One more than the last round in which some correct party stayed awake and undecided.
  Round rounds = 0;
  /// From this instant on, no correct party is awake and undecided.
  Time time = 0;
};

/// Empty if nobody decided, or if the run ended with a correct party awake and undecided.
std::optional<Latency> latency_of(const Record& record);

/// The instants by which half, 90% and all of the correct parties had decided. Those that never
/// woke are not counted. Each is empty if so many never did.
struct DecisionTimes {
  std::optional<Time> half, most, all;
};

DecisionTimes decision_times(const Record& record);

struct NamedVerdict {
  std::string name;
  Verdict verdict;
};

struct Verdicts {
  Verdict termination, agreement, validity, good_case_latency, hand_off;
  Verdict boundedness, synchrony, stability, participation_model;
  Participation participation = Participation::dynamic;
  bool good_case = false;
  std::optional<Latency> latency;
  Verdict corruption_model;
  CorruptionModel corruption = CorruptionModel::static_set;
  /// How many parties decided while correct.
  int deciders = 0;

  /// The problem's properties beyond the first five, and the protocol's own.
  std::vector<NamedVerdict> further{};
  /// If not, late messages count against it only through `timing_model`.
  bool assumes_synchrony = true;
  Verdict timing_model{};
  /// What the protocol assumes through a Property.
  std::vector<NamedVerdict> own_assumptions{};

  /// The five that every result has, and then `further`.
  std::vector<NamedVerdict> properties() const;
  /// The sentences on how the execution leaves the model that the protocol claims, but for the
  /// bound and plain synchrony.
  std::vector<std::string> misfits() const;
  /// The first violated property, or null. A failed hand-off or assumption is only a warning.
  const Verdict* failure() const;
};

Verdicts check_all(const Record& record);

}  // namespace sleepysim
