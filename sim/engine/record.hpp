// What happened in an execution. Checkers, reports and the search read nothing else.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/model/instance.hpp"
#include "sim/network/network.hpp"

namespace sleepysim {

struct Decision {
  Value value;
  Round round = 0;
  Time time = 0;
  /// False for an early or a late decision of the fast path.
  bool by_fallback = false;
};

struct Corrupted {
  Round round = 0;
  /// False if it was corrupt from the round's start, and true if it fell right after the steps.
  bool after_step = false;

  /// The first round at whose start it is corrupt.
  Round from() const { return after_step ? round + 1 : round; }
};

/// What a party did while it was correct.
struct PartyRecord {
  Value input;
  std::optional<Decision> decision;
  std::optional<Round> halted;
  /// Set if it was awake when the fallback started.
  std::optional<Value> fallback_input;
  /// Set for every party of Record::corrupt.
  std::optional<Corrupted> corrupted;
};

/// Messages that left at one instant for one audience. Correct parties' go to everyone.
struct Dispatch {
  Round round = 0;
  Time time = 0;
  Messages messages;
  Parties to;
  bool corrupt = false;
  /// Where the adversary chose one for its own messages.
  std::optional<Time> delay;
};

/// The correct parties awake from an instant inside a round.
struct Shift {
  Time time = 0;
  PartySet awake;
};

struct RoundRecord {
  /// The parties correct and awake at its first instant, halted ones included.
  PartySet awake;
  std::vector<Shift> shifts;
  /// One for each message and recipient, corrupt senders included. Counted under a cost model. A
  /// sender's own copy is a delivery, but adds no bytes.
  std::uint64_t deliveries = 0;
  std::uint64_t bytes = 0;
  /// Among correct messages, under a network model.
  std::optional<Slowest> slowest;
  /// The slowest message that was sent on waking inside the round and missed the next one. Its
  /// delay is counted from the round's start.
  std::optional<Slowest> slowest_from_waker;
  /// How many parties were corrupt at its first instant.
  int corrupt = 0;
  /// The parties corrupted right after the steps. `awake` may hold them, but no shift does.
  PartySet corrupted_after_step;

  const PartySet& awake_at_end() const { return shifts.empty() ? awake : shifts.back().awake; }
};

/// A test that a correct party made: Turn::enough, or Turn::unless when `is_obstacle`.
struct Reason {
  PartyId party = 0;
  Round round = 0;
  /// Kept alive by the store.
  const char* what = "";
  int have = 0;
  int of = 0;
  int needed = 0;
  bool is_obstacle = false;
  bool passed = false;
  bool in_fallback = false;
  /// The party decided right after it: the last `enough` that passed in that call of its code.
  bool decisive = false;
};

/// A protocol threw, sent a malformed message or passed a limit. The execution ends there.
struct Fault {
  PartyId party = 0;
  Round round = 0;
  std::string what;
};

/// A party decided again, for another value.
struct IgnoredDecision {
  PartyId party = 0;
  Round round = 0;
  Value value;
};

struct Record {
  /// In `view_ids`, where a party ran no step.
  static constexpr std::uint32_t no_view = UINT32_MAX;

  std::shared_ptr<const Instance> instance;
  /// Keeps the messages alive.
  std::shared_ptr<Store> store;
  Time delta = 1;
  /// Corrupt by the end, and correct to the end. PartyRecord::corrupted says when each one fell.
  PartySet corrupt;
  PartySet correct;
  std::vector<PartyRecord> parties;
  std::vector<RoundRecord> rounds;
  /// In the order of sending.
  std::vector<Dispatch> dispatches;
  /// Kept if the plan asks, in the order of testing.
  std::vector<Reason> reasons;
  std::optional<Fault> fault;
  /// The plan's `stop_when` ended it, so termination cannot be judged.
  bool cut_short = false;
  /// Round after round, a party each.
  std::vector<std::uint32_t> view_ids;
  KeyModel keys = KeyModel::kept;
  /// The first, if there was any.
  std::optional<IgnoredDecision> ignored_decision;
  /// On a platform, the longest that the network itself took, without the adversary's delays.
  Time longest_transit = 0;

  /// The parties that are corrupt at the start of that round.
  PartySet corrupt_at(Round round) const;
  /// The test that led to the party's decision. Null if there was none, or reasons were not kept.
  const Reason* deciding_test(PartyId party) const;
  /// What a correct party knew at its step. Empty if it ran no step in that round.
  std::optional<View> view(PartyId party, Round round) const;
};

}  // namespace sleepysim
