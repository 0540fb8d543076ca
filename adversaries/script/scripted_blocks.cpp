#include "adversaries/script/scripted_blocks.hpp"

#include "adversaries/block_picks.hpp"
#include "sim/chain/blocks.hpp"
#include "sim/engine/execution.hpp"
#include "sim/model/engine_access.hpp"

namespace sleepysim::scripting {

std::optional<Block> find_or_make(const ScriptedBlock& wanted, Move& move) {
  const Blocks& blocks = *EngineAccess::execution(move).record().blocks;
  if (wanted.is_genesis()) return blocks.handle(blocks.genesis());
  std::optional<Block> parent;
  if (wanted.parent) {
    parent = find_or_make(*wanted.parent, move);
    if (!parent) return std::nullopt;
  }
  const PartyId proposer = wanted.by.value_or(move.leader_of(wanted.slot));
  if (proposer >= move.parties()) return std::nullopt;
  for (int rank = 0; const BlockData* made = blocks.made_by(proposer, wanted.slot, rank); ++rank) {
    const bool has_parent = !parent || parent->value() == Value(made->parent->id);
    if (has_parent && wanted.value.value_or(made->payload) == made->payload)
      return blocks.handle(*made);
  }
  if (!parent || parent->slot() >= wanted.slot || !may_make_block(move, proposer, wanted.slot))
    return std::nullopt;
  return make_block(move, proposer, *parent, wanted.slot, wanted.value.value_or(0));
}

std::shared_ptr<const ScriptedBlock> describe(Block block) {
  const auto described = std::make_shared<ScriptedBlock>();
  const BlockData& data = Blocks::data(block);
  if (data.height == 0) return described;
  described->slot = data.slot;
  described->by = data.proposer;
  if (!data.by_correct || data.rank() > 0) {
    described->value = data.payload;
    described->parent = describe(block.parent());
  }
  return described;
}

}  // namespace sleepysim::scripting
