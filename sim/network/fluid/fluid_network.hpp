// `route` for TCP, for messages to chosen parties, and for bursts that overlap as a rule. Copies
// are fluids that leave their sender's uplink over a stretch of time and queue at later links.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "sim/network/burst_store.hpp"
#include "sim/network/fluid/connection_table.hpp"
#include "sim/network/fluid/fluid_links.hpp"
#include "sim/network/fluid/lost_copies.hpp"
#include "sim/network/fluid/stations.hpp"
#include "sim/network/fluid/uplink.hpp"
#include "sim/network/network.hpp"

namespace sleepysim {

/// A lone sender's burst takes time in proportion to the stations and their paths' hops.
class FluidNetwork final : public Network {
 public:
  /// `deployment` must outlive it.
  explicit FluidNetwork(const Deployment& deployment);

  void transmit(Time now, std::span<const Transmission> burst) override;
  Time arrival(int burst, int index, PartyId recipient) const override;
  std::optional<Slowest> slowest(int burst) const override { return bursts_[burst].slowest; }
  int recipient_class(PartyId recipient) const override;
  void forget(int burst) override { bursts_.forget(burst); }

 private:
  struct Message {
    PartyId sender = 0;
    /// For a message to all, its row of `to_all`.
    int sender_class = -1;
    /// For any other, its part of `to_some`.
    std::size_t first_copy = 0;
    std::size_t end_copy = 0;
    /// The share of its sender's bytes that follow it.
    double share_behind = 0;
    Time signing = 0;
    Time verifying = 0;
  };

  /// When all that a flow carries has arrived, and for how long it has been arriving by then.
  struct Delivery {
    double seconds = 0;
    double length = 0;

    Time delay(double share_behind) const;
  };

  struct Copy {
    PartyId recipient = 0;
    Time delay = 0;
  };

  struct Burst {
    Time start = 0;
    std::vector<Message> messages;
    /// Class after class, a station each.
    std::vector<Delivery> to_all;
    std::vector<Copy> to_some;
    LostCopies lost;
    Slowest slowest;
  };

  /// Senders at one station with equal messages and equal pasts fare alike, but for losses.
  struct Senders {
    std::vector<PartyId> parties;
    /// All the first one's messages.
    std::size_t first_message = 0;
    std::size_t end_message = 0;
    std::uint64_t bytes = 0;
    std::size_t first_flow = 0;
    std::size_t end_flow = 0;
    UplinkBacklog uplink{};
    std::shared_ptr<StationConnections> connections{};
  };

  /// A copy in `to_some` that crosses the network.
  struct CopyInFlow {
    std::size_t message = 0;
    std::size_t copy = 0;
    std::size_t flow = 0;
    std::uint64_t bytes_so_far = 0;
  };

  // In fluid_network.cpp.
  Flow flow_on(const StationPath& path, int from) const;
  void open_connection(Flow& flow, TcpConnection& connection) const;
  double close_connection(const Flow& flow, double arrival, TcpConnection& connection) const;
  void leave_uplink(std::span<Flow> flows, int station, UplinkBacklog& uplink);
  double share_behind(std::uint64_t bytes_so_far, std::uint64_t bytes) const;
  static Delivery delivery_of(const Flow& flow);
  void note_delay(Burst& burst, Time delay, PartyId sender, PartyId recipient, const Flow* flow);
  void name_slowest_link(Burst& burst);

  // In to_all.cpp.
  void send_to_all(std::span<const Transmission> transmissions, Burst& burst);
  void classify(std::span<const Transmission> transmissions, Burst& burst);
  void start_flows(Senders& senders, const Burst& burst);
  void deliver(int sender_class, Burst& burst);
  void delay_lost_copies(int sender_class, Burst& burst);

  // In to_some.cpp.
  void send_to_some(std::span<const Transmission> transmissions, Burst& burst);
  void add_copies(const Transmission& transmission, std::size_t message, Burst& burst);
  void start_flows(PartyId sender, Time signing, std::span<Flow> flows);

  const Deployment& deployment_;
  Stations stations_;
  FluidLinks links_;
  UplinkSharing sharing_;
  std::vector<UplinkBacklog> uplinks_;
  ConnectionTable connections_;
  bool has_loss_;
  BurstStore<Burst> bursts_;

  // For the burst in hand. They are members so that their memory is used again.
  Time now_ = 0;
  double now_seconds_ = 0;
  Random random_{0};
  const Flow* slowest_flow_ = nullptr;
  std::vector<Flow> flows_;
  std::vector<Senders> classes_;
  std::unordered_map<std::uint64_t, int> class_by_digest_;
  std::vector<int> senders_at_station_;
  std::vector<CopyInFlow> copies_;
  std::vector<PartyId> sender_of_flow_;
  std::vector<TcpConnection> connection_of_flow_;
  std::vector<int> flow_to_party_;
};

}  // namespace sleepysim
