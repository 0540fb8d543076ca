// The key `adversary.blocks`, which names the blocks that a script's messages speak of.
#pragma once

#include <memory>
#include <vector>

#include "runner/scenario/notation.hpp"

namespace sleepysim::notation {

using ScriptedBlocks = std::vector<std::shared_ptr<const ScriptedBlock>>;

ScriptedBlocks read_blocks(const Node& node, const PartyNames& names);
/// One of `blocks`, or genesis.
std::shared_ptr<const ScriptedBlock> named_block(const Node& name, const ScriptedBlocks& blocks);
Node write_blocks(const ScriptedBlocks& blocks);

}  // namespace sleepysim::notation
