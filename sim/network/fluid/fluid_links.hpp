// The links after a sender's uplink: those between the sites, and the recipients' downlinks.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "sim/network/fluid/congestion.hpp"
#include "sim/network/fluid/flow.hpp"
#include "sim/network/fluid/fluid_queue.hpp"
#include "sim/network/fluid/link_timeline.hpp"
#include "sim/network/fluid/stations.hpp"

namespace sleepysim {

class FluidLinks {
 public:
  /// Both must outlive it.
  FluidLinks(const Deployment& deployment, const Stations& stations);

  /// Sets each flow's `wait`, behind the others and behind earlier bursts, and loads the links.
  void carry(Time now, std::span<Flow> flows);
  /// The link with the greatest latency plus load, for a flow that was just carried.
  std::string main_link(const Flow& flow, PartyId sender, PartyId recipient,
                        double uplink_seconds) const;

 private:
  /// What the flows of one call bring to a link. Times are since the burst's start.
  struct Load {
    double begin = 0;
    double end = 0;
    double work = 0;
    double copies = 0;
    std::size_t flows = 0;
    /// In links' worth, were they all to come at once.
    double rate = 0;
    /// For earlier bursts.
    LinkTimeline::Wait wait{};
    Congestion congestion{};
    /// Whether they begin at different instants.
    bool is_staggered = false;
    bool queues = false;
    bool meets_earlier = false;
  };

  struct SharedLink {
    double seconds_per_byte = 0;
    /// For one party's downlink: the number of its station's, which has the messages to all.
    int station_link = -1;
    std::uint64_t call = 0;
    Load load{};
    Time busy_until = 0;
    LinkTimeline timeline{};
    FluidQueue queue{};
  };

  /// Calls `visit(link, inflow, copies)` for each link on the flow's way.
  template <typename Visit>
  void for_each_link(const Flow& flow, const Visit& visit);
  int downlink_of(const Flow& flow) const;
  void add_loads(std::span<Flow> flows);
  bool find_queues();
  bool is_busy(const SharedLink& link) const;
  void fill_queues(std::span<const Flow> flows);
  void wait_in_queues(std::span<Flow> flows);
  double wait_at(const SharedLink& link, const Inflow& inflow, const Flow& flow) const;
  LinkTimeline::Wait wait_for_earlier(const SharedLink& link, double begin, double work) const;
  void reserve();

  const Deployment& deployment_;
  const Stations& stations_;
  /// A router holds this much of a queue, and TCP's senders the rest.
  double buffer_seconds_;
  /// Each station's downlinks, each party's, and then the links between the sites.
  std::vector<SharedLink> links_;
  int first_core_link_;
  std::vector<SharedLink*> loaded_;
  std::uint64_t call_ = 0;

  /// The timelines count seconds from the last instant at which all were idle, to stay precise.
  Time origin_ = 0;
  Time busy_until_ = 0;
  Time now_ = 0;
  double now_seconds_ = 0;
};

}  // namespace sleepysim
