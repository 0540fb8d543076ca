#include "sim/events/knowledge.hpp"

#include <algorithm>
#include <bit>

#include "sim/model/compaction.hpp"
#include "sim/model/engine_access.hpp"

namespace sleepysim {

void Knowledge::reset(Store& store, int knowers) {
  const Instance& instance = store.instance();
  rules_.assign(instance.kinds().size(), {});
  int number = 0;
  for (const EngineAccess::Rule& rule : EngineAccess::rules(*instance.event_protocol())) {
    KindRules& of_kind = rules_.at(rule.kind.index);
    if (rule.size == 0) of_kind.on_message.push_back(number);
    if (rule.size > 0) of_kind.on_quorum.at(rule.mixed ? 1 : 0).emplace_back(rule.size, number);
    ++number;
  }
  known_.resize(knowers);
  forgotten_before_ = 0;
  start_over(store);
}

void Knowledge::start_over(Store& store) {
  store_ = &store;
  indexed_.clear();
  tallies_.clear();
  tally_numbers_.clear();
  first_signed_.clear();
  words_ = 0;
  for (std::vector<std::uint64_t>& bits : known_) bits.clear();
}

Knower Knowledge::add_knower() {
  known_.emplace_back(words_);
  for (Tally& tally : tallies_) tally.signers.push_back(0);
  return static_cast<Knower>(known_.size() - 1);
}

void Knowledge::copy(Knower from, Knower to) {
  known_[to] = known_[from];
  for (Tally& tally : tallies_) tally.signers[to] = tally.signers[from];
}

void Knowledge::index_new_messages() {
  if (store_->size() > words_ * 64) {
    words_ = store_->size() / 64 * 5 / 4 + 4;
    for (std::vector<std::uint64_t>& bits : known_) bits.resize(words_);
  }
  for (auto id = static_cast<MessageId>(indexed_.size()); id < store_->size(); ++id) {
    const Store::Body body = store_->body(id);
    const bool forgotten = body.stamp < forgotten_before_ && store_->declared(body.kind).stamped();
    const bool valid = store_->signed_message(id).valid;
    indexed_.push_back(
        {valid && !forgotten, body.kind.index, valid ? store_->closure(body.carried) : empty_set});
    if (!indexed_.back().counts) continue;
    enter_tally(id, false);
    enter_tally(id, true);
  }
}

void Knowledge::enter_tally(MessageId message, bool mixed) {
  const Store::Body& body = store_->body(message);
  const TallyKey key(body.kind.index, body.stamp, mixed ? std::nullopt : std::optional(body.value));
  const auto [number, is_new] = tally_numbers_.try_emplace(key, tallies_.size());
  if (is_new) tallies_.emplace_back().signers.resize(known_.size());
  tallies_[number->second].messages.push_back(message);

  const std::size_t which = mixed ? 1 : 0;
  const std::uint64_t signer = store_->signed_message(message).signer;
  const MessageId first =
      first_signed_.try_emplace(signer << 32U | number->second, message).first->second;
  indexed_[message].tallies[which] = number->second;
  indexed_[message].siblings[which] = message;
  std::swap(indexed_[message].siblings[which], indexed_[first].siblings[which]);
}

void Knowledge::learn_new(Knower knower, MessageId message, Time sent, std::vector<DueRule>& due) {
  if (!store_->signed_message(message).valid) return;
  if (const SetId inside = indexed_[message].inside; inside != empty_set) {
    store_->sets().for_each_word(inside, [&](std::uint32_t index, std::uint64_t bits) {
      for (bits &= ~known_[knower][index]; bits != 0; bits &= bits - 1) {
        note(knower, {0, index * 64 + std::countr_zero(bits), message, sent}, &due);
      }
    });
  }
  note(knower, {0, message, message, sent}, &due);
}

void Knowledge::assume(Knower knower, SetId messages) {
  store_->sets().for_each(messages, [&](MessageId message) {
    if (!knows(knower, message)) note(knower, {.message = message}, nullptr);
  });
}

void Knowledge::note(Knower knower, DueRule cause, std::vector<DueRule>* due) {
  const MessageId message = cause.message;
  const Indexed& indexed = indexed_[message];
  known_[knower][message / 64] |= std::uint64_t{1} << (message % 64);
  if (!indexed.counts) return;
  const KindRules& rules = rules_[indexed.kind];
  const auto set_off = [&](int rule) {
    cause.rule = rule;
    if (due != nullptr) due->push_back(cause);
  };
  for (const int rule : rules.on_message) set_off(rule);
  for (std::size_t which = 0; which < 2; ++which) {
    if (indexed.siblings[which] != message && knows_sibling(knower, message, which == 1)) continue;
    const int signers = ++tallies_[indexed.tallies[which]].signers[knower];
    for (const auto& [size, rule] : rules.on_quorum[which]) {
      if (signers == size) set_off(rule);
    }
  }
}

bool Knowledge::knows_sibling(Knower knower, MessageId message, bool mixed) const {
  const auto next = [&](MessageId id) { return indexed_[id].siblings[mixed ? 1 : 0]; };
  for (MessageId sibling = next(message); sibling != message; sibling = next(sibling)) {
    if (knows(knower, sibling)) return true;
  }
  return false;
}

SetId Knowledge::view(Knower knower) {
  return store_->sets().intern(0, known_[knower]);
}

int Knowledge::heard(Knower knower, Kind kind, Round stamp, std::optional<Value> value) const {
  const auto found = tally_numbers_.find({kind.index, stamp, value});
  return found == tally_numbers_.end() ? 0 : tallies_[found->second].signers[knower];
}

SetId Knowledge::quorum(Knower knower, MessageId message, bool mixed) {
  members_.clear();
  for (const MessageId member : tallies_[indexed_[message].tallies[mixed ? 1 : 0]].messages) {
    if (knows(knower, member)) members_.push_back(member);
  }
  return store_->sets().of_members(members_);
}

void Knowledge::visit_ids(Compaction& compaction, Store& store, const PartySet& correct) {
  if (!compaction.has_moved()) return gather_views(compaction, correct);
  forgotten_before_ = compaction.horizon();
  start_over(store);
  index_new_messages();
  for (Knower knower = 0; knower < known_.size(); ++knower) {
    compaction.messages(moving_views_[knower]);
    assume(knower, moving_views_[knower]);
  }
}

// Nearly every party has a view of its own, so what all forget is taken out by the word.
void Knowledge::gather_views(Compaction& compaction, const PartySet& correct) {
  std::vector<std::uint64_t> lasting(words_);
  for (MessageId id = 0; id < indexed_.size(); ++id) {
    const bool spared = store_->instance().kinds()[indexed_[id].kind].spec.keeps_latest;
    if (spared || !compaction.is_forgotten(id)) lasting[id / 64] |= std::uint64_t{1} << (id % 64);
  }
  std::vector<std::uint64_t> forgotten(words_);
  moving_views_.clear();
  for (Knower knower = 0; knower < known_.size(); ++knower) {
    const bool is_correct = correct.contains(static_cast<PartyId>(knower));
    for (std::size_t index = 0; index < words_; ++index) {
      if (is_correct) forgotten[index] |= known_[knower][index] & ~lasting[index];
      known_[knower][index] &= lasting[index];
    }
    compaction.view(moving_views_.emplace_back(view(knower)), is_correct);
  }
  SetId seen_by_correct = store_->sets().intern(0, forgotten);
  compaction.view(seen_by_correct, true);
}

}  // namespace sleepysim
