// For each feature seen so far, the simplest attack that showed it.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <unordered_map>
#include <vector>

#include "studies/search/sampler.hpp"

namespace sleepysim::search {

class Corpus {
 public:
  bool empty() const { return entries_.empty(); }
  /// Parents of higher `priority` are picked more often.
  void offer(Attack attack, const std::vector<std::uint64_t>& features, int priority);
  /// Favours priority, and then the features that have been tried least.
  const Attack& pick(Sampler& sampler);

 private:
  struct Entry {
    std::shared_ptr<const Attack> attack;
    /// The attack's, kept here to save a memory access for each feature.
    int actions = std::numeric_limits<int>::max();
    int priority = 0;
    int picks = 0;
  };

  std::vector<Entry> entries_;
  std::unordered_map<std::uint64_t, std::size_t> entry_of_;
  /// Scratch space for `offer`.
  std::vector<std::size_t> won_;
};

}  // namespace sleepysim::search
