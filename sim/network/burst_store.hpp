// What a network keeps of each burst, until it is told to forget it.
#pragma once

#include <unordered_map>
#include <utility>

namespace sleepysim {

template <typename Burst>
class BurstStore {
 public:
  int next_number() const { return next_number_; }
  void add(Burst burst) { bursts_.emplace(next_number_++, std::move(burst)); }
  const Burst& operator[](int number) const { return bursts_.at(number); }
  void forget(int number) { bursts_.erase(number); }

 private:
  std::unordered_map<int, Burst> bursts_;
  int next_number_ = 0;
};

}  // namespace sleepysim
