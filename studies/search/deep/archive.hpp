// For each milestone reached so far, the simplest attack that reached it.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "studies/search/sampler.hpp"

namespace sleepysim::search {

/// A state that an execution came to.
struct Milestone {
  std::uint64_t hash = 0;
  /// Higher the closer it is to a violation.
  int danger = 0;
  /// The round from which the adversary can make use of it.
  Round round = 0;
};

class Archive {
 public:
  struct Entry {
    Milestone milestone;
    std::shared_ptr<const Attack> attack{};
    int cost = 0;
    int picks = 0;
  };

  bool empty() const { return by_danger_.empty(); }
  void offer(const std::shared_ptr<const Attack>& attack, std::span<const Milestone> milestones);
  /// Favours danger, and then the milestones that have been tried least. Every level of danger gets
  /// its turns, since the way to a violation may lead through any.
  const Entry& pick(Sampler& sampler);

 private:
  Entry& make_room(const Milestone& milestone);

  std::map<int, std::vector<Entry>, std::greater<>> by_danger_;
  /// By hash, a milestone's place within its level.
  std::unordered_map<std::uint64_t, std::size_t> places_;
  std::size_t evictions_ = 0;
};

}  // namespace sleepysim::search
