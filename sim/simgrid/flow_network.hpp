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
/// Each takes about 3 kB.
inline constexpr std::size_t most_flow_communications = 500'000;
inline constexpr double finest_flow_precision_seconds = 1e-9;

/// For rounds: it takes a burst's copies together, and tells of their arrivals afterwards.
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
  void forget(int burst) override;
  void finish() override;
  bool is_simulated() const override { return true; }

 private:
  struct Burst;

  /// What one actor does for its party in a burst.
  struct Batch {
    PartyId party = 0;
    std::size_t receipts = 0;
    Time signing = 0;
    /// The copies that it sends: message after message, in the order of the recipients.
    std::size_t first_slot = 0;
    std::size_t end_slot = 0;
  };

  std::vector<Batch> batches_of(const Burst& burst) const;
  void admit(std::size_t communications, std::size_t actors);
  void transfer(Burst& burst, const Batch& batch);
  void close(Burst& burst);
  static Time delay(const Burst& sent, std::size_t slot);

  SimGridPlatform& platform_;
  Time delta_;
  int parties_;
  /// Tells each burst's time scale in advance, and names links.
  RouteNetwork estimate_;
  /// Names them instead where links have faults.
  std::unique_ptr<Network> estimate_with_faults_;
  std::vector<simgrid::s4u::Mailbox*> mailboxes_;
  /// Null once forgotten and over.
  std::vector<std::unique_ptr<Burst>> bursts_;
  std::size_t under_way_ = 0;
  std::size_t running_actors_ = 0;
};

}  // namespace sleepysim
