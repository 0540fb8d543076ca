// A scripted adversary, as docs/reference/scenario.md describes it. Scenarios, lower bounds and
// the search all write their attacks in this form.
#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sleepysim/adversary.hpp"
#include "support/input_error.hpp"

namespace sleepysim {

/// Both ends are included.
struct RoundRange {
  static constexpr Round open = std::numeric_limits<Round>::max();
  Round first = 0;
  Round last = open;

  bool contains(Round round) const { return first <= round && round <= last; }
};

/// The ranges do not overlap.
using PartiesByRound = std::vector<std::pair<RoundRange, PartySet>>;

/// A time after a round's start: ticks ("3"), a duration ("40ms") or a share of Delta ("50%").
struct Offset {
  enum class Unit { ticks, nanoseconds, millionths_of_delta };
  /// The amount that stands for 100% of Delta.
  static constexpr Time whole_round = 1'000'000;

  Time amount = 0;
  Unit unit = Unit::ticks;
};

/// An entry of `blocks`: the first block that fits it or, given a parent, a new one.
struct ScriptedBlock {
  /// -1 for genesis.
  int slot = -1;
  /// By default the slot's leader.
  std::optional<PartyId> by{};
  /// Its payload.
  std::optional<Value> value{};
  std::shared_ptr<const ScriptedBlock> parent{};
  std::string name = "genesis";

  bool is_genesis() const { return slot < 0; }
};

/// One message from each party of `from`. Carried from a correct party, it stands for the matching
/// message that the party has sent, and whatever is left out matches anything. So it does from a
/// party that was corrupted later, if it has no `carry` and the party did send such a message.
struct ScriptedMessage {
  PartySet from;
  std::string kind;
  /// For a corrupt signer, bottom if left out. For a kind that names a block it is the block's
  /// payload, and if left out the block is the one that was proposed.
  std::optional<Value> value{};
  std::optional<int> number{};
  /// `for_round`: the round of the execution that a stamped kind is for. By default the latest
  /// in which the kind is due. For a kind with views it is the view, by default the latest.
  std::optional<Round> for_round{};
  std::vector<std::pair<std::string, PartySet>> sets{};
  std::optional<std::vector<ScriptedMessage>> carry{};
  Place place{};
  /// The slot or view of the block that it names. By default the message's own.
  std::optional<int> slot{};
  /// The block that it names, in place of `value` and `slot`.
  std::shared_ptr<const ScriptedBlock> block{};
  /// Whether `for_round` is to be written as `view`.
  bool says_view = false;
};

struct ScriptedSend {
  Round round = 0;
  /// Everyone if left out.
  std::optional<PartySet> to{};
  std::optional<Offset> delay{};
  ScriptedMessage message;
};

struct ScriptedPersona {
  PartySet parties;
  std::optional<Value> input{};
  PartiesByRound to{};
  PartiesByRound ignore{};
  Place place{};
};

/// `shifts: [{round: 2, at: 3, wake: A, sleep: B}]`. It lasts until the round ends.
struct ScriptedShift {
  RoundRange rounds;
  Offset at;
  PartySet wake{};
  PartySet sleep{};
  Place place{};
};

/// `delays: [{round: 1, from: A, to: B, delay: 3}]`, for correct messages.
struct ScriptedDelay {
  RoundRange rounds;
  PartySet from;
  PartySet to;
  Offset delay;
  Place place{};
  /// `delay: max`: for as long as the model allows.
  bool is_longest = false;
  /// If given, only messages of that kind, and only those whose sender is in that view.
  std::optional<std::string> kind{};
  std::optional<int> view{};
};

struct Script {
  /// All correct parties, in a round not listed.
  PartiesByRound awake;
  std::vector<ScriptedPersona> personas;
  std::vector<ScriptedSend> send;
  std::vector<ScriptedShift> shifts;
  std::vector<ScriptedDelay> delays;
  /// `backlog: newest-first`, or `backlog: {order: random, first: A}`.
  Backlog backlog = Backlog::oldest_first;
  PartySet backlog_first;
  /// Each comes after its parent.
  std::vector<std::shared_ptr<const ScriptedBlock>> blocks{};
  /// What the run or the protocol does not allow is left out with a warning, and not refused.
  bool skip_impossible = false;
};

}  // namespace sleepysim
