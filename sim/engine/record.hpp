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

class Blocks;
struct ChainRecord;

struct Decision {
  Value value;
  Round round = 0;
  Time time = 0;
  /// False for an early or a late decision of the fast path.
  bool by_fallback = false;
  int grade = 0;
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

  /// Whether both decided, halted and entered the fallback alike.
  bool has_outcome_of(const PartyRecord& other) const;
};

/// Messages that left at one instant for one audience.
struct Dispatch {
  Round round = 0;
  Time time = 0;
  Messages messages;
  Parties to;
  bool corrupt = false;
  /// Where the adversary chose one for its own messages.
  std::optional<Time> delay;
  /// Corrupt messages that correct parties passed on: see ProtocolInfo::relays.
  bool relayed = false;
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

/// A turn of an event-driven party in which it sent, tested, decided, halted or changed view.
struct Reaction {
  enum class Cause { start, wake, message, quorum, timer };

  PartyId party = 0;
  Time time = 0;
  Cause cause = Cause::start;
  /// The message, or the one that completed the quorum.
  std::optional<Message> message;
  /// The message that came with it inside, or else that same one, and when it was sent.
  std::optional<Message> carrier;
  Time sent = 0;
  /// The quorum's size, or the timer's number.
  int number = 0;
  /// The party's view afterwards.
  int view = 0;
  bool decided = false;
  /// Its stretch of Record::reasons.
  std::size_t first_reason = 0;
  std::size_t end_reason = 0;
  std::vector<Dispatch> dispatches;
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

struct LateAfterGst {
  Time sent = 0;
  Slowest message;
};

struct Record {
  /// The store that a chain used up to the end of a round, or up to an instant inside it.
  struct EarlierStore {
    Round last_round = 0;
    std::shared_ptr<Store> store;
  };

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
  /// Round after round, a party each. Empty for an event-driven protocol, or without history.
  std::vector<std::uint32_t> view_ids;
  KeyModel keys = KeyModel::kept;
  /// The first, if there was any.
  std::optional<IgnoredDecision> ignored_decision;
  /// On a platform, the longest that the network itself took, without the adversary's delays.
  Time longest_transit = 0;

  /// GST or, without one, the end of the last partition. `never` if that does not heal.
  Time stable_from = 0;
  /// The first correct message that took until more than Delta after that, and after it was sent.
  std::optional<LateAfterGst> late_after_gst;
  /// See `clock_lags`.
  std::vector<Time> clock_lags;
  /// For each of Instance::properties, its sentence if it failed.
  std::vector<std::string> property_failures;
  /// The highest view that a correct party entered, and when the first did.
  int latest_view = 0;
  Time latest_view_entered = 0;
  /// Kept with the reasons, in the order of time.
  std::vector<Reaction> reactions;
  /// An event-driven run ended since no message was under way and no timer was running.
  bool quiescent = false;
  /// Null unless messages spread by gossip.
  std::shared_ptr<const GossipStatistics> gossip;

  /// Null unless the protocol makes blocks, or the run is a chain's.
  std::shared_ptr<Blocks> blocks;
  /// Null unless the run is a chain's. Then `dispatches`, `reasons` and `reactions` are whole only
  /// if the plan keeps the history, and their messages may be in any of `earlier_stores`.
  std::shared_ptr<const ChainRecord> chain;
  std::vector<EarlierStore> earlier_stores;
  /// With the history, each slot of a repeated broadcast. Its rounds and times count from its
  /// start.
  std::vector<Record> slots;

  /// Empties it, but keeps the store and the memory.
  void clear();
  /// Takes in the delay of a correct message that was sent at that instant.
  void note_delay(Round round, Time sent, const Slowest& message);
  /// Whether `note_delay` would take any notice.
  bool is_notable(Round round, Time sent, Time delay) const;
  Time clock_lag(PartyId party) const { return clock_lags.empty() ? 0 : clock_lags[party]; }
  Time longest_lag() const;
  /// What Setup::claim_liveness comes to in this run. Empty without such a claim.
  std::optional<std::int64_t> rounds_for_liveness() const;
  /// The parties that are corrupt at the start of that round.
  PartySet corrupt_at(Round round) const;
  /// The test that led to the party's decision. Null if there was none, or reasons were not kept.
  const Reason* deciding_test(PartyId party) const;
  /// What a correct party knew at its step. Empty if it ran no step in that round.
  std::optional<View> view(PartyId party, Round round) const;
};

}  // namespace sleepysim
