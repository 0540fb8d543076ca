// The `flow` model: each message to each other party is a SimGrid communication.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <simgrid/forward.h>

#include "sim/network/network.hpp"
#include "sim/network/route_network.hpp"
#include "sim/simgrid/simgrid_platform.hpp"

namespace sleepysim {

inline constexpr int most_flow_parties = 256;

/// `transmit` and `finish` must be called from an actor.
class FlowNetwork final : public Network {
 public:
  /// `platform` has its parties attached. `delta` is the least time between bursts.
  FlowNetwork(SimGridPlatform& platform, Time delta);
  FlowNetwork(const FlowNetwork&) = delete;
  FlowNetwork& operator=(const FlowNetwork&) = delete;
  ~FlowNetwork() override;

  /// Throws InputError when too much is under way.
  void transmit(Time now, std::span<const Transmission> burst) override;
  Time arrival(int burst, int index, PartyId recipient) const override;
  std::optional<Slowest> slowest(int burst) const override;
  void finish() override;

 private:
  struct Burst;

  /// What one actor does for its party in a burst.
  struct Batch {
    PartyId party = 0;
    std::size_t receipts = 0;
    Time signing = 0;
    /// The copies that it sends: message after message, a recipient each.
    std::size_t first_slot = 0;
    std::size_t end_slot = 0;
  };

  std::vector<Batch> batches_of(std::span<const Transmission> burst) const;
  void admit(std::size_t communications, std::size_t actors);
  void transfer(Burst& burst, const Batch& batch);
  void close(Burst& burst);
  Time delay(const Burst& sent, int index, PartyId recipient) const;

  SimGridPlatform& platform_;
  Time delta_;
  int parties_;
  /// Tells each burst's time scale in advance, and names links.
  RouteNetwork estimate_;
  std::vector<simgrid::s4u::Mailbox*> mailboxes_;
  std::vector<std::unique_ptr<Burst>> bursts_;
  std::size_t under_way_ = 0;
  std::size_t running_actors_ = 0;
};

}  // namespace sleepysim
