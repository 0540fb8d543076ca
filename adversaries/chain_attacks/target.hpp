// The chain under attack, as its declared kinds show it. No attack knows a protocol by name.
#pragma once

#include "sleepysim/chain.hpp"

namespace sleepysim::chain_attacks {

/// A kind that names a block and is due once in each slot.
class SlotKind {
 public:
  /// The kind that announces blocks. Refuses a protocol that builds no chain in rounds.
  static SlotKind proposals(const Observation& run);
  /// The kind that backs them. Refuses a protocol that has none.
  static SlotKind votes(const Observation& run);

  const KindSpec& spec() const { return info_->spec; }
  int current_slot() const { return run_->round() / spec().period; }
  Round round_in(int slot) const { return slot * spec().period + spec().rounds.front(); }
  bool is_due() const { return run_->round() == round_in(current_slot()); }

  Messages sent_in(int slot) const { return run_->sent().of(info_->kind, round_in(slot)); }
  /// The corrupt parties that may sign it for that slot, and have the key.
  PartySet corrupt_signers(int slot) const;
  Draft naming(Block block, int slot) const {
    return {.kind = info_->kind, .value = block.value(), .stamp = round_in(slot)};
  }
  /// One message from each of the signers.
  Messages sign(Move& move, const PartySet& signers, Block block, int slot) const;

 private:
  SlotKind(const Observation& run, const KindInfo& info) : run_(&run), info_(&info) {}

  const Observation* run_;
  const KindInfo* info_;
};

/// The highest chain that an awake correct party prefers.
Block highest_preferred(const Observation& run);

}  // namespace sleepysim::chain_attacks
