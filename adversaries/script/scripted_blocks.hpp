// Between a script's description of a block and the block.
#pragma once

#include <memory>
#include <optional>

#include "adversaries/script.hpp"
#include "sleepysim/chain.hpp"

namespace sleepysim::scripting {

/// The block that is there, or else a new one. Empty if the adversary cannot make it.
std::optional<Block> find_or_make(const ScriptedBlock& wanted, Move& move);

/// What `find_or_make` takes for that block, in this run or in one that is the same so far. It has
/// no name yet.
std::shared_ptr<const ScriptedBlock> describe(Block block);

}  // namespace sleepysim::scripting
