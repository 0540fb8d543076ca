// The transactions that a chain is given. They reach all parties at once, evenly spaced.
#pragma once

#include <cmath>
#include <cstdint>

#include "sleepysim/basics.hpp"

namespace sleepysim {

struct Load {
  /// Transactions in a second, or in a round. Zero for none.
  double rate = 0;
  bool per_round = false;
  std::uint64_t transaction_bytes = 250;
  /// The most that a block's transactions take.
  std::uint64_t block_bytes = 8'000'000;
};

/// A load on the clock of one run.
class Transactions {
 public:
  Transactions(const Load& load, Time delta)
      : per_time_(load.rate / (load.per_round ? static_cast<double>(delta) : 1e9)),
        per_block_(static_cast<std::int64_t>(load.block_bytes / load.transaction_bytes)),
        bytes_(load.transaction_bytes) {}

  /// Transactions are numbered from 0 as they arrive.
  double arrival(std::int64_t number) const {
    return (static_cast<double>(number) + 0.5) / per_time_;
  }
  std::int64_t arrived_by(double time) const {
    return time < 0 ? 0 : std::llround(time * per_time_);
  }
  /// How many a chain holds once a block is made for it now, if it held `before`.
  std::int64_t after_block(std::int64_t before, Time now) const {
    const std::int64_t waiting = arrived_by(static_cast<double>(now)) - before;
    return before + (waiting < per_block_ ? (waiting > 0 ? waiting : 0) : per_block_);
  }
  std::uint64_t bytes(std::int64_t count) const { return bytes_ * count; }

 private:
  double per_time_;
  std::int64_t per_block_;
  std::uint64_t bytes_;
};

}  // namespace sleepysim
