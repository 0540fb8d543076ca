#include "sim/network/fluid/fluid_links.hpp"

#include <algorithm>

#include "sim/network/main_link.hpp"
#include "sim/network/nanoseconds.hpp"

namespace sleepysim {
namespace {

/// Work below this share of a load's length, and a wait below a nanosecond, are not followed up.
constexpr double negligible_work_share = 1e-3;
constexpr double negligible_seconds = 1e-9;

}  // namespace

FluidLinks::FluidLinks(const Deployment& deployment, const Stations& stations)
    : deployment_(deployment),
      stations_(stations),
      buffer_seconds_(deployment.tcp ? router_buffer_seconds : 0),
      first_core_link_(stations.count() + static_cast<int>(deployment.site_of.size())) {
  links_.reserve(first_core_link_);
  for (int station = 0; station < stations.count(); ++station) {
    links_.push_back({stations[station].downlink_seconds_per_byte});
  }
  for (PartyId party = 0; party < std::ssize(deployment.site_of); ++party) {
    links_.push_back({stations[stations.of(party)].downlink_seconds_per_byte, stations.of(party)});
  }
}

int FluidLinks::downlink_of(const Flow& flow) const {
  return flow.recipient == Flow::whole_station ? flow.path->to : stations_.count() + flow.recipient;
}

template <typename Visit>
void FluidLinks::for_each_link(const Flow& flow, const Visit& visit) {
  const auto cross = [&](SharedLink& link, double latency, double copies) {
    const double work = flow.wire_bytes * copies * link.seconds_per_byte;
    visit(link, Inflow{flow.begin + latency, flow.end + latency, work}, copies);
  };
  for (const StationPath::Hop& hop : flow.path->hops) {
    cross(links_[first_core_link_ + hop.link], hop.latency_before, flow.copies);
  }
  cross(links_[downlink_of(flow)], flow.latency, flow.copies_received);
}

void FluidLinks::carry(Time now, std::span<Flow> flows) {
  const std::vector<LinkId>& shared = stations_.shared_links();
  for (std::size_t known = links_.size() - first_core_link_; known < shared.size(); ++known) {
    links_.push_back(
        {1 / deployment_.topology->links()[shared[known]].bytes_per_second.value_or(1)});
  }
  if (now >= busy_until_) origin_ = now;
  now_ = now;
  now_seconds_ = seconds_of(now - origin_);

  add_loads(flows);
  if (find_queues()) {
    fill_queues(flows);
    wait_in_queues(flows);
  }
  reserve();
}

void FluidLinks::add_loads(std::span<Flow> flows) {
  ++call_;
  loaded_.clear();
  for (Flow& flow : flows) {
    const double length = flow.end - flow.begin;
    flow.wait = std::max(0.0, flow.wire_bytes * flow.path->unshared_seconds_per_byte - length);
    const double per_second = 1 / std::max(length, 1e-12);
    for_each_link(flow, [&](SharedLink& link, const Inflow& inflow, double copies) {
      Load& load = link.load;
      if (link.call != call_) {
        link.call = call_;
        load = {.begin = inflow.begin};
        loaded_.push_back(&link);
      }
      load.is_staggered = load.is_staggered || load.begin != inflow.begin;
      load.begin = std::min(load.begin, inflow.begin);
      load.end = std::max(load.end, inflow.end);
      load.work += inflow.work;
      load.copies += copies;
      load.rate += inflow.work * per_second;
      ++load.flows;
    });
  }
}

bool FluidLinks::find_queues() {
  bool any = false;
  for (SharedLink* link : loaded_) {
    Load& load = link->load;
    if (link->busy_until <= now_) link->timeline.clear();
    load.wait = wait_for_earlier(*link, load.begin, load.work);
    load.queues =
        load.rate > 1 + 1e-9 && load.work > negligible_work_share * (load.end - load.begin);
    // Flows that come slowly enough are not held up by what earlier bursts take of the link.
    const double slack = load.end - load.begin - load.work;
    load.meets_earlier = load.wait.seconds > std::max(0.0, slack) + negligible_seconds ||
                         (load.is_staggered && is_busy(*link));
    any = any || load.queues || load.meets_earlier;
  }
  return any;
}

bool FluidLinks::is_busy(const SharedLink& link) const {
  return link.busy_until > now_ ||
         (link.station_link >= 0 && links_[link.station_link].busy_until > now_);
}

LinkTimeline::Wait FluidLinks::wait_for_earlier(const SharedLink& link, double begin,
                                                double work) const {
  LinkTimeline::Wait wait;
  if (link.busy_until > now_) wait = link.timeline.wait(now_seconds_ + begin, work);
  if (link.station_link >= 0 && links_[link.station_link].busy_until > now_) {
    const LinkTimeline::Wait more =
        links_[link.station_link].timeline.wait(now_seconds_ + begin, work + wait.seconds);
    wait = {wait.seconds + more.seconds, wait.copies + more.copies};
  }
  return wait;
}

void FluidLinks::fill_queues(std::span<const Flow> flows) {
  bool any = false;
  for (SharedLink* link : loaded_) {
    const Load& load = link->load;
    if (load.queues) link->queue.start(load.begin, load.end, load.flows);
    any = any || load.queues;
  }
  if (!any) return;
  for (const Flow& flow : flows) {
    for_each_link(flow, [&](SharedLink& link, const Inflow& inflow, double /*copies*/) {
      if (!link.load.queues) return;
      link.queue.add(inflow);
      if (deployment_.tcp) link.load.congestion.add(flow, inflow);
    });
  }
  for (SharedLink* link : loaded_) {
    if (link->load.queues) link->queue.serve();
  }
}

void FluidLinks::wait_in_queues(std::span<Flow> flows) {
  for (Flow& flow : flows) {
    for_each_link(flow, [&](const SharedLink& link, const Inflow& inflow, double /*copies*/) {
      if (!link.load.queues && !link.load.meets_earlier) return;
      flow.wait = std::max(flow.wait, wait_at(link, inflow, flow));
    });
    if (flow.wait == 0) continue;
    // A flow that is held up at one link loads the others for longer.
    for_each_link(flow, [&](SharedLink& link, const Inflow& inflow, double /*copies*/) {
      link.load.end = std::max(link.load.end, inflow.end + flow.wait);
    });
  }
}

double FluidLinks::wait_at(const SharedLink& link, const Inflow& inflow, const Flow& flow) const {
  const double copy_seconds = flow.wire_bytes * link.seconds_per_byte;
  const Load& load = link.load;
  double own = 0;
  if (load.queues) {
    const double queued = link.queue.wait(inflow);
    const double shared_fairly = buffer_seconds_ + load.copies * copy_seconds;
    own = std::min(std::max(queued, load.congestion.wait_for_answers(flow, inflow)), shared_fairly);
    if (deployment_.tcp) {
      own += load.congestion.repair_seconds(flow, std::min(queued, shared_fairly), load.copies);
    }
  }
  if (!load.meets_earlier) return own;
  const auto behind = [&](const LinkTimeline::Wait& wait, double begin, double work) {
    const double held =
        std::min(wait.seconds, buffer_seconds_ + overtaking_ratio * wait.copies * copy_seconds);
    return std::clamp(begin + work + held - inflow.end, own, own + held);
  };
  const double with_burst = behind(load.wait, load.begin, load.work);
  if (inflow.begin == load.begin) return with_burst;
  return std::max(with_burst, behind(wait_for_earlier(link, inflow.begin, inflow.work),
                                     inflow.begin, inflow.work));
}

void FluidLinks::reserve() {
  for (SharedLink* link : loaded_) {
    const Load& load = link->load;
    const double end = std::max(load.end, load.begin + load.work + load.wait.seconds);
    link->timeline.reserve(now_seconds_, now_seconds_ + load.begin, now_seconds_ + end, load.work,
                           load.copies);
    link->busy_until =
        std::max(link->busy_until, now_ + 1 + static_cast<Time>(std::min(end * 1e9, 1e18)));
    busy_until_ = std::max(busy_until_, link->busy_until);
  }
}

std::string FluidLinks::main_link(const Flow& flow, PartyId sender, PartyId recipient,
                                  double uplink_seconds) const {
  const auto seconds_at = [&](int number) {
    return links_[number].load.work + links_[number].load.wait.seconds;
  };
  auto hop = flow.path->hops.begin();
  return name_main_link(
      deployment_, sender, recipient, uplink_seconds, seconds_at(downlink_of(flow)),
      [&](LinkId /*id*/) { return seconds_at(first_core_link_ + (hop++)->link); }, flow.wire_bytes);
}

}  // namespace sleepysim
