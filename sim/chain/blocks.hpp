// The blocks of one execution.
#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "sim/chain/load.hpp"
#include "sleepysim/chain.hpp"

namespace sleepysim {

struct BlockData {
  /// Genesis is its own.
  const BlockData* parent = nullptr;
  int slot = -1;
  PartyId proposer = -1;
  /// Bottom in the empty block of a slot whose broadcast delivered nothing.
  Value payload{};
  Time made = 0;
  /// Its chain was offered every transaction up to this instant: by the correct code, that is.
  Time offered_until = 0;
  /// How many its chain holds.
  std::int64_t transactions = 0;
  std::uint64_t ticket = 0;
  bool by_correct = false;

  // Blocks::add fills in the rest.
  /// Somebody other than its proposer has used it, so it lasts to the end of the run.
  mutable bool lasts = false;
  /// Its messages are forgotten, and every party knows it.
  mutable bool is_public = false;
  int height = 0;
  /// (slot + 1) * 10^8 + proposer * 1000, plus how many its proposer had made for that slot.
  std::int64_t id = 0;
  /// A distant ancestor, so that any is reached in a logarithmic number of steps.
  const BlockData* jump = nullptr;

  const BlockData& ancestor(int wanted_height) const;
  const BlockData& up_to_slot(int last) const;
  bool extends(const BlockData& other) const { return &ancestor(other.height) == &other; }
  /// How many blocks its proposer had made for that slot before it.
  int rank() const;
  std::string text() const;
};

const BlockData& common_ancestor(const BlockData& one, const BlockData& other);
/// As BlockData::text, from a message's value. It serves for a block that has been dropped too.
std::string block_text(Value value);

class Blocks {
 public:
  /// Stands in a message for any value that names no block.
  static constexpr Value no_block = 1;

  explicit Blocks(Transactions transactions);
  Blocks(const Blocks&) = delete;
  Blocks& operator=(const Blocks&) = delete;

  const BlockData& genesis() const { return *genesis_; }
  /// Null if the value names none.
  const BlockData* find(Value value) const;
  /// Null if there is none: see BlockData::rank.
  const BlockData* made_by(PartyId proposer, int slot, int rank) const;
  /// Throws ApiMisuse for a block that has been dropped. Bottom gives genesis.
  const BlockData& at(Value value) const;
  /// Returns the one that is there, if it has the same parent, slot, proposer and payload.
  const BlockData& add(BlockData block);
  /// Those that last, or that are still named by a message. By slot, and then by proposer.
  std::vector<const BlockData*> all() const;

  const Transactions& transactions() const { return transactions_; }
  std::uint64_t transaction_bytes(const BlockData& block) const {
    return transactions_.bytes(block.transactions - block.parent->transactions);
  }

  Block handle(const BlockData& block) const { return {this, block.id}; }
  static const BlockData& data(Block block);
  static Block beside(Block handle, const BlockData& block) { return {handle.blocks_, block.id}; }

  void note_named(Value value, PartyId by) const;
  void make_public(Value value);
  /// By slot.
  const std::vector<const BlockData*>& public_blocks() const { return public_; }
  const BlockData& highest_public() const { return *highest_public_; }
  /// Frees the proposals that nobody took up, but for those that messages still name.
  void drop_unused(std::vector<Value> named);

 private:
  Transactions transactions_;
  std::unordered_map<std::int64_t, BlockData> blocks_;
  const BlockData* genesis_;
  /// Those that did not last when they were last looked at.
  std::vector<const BlockData*> unused_;
  std::vector<const BlockData*> public_;
  const BlockData* highest_public_;
};

/// The order of the longest-chain rule: height, then the adversary's, then the best ticket.
bool is_longer(const BlockData& one, const BlockData& other);

}  // namespace sleepysim
