#include "studies/search/corpus.hpp"

#include "studies/search/features.hpp"

namespace sleepysim::search {

void Corpus::offer(Attack attack, const std::vector<std::uint64_t>& features, int priority) {
  constexpr std::size_t most_entries = 4'096;
  const int actions = attack.actions();
  won_.clear();
  for (const std::uint64_t feature : features) {
    const auto known = entry_of_.find(feature);
    if (known == entry_of_.end()) {
      if (entries_.size() == most_entries) continue;
      entry_of_.emplace(feature, entries_.size());
      won_.push_back(entries_.size());
      entries_.push_back({.priority = priority});
    } else if (actions <= entries_[known->second].actions) {
      // An equal takes over too, so that an entry drifts among the attacks that reach it.
      won_.push_back(known->second);
    }
  }
  if (won_.empty()) return;
  const auto kept = std::make_shared<const Attack>(std::move(attack));
  for (const std::size_t index : won_) {
    entries_[index].attack = kept;
    entries_[index].actions = actions;
  }
}

const Attack& Corpus::pick(Sampler& sampler) {
  const auto cost = [](const Entry& entry) {
    return (entry.picks + 4) << (2 * (top_priority - entry.priority));
  };
  Entry* best = &sampler.pick(entries_);
  for (int rivals = 2; rivals > 0; --rivals) {
    Entry& rival = sampler.pick(entries_);
    if (cost(rival) < cost(*best)) best = &rival;
  }
  ++best->picks;
  return *best->attack;
}

}  // namespace sleepysim::search
