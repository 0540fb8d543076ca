// `spread: gossip`: a multicast goes from neighbour to neighbour, and each party relays the first
// copy that it gets. docs/reference/gossip.md has the rules.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "sim/network/flood.hpp"
#include "sim/network/gossip_tally.hpp"
#include "sim/network/hop_timer.hpp"
#include "sim/network/network.hpp"
#include "sim/network/radix_heap.hpp"

namespace sleepysim {

/// It has an event for each copy that may be its recipient's first. The others, which are most,
/// only load the links. It needs no SimGrid to let time pass.
class GossipNetwork final : public Network {
 public:
  /// `deployment` must outlive it. A party that is cut off waits for `delta`.
  GossipNetwork(const Deployment& deployment, int degree, Time delta);

  /// Throws InputError when too much is under way.
  void transmit(Time now, std::span<const Transmission> burst) override;
  Time arrival(int burst, int index, PartyId recipient) const override;
  std::optional<Slowest> slowest(int burst) const override;
  Time cut_off_wait(int burst, int index, PartyId recipient) const override;
  void forget(int burst) override;
  void finish() override { advance(never); }
  bool is_simulated() const override { return true; }
  void advance(Time now) override;
  Time await_receipts(Time until, std::vector<Receipt>& receipts) override;
  void set_relayers(Time now, const PartySet& parties) override;
  std::shared_ptr<const GossipStatistics> gossip_statistics() const override;

 private:
  /// A party has a message: its sender once it has signed, any other once it has verified.
  struct Event {
    Time time;
    std::uint64_t message : 28;
    std::uint64_t party : 12;
    std::uint64_t from : 12;
    /// Zero at the sender, and for a party that the overlay did not reach.
    std::uint64_t hops : 12;
  };

  /// Where a message's state is. An event that comes too late needs only `soonest`.
  struct Entry {
    /// Null once every party has the message.
    Flood* flood = nullptr;
    /// Null unless it is a multicast.
    RoughDelay* soonest = nullptr;
  };

  void admit(std::span<const Transmission> burst);
  void play_instant(std::vector<Receipt>* receipts);
  void play(const Event& event, std::vector<Receipt>* receipts);
  void take_multicast(Flood& flood, const Event& event);
  void relay(Flood& flood, const Event& event);
  void send_directly(Flood& flood, const Event& event);
  void start_sending(const Flood& flood, const Event& event, std::size_t copies);
  HopTimer::Connection& connection_between(PartyId from, PartyId to);
  void note_hop(GossipBurst& burst, const HopTimer::Connection& connection, double seconds);
  void serve_the_unreached(Flood& flood, const Event& last);
  void close(Flood& flood);
  void drop(int burst);

  int parties_;
  Time delta_;
  std::uint64_t seed_;
  HopTimer timer_;
  std::vector<std::vector<HopTimer::Connection>> neighbours_;
  /// To parties that are no neighbours, by sender and recipient.
  std::unordered_map<int, HopTimer::Connection> other_connections_;
  std::shared_ptr<const PartySet> relayers_;
  /// Null once forgotten and over. The messages are numbered through all the bursts.
  std::vector<std::unique_ptr<GossipBurst>> bursts_;
  std::vector<Entry> messages_;
  std::size_t arrivals_kept_ = 0;
  /// The messages of which a copy is under way.
  std::size_t spreading_ = 0;
  RadixHeap<Event> events_;
  std::vector<Event> due_;
  /// One relay's copies, with their delays in seconds.
  std::vector<std::pair<const HopTimer::Connection*, double>> copies_;
  Time now_ = 0;
  GossipTally tally_;
};

}  // namespace sleepysim
