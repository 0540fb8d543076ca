// Chains of decisions. This is a whole one: in each round the winners of a lottery extend the
// longest chain, and all but its last six blocks are confirmed.
//
//     #include <sleepysim/chain.hpp>
//     using namespace sleepysim;
//
//     class Race : public Protocol {
//      public:
//       explicit Race(Setup& setup)
//           : block_(setup.declare({.name = "block", .rounds = {0}, .period = 1, .ticket = true,
//                                   .proposes = true, .names_block = true, .chance = 0.01})) {
//         declare_chain(setup, {.rounds_per_slot = 1, .proposal = block_});
//       }
//
//       void step(Turn& turn) const override {
//         const Block tip = BlockTree(turn).longest(turn.view());
//         prefer(turn, tip);
//         confirm(turn, tip.ancestor(tip.height() - 6));
//         if (turn.is_eligible(block_)) turn.multicast(block_, make_block(turn, tip).value());
//         turn.forget_before(turn.round());
//       }
//
//      private:
//       Kind block_;
//     };
//
//     const RegisterProtocol<Race> race({.name = "race", .problem = Problem::log});
//
// docs/guides/chains.md goes on from here.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "sleepysim/adversary.hpp"

namespace sleepysim {

class Blocks;

/// A block, and so the chain that ends in it. Whoever knows a block has its ancestors too. It is a
/// cheap handle that may be kept in Turn::memory.
class Block {
 public:
  /// The genesis block, with which every chain starts.
  Block() = default;

  /// What a message holds to name this block: see KindSpec::names_block.
  Value value() const { return id_; }
  /// The slot, or the view, that it was made for. These count from 0, and genesis has -1.
  int slot() const;
  /// How many blocks its chain has after genesis.
  int height() const;
  /// The party that made it; -1 for genesis.
  PartyId proposer() const;
  /// Its proposer's input.
  Value payload() const;
  /// The block before it. That of genesis is genesis.
  Block parent() const { return ancestor(height() - 1); }
  /// The block of its chain at that height: genesis below 1, and itself from its own on.
  Block ancestor(int height) const;
  /// The last block of its chain whose slot is at most that.
  Block up_to_slot(int slot) const;
  /// Whether `other` is in its chain, as itself is.
  bool extends(Block other) const { return ancestor(other.height()) == other; }
  /// As in "party 3's block of slot 5".
  std::string text() const;
  /// Whether both are the same block.
  bool operator==(Block other) const { return id_ == other.id_; }

 private:
  friend class Blocks;
  Block(const Blocks* blocks, std::int64_t id) : blocks_(blocks), id_(id) {}

  const Blocks* blocks_ = nullptr;
  std::int64_t id_ = 0;
};

/// The block that a message names. Its kind must have `names_block`; bottom gives genesis.
Block block_of(Content content);

/// The questions of fork choice. Each is worked out once for all who ask it of the same messages.
/// Beside the blocks that `known` names, all parties know those whose messages they have forgotten.
class BlockTree {
 public:
  /// For a party.
  explicit BlockTree(const Turn& turn);
  /// For a strategy or a property.
  explicit BlockTree(const Observation& run);

  /// The highest known block. A tie goes to the adversary's, and then to the best ticket.
  Block longest(Messages known) const;
  /// From genesis, steps to the child whose subtree has the most voters, until no vote is further
  /// on. From there it takes the latest known descendant. Ties go to the later slot, and then to
  /// the best ticket.
  Block ghost(Messages votes, Messages known) const;
  /// The same walk, which stops before a child with fewer than `needed` voters.
  Block supported(Messages votes, int needed) const;
  /// The votes for that block or a descendant.
  Messages extending(Messages votes, Block block) const;
  /// Each party's latest vote among those stamped `first` to `last`. It leaves out every party that
  /// `votes` show with two values for one stamp.
  Messages latest(Messages votes, Round first, Round last) const;

 private:
  Store* store_;
};

/// How a protocol builds its chain.
struct ChainSpec {
  /// For a round protocol. In an event-driven one, a slot is a view.
  Round rounds_per_slot = 0;
  /// The kind that announces a new block. Only a party that may send it in a slot can make a block
  /// for that slot. If it has a ticket, the slot's leader is whoever draws the best.
  Kind proposal;
  /// It promises that a correct leader's block never leaves a correct party's preferred chain.
  bool reorg_resilient = false;
  /// How long a party that wakes may take to catch up, in rounds.
  Round joining = 0;
  /// In place of ProtocolInfo::latency, where that depends on an option.
  std::optional<Round> latency{};
  /// For one decision, the good case needs the leaders of this many views to be correct and awake.
  int good_leaders = 1;
};

/// Call it in the constructor of a protocol that makes blocks. Without `slots` in the scenario, an
/// event-driven one decides the payload of the first block that it confirms.
void declare_chain(Setup& setup, ChainSpec chain);

/// Makes this party's block for the current slot, with the transactions that `parent`'s chain
/// lacks. Others learn of it from a message that names it.
Block make_block(Turn& turn, Block parent);
/// Says which chain this party now builds on or votes for. Reorgs are counted from this.
void prefer(Turn& turn, Block head);
/// Outputs that block's chain as this party's log. A block that the log has already changes
/// nothing.
void confirm(Turn& turn, Block block);
/// The end of this party's log.
Block confirmed(const Turn& turn);

/// Makes a corrupt party's block, without transactions, for a slot that has begun and in which it
/// may propose. Anything else is forbidden. Another payload gives another block.
Block make_block(Move& move, PartyId proposer, Block parent, int slot, Value payload = 0);
/// The chain that a correct party last preferred.
Block preferred(const Observation& run, PartyId party);
/// The end of a correct party's log.
Block confirmed(const Observation& run, PartyId party);

/// Messages to be used in a later turn. A long run frees old messages, and with them every plain
/// handle, so a chain's parties and strategies keep theirs in one of these.
class KeptMessages {
 public:
  /// The empty set.
  KeptMessages() = default;
  /// Keeps those messages for as long as this or a copy lives.
  KeptMessages(Messages messages);
  /// The messages, as a handle for this turn.
  Messages get() const { return kept_ ? *kept_ : Messages(); }

 private:
  std::shared_ptr<const Messages> kept_;
};

}  // namespace sleepysim
