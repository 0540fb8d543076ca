// A queue of events for a clock that never goes back, several times as fast as a binary heap when
// it holds a million.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "sleepysim/basics.hpp"

namespace sleepysim {

/// `Event` has a `time`. An event lies in the bucket of the highest digit in which its time differs
/// from that of the events last taken, and moves to a lower one as the clock comes closer.
template <typename Event>
class RadixHeap {
 public:
  std::size_t size() const { return size_; }

  /// Not before the events last taken.
  void push(const Event& event) {
    ++size_;
    place(event);
  }

  /// `never` if it is empty.
  Time earliest() const { return size_ == 0 ? never : buckets_[first_bucket()].earliest; }

  /// Replaces `due` by all the events of the earliest instant. It must not be empty.
  void take_earliest(std::vector<Event>& due) {
    take_earliest(due, [](const Event& /*event*/) {});
  }

  /// It also calls `announce` for events that are soon to have their turn.
  template <typename Announce>
  void take_earliest(std::vector<Event>& due, const Announce& announce) {
    const int index = first_bucket();
    const int level = index / digits;
    occupied_[level] &= occupied_[level] - 1;
    if (occupied_[level] == 0) levels_ &= levels_ - 1;
    Bucket& bucket = buckets_[index];
    clock_ = bucket.earliest;
    bucket.earliest = never;
    due.clear();
    if (bucket.events.size() > 1 && bucket.events.size() <= most_announced) {
      for (const Event& event : bucket.events) announce(event);
    }
    for (const Event& event : bucket.events) {
      if (event.time == clock_) {
        due.push_back(event);
      } else {
        place(event);
      }
    }
    size_ -= due.size();
    bucket.events.clear();
    if (bucket.events.capacity() > most_kept) bucket.events.shrink_to_fit();
  }

 private:
  static constexpr int digit_bits = 6;
  static constexpr int digits = 1 << digit_bits;
  static constexpr int level_count = (63 + digit_bits - 1) / digit_bits;
  /// Each bucket would otherwise keep room for the most that it ever held.
  static constexpr std::size_t most_kept = 1 << 15;
  static constexpr std::size_t most_announced = 256;

  struct Bucket {
    std::vector<Event> events;
    Time earliest = never;
  };

  int first_bucket() const {
    const int level = std::countr_zero(levels_);
    return level * digits + std::countr_zero(occupied_[level]);
  }

  void place(const Event& event) {
    const auto difference = static_cast<std::uint64_t>(event.time ^ clock_);
    const int level = (63 - std::countl_zero(difference | 1U)) / digit_bits;
    const auto digit = static_cast<int>((event.time >> (level * digit_bits)) & (digits - 1));
    Bucket& bucket = buckets_[level * digits + digit];
    bucket.events.push_back(event);
    bucket.earliest = std::min(bucket.earliest, event.time);
    occupied_[level] |= std::uint64_t{1} << digit;
    levels_ |= 1U << level;
  }

  std::vector<Bucket> buckets_ = std::vector<Bucket>(std::size_t{level_count} * digits);
  /// A bit for each bucket that holds events, and for each level that has such a bucket.
  std::array<std::uint64_t, level_count> occupied_{};
  unsigned levels_ = 0;
  Time clock_ = 0;
  std::size_t size_ = 0;
};

}  // namespace sleepysim
