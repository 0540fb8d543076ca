// The `flow` model for bursts that overlap, as when parties answer events: it tells of each copy as
// it arrives.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <simgrid/forward.h>

#include "sim/network/hop_timer.hpp"
#include "sim/network/network.hpp"
#include "sim/network/radix_heap.hpp"
#include "sim/simgrid/simgrid_platform.hpp"

namespace sleepysim {

/// A copy waits here for its latency, and is a SimGrid communication only while it loads the links.
/// So SimGrid holds few at a time unless the links are full, and one actor can wait for them all.
///
/// Time 0 is SimGrid's, and time passes only in `advance`, `await_receipts` and `finish`.
class EventFlowNetwork final : public Network {
 public:
  /// `platform` has its parties attached.
  explicit EventFlowNetwork(SimGridPlatform& platform);
  EventFlowNetwork(const EventFlowNetwork&) = delete;
  EventFlowNetwork& operator=(const EventFlowNetwork&) = delete;
  ~EventFlowNetwork() override;

  void transmit(Time now, std::span<const Transmission> burst) override;
  Time arrival(int burst, int index, PartyId recipient) const override;
  std::optional<Slowest> slowest(int burst) const override;
  void forget(int burst) override;
  void finish() override;
  bool is_simulated() const override { return true; }
  /// These two throw InputError when too much is under way.
  void advance(Time now) override;
  Time await_receipts(Time until, std::vector<Receipt>& receipts) override;

 private:
  struct Burst;

  struct Copy {
    /// When it starts to load the links, and later when its recipient has verified it.
    Time time = 0;
    Receipt receipt;
  };

  void send(Burst& burst, int index, Time signing);
  void start_due_copies();
  void pass_time(Time until);
  void collect_finished_copies();
  void deliver_due_copies(std::vector<Receipt>& receipts);
  void fit_precision();

  SimGridPlatform& platform_;
  int parties_;
  /// Names links.
  HopTimer estimate_;
  /// Null once forgotten and over.
  std::vector<std::unique_ptr<Burst>> bursts_;
  RadixHeap<Copy> travelling_;
  /// These two are in step.
  std::vector<Copy> loading_;
  std::vector<simgrid::s4u::CommPtr> communications_;
  RadixHeap<Copy> verifying_;
  std::vector<Copy> due_;
  Time now_ = 0;
  /// Events closer than this are taken together.
  Time precision_ = 1;
  bool overloaded_ = false;
};

}  // namespace sleepysim
