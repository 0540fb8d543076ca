// The `route` model: arrivals are computed from routes, sizes and the load on each link.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/network/burst_queues.hpp"
#include "sim/network/burst_store.hpp"
#include "sim/network/network.hpp"
#include "sim/network/site_routes.hpp"

namespace sleepysim {

/// The ideal transport. Its own arithmetic is for rounds of messages to all. It hands bursts that
/// overlap as a rule to a FluidNetwork, and likewise all from the first that chooses recipients.
class RouteNetwork final : public Network {
 public:
  /// `deployment` must outlive it.
  RouteNetwork(const Deployment& deployment, std::shared_ptr<const SiteRoutes> routes);

  void transmit(Time now, std::span<const Transmission> burst) override;
  Time arrival(int burst, int index, PartyId recipient) const override;
  std::optional<Slowest> slowest(int burst) const override;
  int recipient_class(PartyId recipient) const override { return station_of_[recipient]; }
  void forget(int burst) override;

  /// The link on a message's way with the greatest latency plus load.
  std::string main_link(int burst, int index, PartyId recipient) const;

 private:
  struct Sent {
    PartyId sender;
    int sender_class;
    Time verifying;
  };

  struct Burst {
    Time start = 0;
    BurstLoad load;
    std::vector<Sent> messages;
    Slowest slowest;
    /// Computed again when first asked for: a run without late messages never asks.
    mutable std::vector<double> seconds;
  };

  bool is_fluid(int burst) const { return fluid_ && burst >= first_fluid_burst_; }
  void drain_until(Time now);
  void classify(std::span<const Transmission> transmissions, Burst& burst);
  BurstTimes times_of(const Burst& burst) const;
  Slowest find_slowest(const BurstLoad& load, const BurstTimes& times) const;
  double uplink_seconds(const Parcel& parcel) const;
  std::string main_link(const Parcel& parcel, PartyId sender, PartyId recipient,
                        const LinkWork& work) const;

  const Deployment& deployment_;
  std::shared_ptr<const SiteRoutes> routes_;
  std::vector<Station> stations_;
  std::vector<int> station_of_;
  BurstStore<Burst> bursts_;
  std::unique_ptr<Network> fluid_;
  int first_fluid_burst_ = 0;

  /// What the links had left to send at the latest burst's start, that burst included.
  LinkWork backlog_;
  std::vector<double> uplink_backlog_;
  Time latest_start_ = 0;
  Time all_arrived_at_ = 0;
};

}  // namespace sleepysim
