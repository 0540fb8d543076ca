#include "studies/search/deep/sides.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace sleepysim::search {
namespace {

int weight_of(std::uint64_t support) {
  constexpr std::uint64_t low_bits = 0x5555'5555'5555'5555U;
  return std::popcount(support & low_bits) + 2 * std::popcount(support & ~low_bits);
}

void raise_support(std::uint64_t& supports, Kind kind, std::uint64_t support) {
  const int shift = 2 * (kind.index % 32);
  const std::uint64_t before = supports >> shift & 3U;
  if (support > before) supports += (support - before) << shift;
}

}  // namespace

int Rivalry::danger() const {
  const int weaker = std::min({own.weight, rival.weight, 10});
  const int stronger = std::min(std::max(own.weight, rival.weight), 12);
  const int settled = own.is_settled || rival.is_settled ? 3 : 0;
  return 2 * weaker + stronger / 4 + settled + std::min(comeback, 10) + 2 * swings;
}

void Sides::begin(const Record& record) {
  record_ = &record;
  tips_.clear();
  index_.clear();
  leaves_.clear();
  favourite_ = IdIndex::none;
  swings_ = 0;
  first_decision_ = nullptr;
  for (const PartyRecord& party : record.parties) {
    if (party.decision &&
        (first_decision_ == nullptr || party.decision->time < first_decision_->time))
      first_decision_ = &*party.decision;
  }
}

std::uint32_t Sides::find(Value value) const {
  return index_.find(value.number(), [&](std::uint32_t id) { return tips_[id].value == value; });
}

Rivalry Sides::add(Kind kind, Value value, Support support, Round round) {
  std::uint32_t index = find(value);
  if (index == IdIndex::none) {
    const BlockData* block = record_->blocks ? record_->blocks->find(value) : nullptr;
    // Nobody took it up, and it has been freed.
    if (record_->blocks && block == nullptr) return {};
    index = tips_.size();
    tips_.push_back({value, block});
    index_.insert(value.number(), index);
  }
  Tip& tip = tips_[index];
  raise_support(tip.support, kind, support);
  Rivalry rivalry = strongest_rivalry(index, round);
  if (support == decisive) note_swing(index, rivalry);
  if (rivalry.rival.weight > 0) rivalry.swings = swings_;
  if (rivalry.rival.is_settled) {
    raise_support(tip.support_against_odds, kind, support);
    rivalry.comeback = weight_of(tip.support_against_odds);
  }
  return rivalry;
}

void Sides::note_swing(std::uint32_t index, const Rivalry& rivalry) {
  const std::uint32_t before = std::exchange(favourite_, index);
  if (rivalry.rival.weight == 0) swings_ = 0;
  if (before == IdIndex::none || !fork_of(tips_[index], tips_[before])) return;
  // The last is kept for a swing away from what is settled.
  swings_ = std::max(swings_, std::min(swings_ + 1, rivalry.rival.is_settled ? 3 : 2));
}

bool Sides::is_past(int height, Round round) const {
  const ChainRecord* chain = record_->chain.get();
  return chain != nullptr && height < std::ssize(chain->log) &&
         chain->log[height].by_all <= round * record_->delta;
}

Rivalry::Side Sides::side_of(const Tip& tip, int fork, Round round) const {
  Rivalry::Side side{weight_of(tip.support), tip.support};
  const BlockData* first = tip.block;
  for (; first != nullptr && first->height > fork + 1; first = first->parent) {
    const std::uint32_t parent = find(first->parent->id);
    side.weight += parent == IdIndex::none ? 1 : weight_of(tips_[parent].support);
    side.outline = hash_step(side.outline, first->slot - first->parent->slot == 1 ? 1 : 0);
  }
  if (const ChainRecord* chain = record_->chain.get()) {
    side.is_settled = fork < std::ssize(chain->log) && chain->log[fork].block == first &&
                      chain->log[fork].time / record_->delta <= round;
  } else if (first_decision_ != nullptr && first_decision_->round <= round) {
    side.is_settled = first_decision_->value == (first != nullptr ? first->payload : tip.value);
  }
  return side;
}

std::optional<int> Sides::fork_of(const Tip& one, const Tip& other) const {
  if (one.block == nullptr) return one.value != other.value ? std::optional(0) : std::nullopt;
  const BlockData& shared = common_ancestor(*one.block, *other.block);
  if (&shared == one.block || &shared == other.block) return std::nullopt;
  // One decision is the payload of the first block.
  if (!record_->chain && one.block->ancestor(1).payload == other.block->ancestor(1).payload)
    return std::nullopt;
  return shared.height;
}

Rivalry Sides::strongest_rivalry(std::uint32_t index, Round round) {
  constexpr std::size_t most_leaves = 6;
  const Tip& tip = tips_[index];
  Rivalry best;
  bool is_leaf = true;
  std::pair weakest(std::numeric_limits<int>::max(), IdIndex::none);
  std::erase_if(leaves_, [&](std::uint32_t leaf) {
    const Tip& other = tips_[leaf];
    const std::optional<int> fork = fork_of(tip, other);
    if (!fork) {
      const bool is_beyond = tip.block != nullptr && other.block->height > tip.block->height;
      is_leaf = is_leaf && !is_beyond;
      return !is_beyond;
    }
    const Rivalry found{side_of(tip, *fork, round), side_of(other, *fork, round), 0, *fork};
    if (found.own.is_settled && is_past(*fork, round)) return true;
    if (found.danger() > best.danger()) best = found;
    weakest =
        std::min(weakest, {found.rival.is_settled ? weakest.first : found.rival.weight, leaf});
    return false;
  });
  if (leaves_.size() == most_leaves && is_leaf) std::erase(leaves_, weakest.second);
  if (is_leaf) leaves_.push_back(index);
  if (best.own.weight > 0) return best;

  // With no rival, what counts is the part that is not yet settled for all.
  best.fork = tip.block != nullptr && record_->chain ? std::max(tip.block->height - 1, 0) : 0;
  best.own = side_of(tip, best.fork, round);
  best.rival.is_settled = !record_->chain && first_decision_ != nullptr &&
                          first_decision_->round <= round && !best.own.is_settled;
  return best;
}

}  // namespace sleepysim::search
