// What strategies share: audiences, and messages made from a kind's declared form alone.
#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "sleepysim/adversary.hpp"

namespace sleepysim::strategies {

/// That share of the correct parties, both of those awake in this round and of those asleep.
PartySet share_of_correct(const Observation& seen, double share);

/// The two values to play against each other.
struct Rivals {
  /// The leader's input in a broadcast, else the commonest among correct parties awake in round 0.
  Value favourite;
  /// The next commonest input, or else 0 or 1.
  Value underdog;
};

Rivals rivals_of(const Observation& seen);

/// The kinds that correct parties send in this round.
std::vector<const KindInfo*> due_kinds(const Observation& seen);

/// Whether the protocol works in rounds towards one decision, with values in place of blocks.
bool is_one_shot_in_rounds(const Observation& seen);

/// The round in which the protocol claims to decide in the good case.
Round claimed_latency(const Observation& seen);

/// The strongest well-formed messages that some corrupt parties can sign for a value in this round.
/// Each carries all that supports the value: what was sent, and what these parties can make up.
/// Where a kind names a block, they back the block that holds the value. If there can be none, they
/// say bottom, or else name the block before.
class Backing {
 public:
  Backing(Move& move, PartySet signers, Value value)
      : move_(move), signers_(std::move(signers)), value_(value) {}

  /// Empty if no such message is valid.
  Messages of(const KindInfo& kind) { return made(kind, move_.round(), 0); }
  /// Of every kind that is due.
  Messages all_due();

 private:
  Messages made(const KindInfo& kind, Round round, int depth);
  Messages evidence(const KindInfo& kind, Round round, int depth);
  Value value_in(const KindInfo& kind, Round round) const;
  Messages proposals(const KindInfo& kind, Round stamp) const;

  Move& move_;
  PartySet signers_;
  Value value_;
  /// By kind and round.
  std::map<std::pair<int, Round>, Messages> made_;
};

/// The draft, signed by each of `signers` who may sign its kind and has a key for its round.
/// Empty if the first is malformed.
Messages sign_all(Move& move, const PartySet& signers, const Draft& draft);

/// What has been sent of the kinds that `kind` may carry; of a recurring kind, the latest.
Messages carriable(const Observation& seen, const KindInfo& kind);

}  // namespace sleepysim::strategies
