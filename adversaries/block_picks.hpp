// Scripts and strategies speak of values. In a protocol with blocks, a value stands for the block
// that holds it.
#pragma once

#include <optional>

#include "sleepysim/chain.hpp"

namespace sleepysim {

/// The kind that announces a block. Null if the protocol has no blocks.
const KindInfo* proposal_kind(const Observation& seen);

/// The slot or view of a message that names a block.
int slot_of_stamp(const Observation& seen, const KindInfo& kind, Round stamp);

/// What corrupt parties build on in that slot: the highest earlier block that a correct party has
/// voted for, or, in a protocol without votes, that anyone has proposed.
Block parent_for_slot(const Observation& seen, int slot);

/// A block that has been proposed for that slot, with that payload if one is given. The best
/// ticket wins.
std::optional<Block> proposed_block(const Observation& seen, int slot,
                                    std::optional<Value> payload = {});

/// Whether the party is corrupt, may propose in that slot, and has a key for it by now.
bool may_make_block(const Observation& seen, PartyId proposer, int slot);

/// That party's block for the slot, proposed already or made now. Empty if the adversary cannot
/// have it.
std::optional<Block> own_block(Move& move, PartyId proposer, int slot, Value payload);

/// A proposed block, or else a new one by the first corrupt party that may make it.
std::optional<Block> block_holding(Move& move, int slot, Value payload);

}  // namespace sleepysim
