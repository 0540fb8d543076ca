#include "sim/model/compaction.hpp"

#include <algorithm>
#include <tuple>

#include "sim/chain/blocks.hpp"

namespace sleepysim {

void Compaction::move_into(Store& into, const std::function<void()>& visit_ids) {
  std::erase_if(from_.kept_, [](const auto& kept) { return kept.use_count() == 1; });
  for (const std::shared_ptr<Messages>& kept : from_.kept_) {
    SetId set = Store::id(*kept);
    messages(set);
  }
  visit_ids();
  // A message carries only earlier ones, so one pass from the last finds them all.
  for (auto id = static_cast<MessageId>(in_use_.size()); id-- > 0;) {
    SetId carried = from_.body(id).carried;
    if (in_use_[id]) messages(carried);
  }

  into.reset(*from_.instance_, from_.seed_, from_.blocks_);
  into_ = &into;
  message_sets_.clear();
  copy_messages();
  into.kept_ = std::exchange(from_.kept_, {});
  for (const std::shared_ptr<Messages>& kept : into.kept_) {
    SetId set = Store::id(*kept);
    messages(set);
    *kept = into.messages(set);
  }
  visit_ids();
}

void Compaction::copy_messages() {
  std::vector<Value> named_blocks;
  new_ids_.resize(in_use_.size());
  for (MessageId id = 0; id < in_use_.size(); ++id) {
    if (!in_use_[id]) continue;
    Store::Body body = from_.body(id);
    messages(body.carried);
    for (SetId& set : body.sets) parties(set);
    const Store::Signed& old = from_.signed_message(id);
    new_ids_[id] = into_->add_message(into_->intern_body(body), old.signer, old.valid);
    if (from_.declared(body.kind).spec.names_block) named_blocks.push_back(body.value);
  }
  from_.blocks().drop_unused(std::move(named_blocks));
}

void Compaction::message(MessageId& message) {
  if (has_moved()) {
    message = new_ids_[message];
  } else {
    in_use_[message] = true;
  }
}

void Compaction::messages(SetId& set) {
  const auto [known, is_new] = message_sets_.try_emplace(set, set);
  if (is_new) {
    std::vector<MessageId> members;
    from_.sets().for_each(set, [&](MessageId id) { message(members.emplace_back(id)); });
    if (has_moved()) known->second = into_->sets().of_members(members);
  }
  set = known->second;
}

void Compaction::parties(SetId& set) {
  if (!has_moved()) return;
  const auto [known, is_new] = party_sets_.try_emplace(set);
  if (is_new) known->second = into_->intern(from_.parties(set).to_set());
  set = known->second;
}

void Compaction::view(SetId& set, bool is_correct) {
  if (!has_moved()) {
    const auto [known, is_new] = pruned_.try_emplace({set, is_correct});
    if (is_new) known->second = without_forgotten(set, is_correct);
    set = known->second;
  }
  messages(set);
}

bool Compaction::is_forgotten(MessageId message) const {
  const Store::Body& body = from_.body(message);
  return body.stamp < horizon_ && from_.declared(body.kind).stamped();
}

SetId Compaction::without_forgotten(SetId view, bool is_correct) {
  std::vector<MessageId> kept;
  std::vector<MessageId> old;
  from_.sets().for_each(view, [&](MessageId id) {
    if (!is_forgotten(id)) return kept.push_back(id);
    const KindSpec& spec = from_.declared(from_.body(id).kind).spec;
    if (spec.keeps_latest) old.push_back(id);
    if (spec.names_block && is_correct) from_.blocks().make_public(from_.body(id).value);
  });
  spare_latest(old, kept);
  return from_.sets().of_members(kept);
}

void Compaction::spare_latest(std::vector<MessageId>& old, std::vector<MessageId>& kept) const {
  const auto sender = [&](MessageId id) {
    return std::pair(from_.body(id).kind.index, from_.signed_message(id).signer);
  };
  const auto key = [&](MessageId id) {
    return std::tuple(sender(id), from_.body(id).stamp, from_.body(id).value, id);
  };
  const auto equivocate = [&](MessageId one, MessageId other) {
    return from_.body(one).stamp == from_.body(other).stamp &&
           from_.body(one).value != from_.body(other).value;
  };
  std::sort(old.begin(), old.end(), [&](auto left, auto right) { return key(left) < key(right); });
  for (auto first = old.begin(); first != old.end();) {
    const auto end =
        std::find_if(first, old.end(), [&](MessageId id) { return sender(id) != sender(*first); });
    const auto evidence = std::adjacent_find(first, end, equivocate);
    if (evidence != end) kept.insert(kept.end(), evidence, evidence + 2);
    kept.push_back(end[-1]);
    first = end;
  }
}

}  // namespace sleepysim
