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

/// At each instant, of the parties that are corrupt by then.
Verdict check_boundedness(const Record& record);
/// The story names the latest of the late messages.
Verdict check_synchrony(const Record& record);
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

  /// The first violated property, or null. A failed hand-off or assumption is only a warning.
  const Verdict* failure() const;
};

Verdicts check_all(const Record& record);

}  // namespace sleepysim
