#include "sim/chain/blocks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "sim/model/faults.hpp"
#include "sim/model/limits.hpp"

namespace sleepysim {
namespace {

constexpr std::int64_t ids_per_proposer = limits::blocks_per_proposer_and_slot;
constexpr std::int64_t ids_per_slot = ids_per_proposer * limits::parties;

std::int64_t first_id_of(PartyId proposer, int slot) {
  return (slot + 1) * ids_per_slot + proposer * ids_per_proposer;
}

template <typename IsTooLate>
const BlockData& last_ancestor_not(const BlockData* block, const IsTooLate& is_too_late) {
  while (block->height > 0 && is_too_late(*block)) {
    block = is_too_late(*block->jump) ? block->jump : block->parent;
  }
  return *block;
}

}  // namespace

const BlockData& BlockData::ancestor(int wanted_height) const {
  return last_ancestor_not(this, [=](const BlockData& at) { return at.height > wanted_height; });
}

const BlockData& BlockData::up_to_slot(int last) const {
  return last_ancestor_not(this, [=](const BlockData& at) { return at.slot > last; });
}

int BlockData::rank() const {
  return static_cast<int>(id % ids_per_proposer);
}

std::string BlockData::text() const {
  return block_text(id);
}

std::string block_text(Value value) {
  const std::int64_t id = value.number();
  if (id < ids_per_slot) return id == 0 ? "genesis" : "no block";
  const std::int64_t rivals = id % ids_per_proposer;
  return fmt::format("party {}'s block {}of slot {}", id % ids_per_slot / ids_per_proposer,
                     rivals > 0 ? fmt::format("no. {} ", rivals + 1) : "", id / ids_per_slot - 1);
}

const BlockData& common_ancestor(const BlockData& one, const BlockData& other) {
  const BlockData* left = &one.ancestor(other.height);
  const BlockData* right = &other.ancestor(one.height);
  // Blocks of one height jump equally far.
  while (left != right) {
    const bool may_jump = left->jump != right->jump;
    left = may_jump ? left->jump : left->parent;
    right = may_jump ? right->jump : right->parent;
  }
  return *left;
}

bool is_longer(const BlockData& one, const BlockData& other) {
  return std::tuple(-one.height, one.by_correct, one.ticket, one.id) <
         std::tuple(-other.height, other.by_correct, other.ticket, other.id);
}

Blocks::Blocks(Transactions transactions) : transactions_(transactions) {
  BlockData& genesis = blocks_[0] = {.lasts = true, .is_public = true};
  genesis_ = highest_public_ = genesis.parent = genesis.jump = &genesis;
}

const BlockData* Blocks::find(Value value) const {
  const auto found = blocks_.find(value.number());
  return found == blocks_.end() ? nullptr : &found->second;
}

const BlockData* Blocks::made_by(PartyId proposer, int slot, int rank) const {
  return rank < ids_per_proposer ? find(first_id_of(proposer, slot) + rank) : nullptr;
}

const BlockData& Blocks::at(Value value) const {
  if (const BlockData* block = value.is_bottom() ? genesis_ : find(value)) return *block;
  throw ApiMisuse("it used " + block_text(value) +
                  ", which nobody took up and which was freed with its messages. Keep a message "
                  "that names it in KeptMessages");
}

const BlockData& Blocks::data(Block block) {
  static const Blocks none(Transactions({}, 1));
  return (block.blocks_ != nullptr ? *block.blocks_ : none).at(block.id_);
}

const BlockData& Blocks::add(BlockData block) {
  const std::int64_t first = first_id_of(block.proposer, block.slot);
  for (block.id = first; const BlockData* rival = find(block.id); ++block.id) {
    if (rival->parent == block.parent && rival->payload == block.payload) return *rival;
    if (block.id + 1 == first + ids_per_proposer) {
      throw ApiMisuse(fmt::format("party {} passed the limit of {} blocks for slot {}. Make fewer",
                                  block.proposer, ids_per_proposer, block.slot));
    }
  }
  const BlockData& parent = *block.parent;
  const BlockData& far = *parent.jump;
  parent.lasts = true;
  block.height = parent.height + 1;
  block.jump = parent.height - far.height == far.height - far.jump->height ? far.jump : &parent;
  const BlockData& added = blocks_[block.id] = block;
  if (!added.lasts) unused_.push_back(&added);
  return added;
}

std::vector<const BlockData*> Blocks::all() const {
  std::vector<const BlockData*> all;
  all.reserve(blocks_.size());
  for (const auto& [id, block] : blocks_) all.push_back(&block);
  std::sort(all.begin(), all.end(), [](auto* left, auto* right) { return left->id < right->id; });
  return all;
}

void Blocks::note_named(Value value, PartyId by) const {
  const BlockData& block = at(value);
  if (block.proposer != by) block.lasts = true;
}

void Blocks::make_public(Value value) {
  const BlockData* block = &at(value);
  if (!block->lasts) block = block->parent;
  if (is_longer(*block, *highest_public_)) highest_public_ = block;
  for (; !block->is_public; block = block->parent) {
    block->is_public = true;
    public_.insert(std::ranges::upper_bound(public_, block->id, {}, &BlockData::id), block);
  }
}

void Blocks::drop_unused(std::vector<Value> named) {
  std::sort(named.begin(), named.end());
  std::erase_if(unused_, [&](const BlockData* block) {
    if (block->lasts) return true;
    const std::int64_t id = block->id;
    return !std::binary_search(named.begin(), named.end(), Value(id)) && blocks_.erase(id) > 0;
  });
}

int Block::slot() const {
  return static_cast<int>(id_ / ids_per_slot) - 1;
}

int Block::height() const {
  return Blocks::data(*this).height;
}

PartyId Block::proposer() const {
  return Blocks::data(*this).proposer;
}

Value Block::payload() const {
  return Blocks::data(*this).payload;
}

Block Block::ancestor(int height) const {
  return Blocks::beside(*this, Blocks::data(*this).ancestor(height));
}

Block Block::up_to_slot(int slot) const {
  return Blocks::beside(*this, Blocks::data(*this).up_to_slot(slot));
}

std::string Block::text() const {
  return block_text(id_);
}

}  // namespace sleepysim
