// The chain's clock and network, as one slot's execution sees them: from its own time 0.
#pragma once

#include <algorithm>
#include <vector>

#include "sim/engine/execution.hpp"

namespace sleepysim {

class SlotDriver final : public Driver {
 public:
  SlotDriver(Driver& chain, Time origin) : chain_(chain), origin_(origin) {}

  void wait_until(Time time) override { chain_.wait_until(origin_ + time); }
  void activate(Execution& execution, std::span<const PartyId> parties) override {
    chain_.activate(execution, parties);
  }

 private:
  Driver& chain_;
  Time origin_;
};

/// The chain's execution lets time pass on the network, and says who relays.
class SlotNetwork final : public Network {
 public:
  /// `bursts` counts those of all slots.
  SlotNetwork(Network& chain, Time origin, int& bursts)
      : chain_(chain), origin_(origin), bursts_(bursts) {}

  void transmit(Time now, std::span<const Transmission> burst) override {
    numbers_.push_back(bursts_++);
    is_forgotten_.push_back(false);
    chain_.transmit(origin_ + now, burst);
  }
  Time arrival(int burst, int index, PartyId recipient) const override {
    const Time time = chain_.arrival(numbers_[burst], index, recipient);
    return time >= lost ? time : time - origin_;
  }
  std::optional<Slowest> slowest(int burst) const override {
    return chain_.slowest(numbers_[burst]);
  }
  Time cut_off_wait(int burst, int index, PartyId recipient) const override {
    return chain_.cut_off_wait(numbers_[burst], index, recipient);
  }
  int recipient_class(PartyId recipient) const override {
    return chain_.recipient_class(recipient);
  }
  void forget(int burst) override {
    if (!is_forgotten_[burst]) chain_.forget(numbers_[burst]);
    is_forgotten_[burst] = true;
  }
  void finish() override {
    for (int burst = 0; burst < std::ssize(numbers_); ++burst) forget(burst);
  }
  bool is_simulated() const override { return chain_.is_simulated(); }

  /// Those of the chain's receipts that are this slot's, under its own numbers.
  std::vector<Receipt> own_receipts(std::span<const Receipt> receipts) const {
    std::vector<Receipt> own;
    for (const Receipt& receipt : receipts) {
      const auto found = std::lower_bound(numbers_.begin(), numbers_.end(), receipt.burst);
      if (found == numbers_.end() || *found != receipt.burst) continue;
      own.push_back({static_cast<int>(found - numbers_.begin()), receipt.index, receipt.recipient});
    }
    return own;
  }

 private:
  Network& chain_;
  Time origin_;
  int& bursts_;
  std::vector<int> numbers_;
  std::vector<bool> is_forgotten_;
};

}  // namespace sleepysim
