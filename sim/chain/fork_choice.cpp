// The questions of BlockTree. Each is worked out once for each distinct set of messages.
#include <algorithm>
#include <map>
#include <tuple>

#include "sim/chain/blocks.hpp"
#include "sim/model/store.hpp"

namespace sleepysim {
namespace {

struct Backed {
  const BlockData* block;
  SetId messages;
};

/// The blocks that these messages name. Other kinds, and bottom, are passed over.
std::vector<Backed> named_blocks(Store& store, SetId set) {
  std::vector<Backed> named;
  for (const KindInfo& kind : store.instance().kinds()) {
    const SetId messages = kind.spec.names_block ? store.of_kind(set, kind.kind, {}) : empty_set;
    if (messages == empty_set) continue;
    const Store::Parts parts = store.by_value(messages);
    for (std::uint32_t index = parts.begin; index < parts.end; ++index) {
      const BlockData* block = store.blocks().find(store.value_of(store.part(index)));
      if (block != nullptr) named.push_back({block, store.part(index)});
    }
  }
  return named;
}

bool wins_tie(const BlockData& one, const BlockData& other) {
  return std::tuple(-one.slot, one.ticket, one.id) <
         std::tuple(-other.slot, other.ticket, other.id);
}

int count_voters(Store& store, const std::vector<Backed>& votes) {
  std::vector<SetId> voters;
  voters.reserve(votes.size());
  for (const Backed& vote : votes) voters.push_back(store.signers(vote.messages));
  return store.sets().size(store.sets().unite_all(voters));
}

const BlockData& follow_votes(Store& store, SetId set, int needed) {
  std::vector<Backed> votes = named_blocks(store, set);
  const BlockData* at = &store.blocks().genesis();
  for (int voters = count_voters(store, votes); voters >= std::max(needed, 1);) {
    // Up to where the votes part, every block has them all.
    at = votes.front().block;
    for (const Backed& vote : votes) at = &common_ancestor(*at, *vote.block);
    std::map<std::int64_t, std::vector<Backed>> by_child;
    for (const Backed& vote : votes) {
      if (vote.block != at) by_child[vote.block->ancestor(at->height + 1).id].push_back(vote);
    }
    voters = 0;
    const BlockData* best = at;
    for (auto& [id, below] : by_child) {
      const BlockData& child = store.blocks().at(id);
      const int count = count_voters(store, below);
      if (count < voters || (count == voters && !wins_tie(child, *best))) continue;
      voters = count;
      best = &child;
      votes = std::move(below);
    }
  }
  return *at;
}

const BlockData& latest_descendant(Store& store, const BlockData& root, SetId known) {
  const BlockData* latest = &root;
  const auto offer = [&](const BlockData& block) {
    if (wins_tie(block, *latest) && block.extends(root)) latest = &block;
  };
  for (const Backed& named : named_blocks(store, known)) offer(*named.block);
  const std::vector<const BlockData*>& older = store.blocks().public_blocks();
  for (auto block = older.rbegin(); block != older.rend() && (*block)->slot >= latest->slot;
       ++block) {
    offer(**block);
  }
  return *latest;
}

SetId latest_of_each(Store& store, SetId votes, Round first, Round last) {
  std::vector<std::tuple<PartyId, Round, Value, MessageId>> sorted;
  store.sets().for_each(votes, [&](MessageId id) {
    sorted.emplace_back(store.signed_message(id).signer, store.stamp(id), store.body(id).value, id);
  });
  std::sort(sorted.begin(), sorted.end());
  std::vector<MessageId> chosen;
  for (auto next = sorted.begin(); next != sorted.end();) {
    std::optional<MessageId> latest;
    bool equivocated = false;
    for (const auto own = next; next != sorted.end() && std::get<0>(*next) == std::get<0>(*own);
         ++next) {
      const auto& [signer, stamp, value, id] = *next;
      equivocated |=
          next != own && std::get<1>(next[-1]) == stamp && std::get<2>(next[-1]) != value;
      if (first <= stamp && stamp <= last) latest = id;
    }
    if (latest && !equivocated) chosen.push_back(*latest);
  }
  return store.sets().of_members(chosen);
}

template <typename Compute>
Block recall_block(Store& store, Question question, SetId set, std::uint64_t detail,
                   const Compute& compute) {
  const std::uint64_t id = store.memo().recall(
      question, set, detail, [&] { return static_cast<std::uint64_t>(compute().id); });
  return store.blocks().handle(store.blocks().at(static_cast<std::int64_t>(id)));
}

}  // namespace

Block BlockTree::longest(Messages known) const {
  return recall_block(*store_, Question::longest, Store::id(known), 0, [&]() -> const BlockData& {
    const BlockData* best = &store_->blocks().highest_public();
    for (const Backed& named : named_blocks(*store_, Store::id(known))) {
      if (is_longer(*named.block, *best)) best = named.block;
    }
    return *best;
  });
}

Block BlockTree::ghost(Messages votes, Messages known) const {
  return recall_block(*store_, Question::ghost, Store::id(votes), Store::id(known),
                      [&]() -> const BlockData& {
                        const BlockData& voted = store_->blocks().at(supported(votes, 1).value());
                        return latest_descendant(*store_, voted, Store::id(known));
                      });
}

Block BlockTree::supported(Messages votes, int needed) const {
  return recall_block(
      *store_, Question::supported, Store::id(votes), needed,
      [&]() -> const BlockData& { return follow_votes(*store_, Store::id(votes), needed); });
}

Messages BlockTree::extending(Messages votes, Block block) const {
  const SetId set = Store::id(votes);
  return store_->messages(
      store_->memo().recall(Question::extending, set, block.value().number(), [&] {
        const BlockData& root = store_->blocks().at(block.value());
        std::vector<SetId> below;
        for (const Backed& vote : named_blocks(*store_, set)) {
          if (vote.block->extends(root)) below.push_back(vote.messages);
        }
        return store_->sets().unite_all(below);
      }));
}

Messages BlockTree::latest(Messages votes, Round first, Round last) const {
  const SetId set = Store::id(votes);
  const std::uint64_t range =
      std::uint64_t{static_cast<std::uint32_t>(first)} << 32U | static_cast<std::uint32_t>(last);
  return store_->messages(store_->memo().recall(
      Question::latest, set, range, [&] { return latest_of_each(*store_, set, first, last); }));
}

}  // namespace sleepysim
