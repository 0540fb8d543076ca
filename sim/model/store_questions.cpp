// The questions about sets of messages. Each is worked out once for each distinct set.
#include <algorithm>
#include <iterator>

#include "sim/model/store.hpp"

namespace sleepysim {

template <typename Keep>
SetId Store::filter(SetId set, const Keep& keep) {
  members_.clear();
  sets_.for_each(set, [&](MessageId message) {
    if (keep(message)) members_.push_back(message);
  });
  return std::ssize(members_) == sets_.size(set) ? set : sets_.of_members(members_);
}

template <typename Key>
Store::Parts Store::split(Question question, SetId set, const Key& key) {
  const std::uint64_t packed = memo_.recall(question, set, 0, [&] {
    keyed_.clear();
    sets_.for_each(set, [&](MessageId message) { keyed_.emplace_back(key(message), message); });
    if (!std::is_sorted(keyed_.begin(), keyed_.end())) std::sort(keyed_.begin(), keyed_.end());
    const std::uint64_t begin = parts_.size();
    for (auto next = keyed_.begin(); next != keyed_.end();) {
      members_.clear();
      for (const std::uint64_t shared = next->first; next != keyed_.end() && next->first == shared;
           ++next) {
        members_.push_back(next->second);
      }
      parts_.push_back(members_.size() == keyed_.size() ? set : sets_.of_members(members_));
    }
    return begin << 32U | parts_.size();
  });
  return {static_cast<std::uint32_t>(packed >> 32U), static_cast<std::uint32_t>(packed)};
}

Store::Parts Store::by_content(SetId set) {
  return split(Question::by_content, set, [&](MessageId id) { return messages_[id].content; });
}

Store::Parts Store::by_value(SetId set) {
  return split(Question::by_value, set,
               [&](MessageId id) { return static_cast<std::uint64_t>(body(id).value.number()); });
}

SetId Store::of_kind(SetId set, Kind kind, std::optional<Round> stamp) {
  if (static_cast<std::size_t>(kind.index) >= instance_->kinds().size()) return empty_set;
  if (stamp && !instance_->kind(kind).stamped()) {
    if (!has_one_round(kind)) refuse_unstamped(kind, "one round");
    if (*stamp != instance_->kind(kind).spec.rounds.front()) return empty_set;
  }
  const std::uint64_t detail = (std::uint64_t{2} * kind.index + (stamp ? 1 : 0)) << 32U |
                               static_cast<std::uint32_t>(stamp.value_or(0));
  return memo_.recall(Question::of_kind, set, detail, [&] {
    const std::uint32_t wanted = bucket(kind, stamp);
    const auto is_wanted = [&](MessageId message) {
      const auto& buckets = facts_[messages_[message].content].buckets;
      return buckets[0] == wanted || buckets[1] == wanted;
    };
    if (const auto extension = sets_.extension(set)) {
      const SetId common = of_kind(extension->base, kind, stamp);
      members_.clear();
      std::ranges::copy_if(extension->extras, std::back_inserter(members_), is_wanted);
      return sets_.unite(common, sets_.of_members(members_));
    }
    if (sets_.size(set) < std::ssize(buckets_[wanted])) return filter(set, is_wanted);
    members_.clear();
    for (const MessageId message : buckets_[wanted]) {
      if (sets_.contains(set, message)) members_.push_back(message);
    }
    return sets_.of_members(members_);
  });
}

SetId Store::with_value(SetId set, Value value) {
  return memo_.recall(Question::with_value, set, value.number(), [&] {
    const Parts parts = by_value(set);
    const auto end = parts_.begin() + parts.end;
    const auto found = std::partition_point(parts_.begin() + parts.begin, end,
                                            [&](SetId part) { return value_of(part) < value; });
    return found != end && value_of(*found) == value ? *found : empty_set;
  });
}

SetId Store::from_signers(SetId set, SetId signers) {
  return memo_.recall(Question::from_signers, set, signers, [&] {
    return filter(set, [&](MessageId id) { return sets_.contains(signers, messages_[id].signer); });
  });
}

// Each party may ask this about itself, so it looks in each group instead of scanning the set.
SetId Store::from_signer(SetId set, PartyId signer) {
  const Parts parts = by_content(set);
  members_.clear();
  for (std::uint32_t index = parts.begin; index < parts.end; ++index) {
    const MessageId message = find(messages_[sets_.front(parts_[index])].content, signer);
    if (message != IdIndex::none && sets_.contains(set, message)) members_.push_back(message);
  }
  return sets_.of_members(members_);
}

SetId Store::signers(SetId set) {
  return memo_.recall(Question::signers, set, 0, [&] {
    members_.clear();
    sets_.for_each(set, [&](MessageId id) { members_.push_back(messages_[id].signer); });
    return sets_.of_members(members_);
  });
}

SetId Store::equivocators(SetId set) {
  if (sets_.size(signers(set)) == sets_.size(set)) return empty_set;
  return memo_.recall(Question::equivocators, set, 0, [&] {
    const Parts parts = by_value(set);
    weighted_.clear();
    for (std::uint32_t index = parts.begin; index < parts.end; ++index) {
      weighted_.push_back({signers(parts_[index]), 1});
    }
    return sets_.covered(weighted_, 2);
  });
}

template <typename Measure>
Support Store::best_part(Question question, SetId set, Parts parts, const Measure& measure) {
  const SetId winner = memo_.recall(question, set, 0, [&] {
    SetId best_set = empty_set;
    Support best;
    for (std::uint32_t index = parts.begin; index < parts.end; ++index) {
      const SetId part = parts_[index];
      const Support support{value_of(part), measure(part)};
      if (support.value.is_bottom() || !support.beats(best)) continue;
      best = support;
      best_set = part;
    }
    return best_set;
  });
  return winner == empty_set ? Support{} : Support{value_of(winner), measure(winner)};
}

Support Store::plurality(SetId set) {
  return best_part(Question::plurality, set, by_value(set),
                   [&](SetId part) { return sets_.size(signers(part)); });
}

Support Store::heaviest(SetId set) {
  return best_part(Question::heaviest, set, by_content(set), [&](SetId part) {
    return sets_.size(signers(body(sets_.front(part)).carried));
  });
}

MessageId Store::best_ticket(SetId set) {
  // A kind that has since been sent in another round must not get the remembered answer.
  if (!sent_out_of_round_.empty()) ticket(sets_.front(set));
  return memo_.recall(Question::best_ticket, set, 0, [&] {
    MessageId best = sets_.front(set);
    sets_.for_each(set, [&](MessageId message) {
      const std::pair rank(ticket(message), body(message).value);
      const std::pair best_rank(ticket(best), body(best).value);
      if (rank == best_rank ? content_precedes(message, best) : rank < best_rank) best = message;
    });
    return best;
  });
}

SetId Store::carried(SetId set) {
  return memo_.recall(Question::carried, set, 0, [&] {
    united_.clear();
    sets_.for_each(set, [&](MessageId message) {
      const SetId inside = body(message).carried;
      if (united_.empty() || united_.back() != inside) united_.push_back(inside);
    });
    return sets_.unite_all(united_);
  });
}

// Fills `weighted_` with what each signer carries in all, joining neighbours that carry the same.
void Store::weigh_by_signer(SetId set, bool as_origins) {
  keyed_.clear();
  sets_.for_each(set, [&](MessageId message) {
    const SetId inside = body(message).carried;
    keyed_.emplace_back(messages_[message].signer, as_origins ? signers(inside) : inside);
  });
  if (sets_.size(signers(set)) != sets_.size(set)) std::sort(keyed_.begin(), keyed_.end());
  weighted_.clear();
  for (auto next = keyed_.begin(); next != keyed_.end();) {
    SetId all = empty_set;
    for (const std::uint64_t signer = next->first; next != keyed_.end() && next->first == signer;
         ++next) {
      all = sets_.unite(all, next->second);
    }
    if (weighted_.empty() || weighted_.back().set != all) weighted_.push_back({all, 0});
    ++weighted_.back().weight;
  }
}

SetId Store::carried_by_majority(SetId set, bool as_origins) {
  const Question question =
      as_origins ? Question::origins_by_majority : Question::carried_by_majority;
  return memo_.recall(question, set, 0, [&] {
    weigh_by_signer(set, as_origins);
    // Few signers carry different sets, however they alternate, so equal sets are counted once.
    std::sort(weighted_.begin(), weighted_.end(),
              [](const auto& left, const auto& right) { return left.set < right.set; });
    for (std::size_t index = 1; index < weighted_.size(); ++index) {
      if (weighted_[index].set != weighted_[index - 1].set) continue;
      weighted_[index].weight += std::exchange(weighted_[index - 1].weight, 0);
    }
    std::erase_if(weighted_, [](const auto& entry) { return entry.weight == 0; });
    return sets_.covered(weighted_, majority(sets_.size(signers(set))));
  });
}

SetId Store::closure(SetId set) {
  if (set == empty_set) return empty_set;
  return memo_.recall(Question::closure, set, 0, [&] {
    const SetId valid = filter(set, [&](MessageId id) { return messages_[id].valid; });
    return sets_.unite(valid, closure(carried(valid)));
  });
}

}  // namespace sleepysim
