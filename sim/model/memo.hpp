// Remembered answers to questions about immutable sets.
#pragma once

#include <cstdint>
#include <vector>

#include "sim/model/id_index.hpp"

namespace sleepysim {

enum class Question : std::uint32_t {
  unite,
  unite_all,
  intersect,
  subtract,
  bucket,
  of_kind,
  with_value,
  from_signers,
  signers,
  equivocators,
  by_content,
  by_value,
  plurality,
  heaviest,
  best_ticket,
  carried,
  carried_by_majority,
  origins_by_majority,
  closure,
  digest,
  kept,
  longest,
  ghost,
  supported,
  extending,
  latest,
};

class Memo {
 public:
  void clear() {
    entries_.clear();
    index_.clear();
  }

  /// `compute` may ask further questions.
  template <typename Compute>
  auto recall(Question question, std::uint32_t subject, std::uint64_t detail,
              const Compute& compute) -> decltype(compute()) {
    const std::uint64_t key = std::uint64_t{static_cast<std::uint32_t>(question)} << 32U | subject;
    const std::uint64_t hash = hash_step(hash_step(0, key), detail);
    const std::uint32_t found = index_.find(hash, [&](std::uint32_t id) {
      return entries_[id].key == key && entries_[id].detail == detail;
    });
    if (found != IdIndex::none) return static_cast<decltype(compute())>(entries_[found].answer);
    const auto answer = compute();
    index_.insert(hash, static_cast<std::uint32_t>(entries_.size()));
    entries_.push_back({key, detail, answer});
    return answer;
  }

 private:
  struct Entry {
    std::uint64_t key;
    std::uint64_t detail;
    std::uint64_t answer;
  };

  std::vector<Entry> entries_;
  IdIndex index_;
};

}  // namespace sleepysim
