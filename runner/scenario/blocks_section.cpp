#include "runner/scenario/blocks_section.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/model/limits.hpp"
#include "support/text.hpp"

namespace sleepysim::notation {
namespace {

std::shared_ptr<const ScriptedBlock> find_block(const Node& name, const ScriptedBlocks& blocks) {
  if (equal_ignoring_case(name.text(), "genesis")) return std::make_shared<const ScriptedBlock>();
  const auto found = std::ranges::find_if(
      blocks, [&](const auto& block) { return equal_ignoring_case(block->name, name.text()); });
  return found != blocks.end() ? *found : nullptr;
}

ScriptedBlock read_block(const Node& node, const PartyNames& names, const ScriptedBlocks& earlier) {
  node.allow_only({"slot", "view", "by", "value", "parent"});
  const Node* view = node.find("view");
  if (view != nullptr && node.find("slot") != nullptr)
    view->fail("`view` is another name for `slot`", "Keep one of them");
  ScriptedBlock block{.slot = read_round(view != nullptr ? *view : node.at("slot"))};
  if (const Node* by = node.find("by")) {
    const PartySet proposers = names.read(*by);
    if (proposers.size() != 1) by->fail("a block has one proposer", "Name one party");
    block.by = *proposers.begin();
  }
  if (const Node* value = node.find("value")) block.value = read_input(*value);
  if (const Node* parent = node.find("parent")) {
    block.parent = named_block(*parent, earlier);
    if (block.parent->slot >= block.slot) {
      parent->fail(fmt::format("a block of slot {} cannot follow one of slot {}", block.slot,
                               block.parent->slot),
                   "Build on an earlier slot's block");
    }
  }
  return block;
}

}  // namespace

ScriptedBlocks read_blocks(const Node& node, const PartyNames& names) {
  if (!node.is_map()) {
    node.fail("expected names and their blocks, but found " + node.describe(),
              "Write {fork: {slot: 2, by: 3, parent: genesis}}");
  }
  if (std::ssize(node.entries()) > limits::scripted_blocks) {
    node.fail(fmt::format("these blocks are past the limit of {}",
                          format_thousands(limits::scripted_blocks)),
              "List fewer, or write a strategy");
  }
  ScriptedBlocks blocks;
  for (const auto& [name, entry] : node.entries()) {
    if (find_block(name, blocks))
      name.fail("the name " + name.describe() + " is taken", "Give this block another");
    ScriptedBlock block = read_block(entry, names, blocks);
    block.name = name.text();
    blocks.push_back(std::make_shared<const ScriptedBlock>(std::move(block)));
  }
  return blocks;
}

std::shared_ptr<const ScriptedBlock> named_block(const Node& name, const ScriptedBlocks& blocks) {
  std::shared_ptr<const ScriptedBlock> block = find_block(name, blocks);
  if (!block) {
    name.fail("no block is named " + name.describe(),
              "List it under adversary.blocks, before any block that follows it");
  }
  return block;
}

Node write_blocks(const ScriptedBlocks& blocks) {
  Node named = Node::map();
  for (const std::shared_ptr<const ScriptedBlock>& block : blocks) {
    Node map = Node::map();
    map.set("slot", write_number(block->slot));
    if (block->by) map.set("by", write_number(*block->by));
    if (block->value) map.set("value", write_value(*block->value));
    if (block->parent) map.set("parent", Node::scalar(block->parent->name));
    named.add(Node::scalar(block->name), std::move(map));
  }
  return named;
}

}  // namespace sleepysim::notation
