#include "sim/network/fluid/uplink.hpp"

#include <algorithm>
#include <functional>
#include <limits>

#include "sim/network/nanoseconds.hpp"

namespace sleepysim {

double UplinkBacklog::seconds(Time now) const {
  return free_at_ > now ? seconds_of(free_at_ - now) : 0;
}

double UplinkBacklog::seconds_ahead_of(Time now, double own_seconds) const {
  const double backlog = seconds(now);
  if (backlog == 0) return 0;
  return backlog * std::min(1.0, overtaking_ratio * own_seconds / seconds_per_copy_);
}

void UplinkBacklog::add(Time now, double ready, double work, double copies) {
  if (work == 0) return;
  const double backlog = seconds(now);
  seconds_per_copy_ = (backlog + work) / (copies + (backlog > 0 ? backlog / seconds_per_copy_ : 0));
  free_at_ = now + delay_of(std::max(backlog, ready) + work);
}

void UplinkSharing::by_latency(std::span<Flow> flows, double seconds_per_byte) {
  order_.clear();
  for (Flow& flow : flows) order_.emplace_back(flow.latency, &flow);
  std::sort(order_.begin(), order_.end());
  const double least_latency = std::max(order_.back().first / 1e3, 1e-9);
  const auto weight_of = [&](const Flow& flow) {
    return 1 / std::max(flow.latency, least_latency);
  };

  // `served` is what a copy of weight 1 would have got so far, and `sending_` is a heap of the
  // values of it at which the copies end.
  double now = 0;
  double served = 0;
  double weights = 0;
  const auto send_until = [&](double until) {
    while (!sending_.empty()) {
      const auto [needed, flow] = sending_.front();
      const double end = now + std::max(0.0, needed - served) * weights;
      if (end > until) {
        served += (until - now) / weights;
        break;
      }
      flow->begin = flow->ready;
      flow->end = flow->ready + (end - flow->latency);
      now = end;
      served = needed;
      weights -= weight_of(*flow) * flow->copies_sent;
      std::pop_heap(sending_.begin(), sending_.end(), std::greater<>());
      sending_.pop_back();
    }
    if (sending_.empty()) served = weights = 0;
    now = until;
  };
  for (const auto& [latency, flow] : order_) {
    send_until(latency);
    weights += weight_of(*flow) * flow->copies_sent;
    sending_.emplace_back(served + flow->wire_bytes * seconds_per_byte / weight_of(*flow), flow);
    std::push_heap(sending_.begin(), sending_.end(), std::greater<>());
  }
  send_until(std::numeric_limits<double>::infinity());
}

void UplinkSharing::fairly(std::span<Flow> flows, double seconds_per_byte) {
  order_.clear();
  double unfinished = 0;
  bool waits_for_window = false;
  for (Flow& flow : flows) {
    order_.emplace_back(flow.wire_bytes, &flow);
    unfinished += flow.copies_sent;
    waits_for_window = waits_for_window || flow.transfer.window_seconds > 0;
  }
  if (!std::is_sorted(order_.begin(), order_.end())) std::sort(order_.begin(), order_.end());
  // When a copy ends, the smaller ones have ended, and each larger one has sent as much as it.
  double finished_bytes = 0;
  double previous_bytes = 0;
  for (const auto& [bytes, flow] : order_) {
    finished_bytes += unfinished * (bytes - previous_bytes);
    flow->begin = flow->ready;
    flow->end = flow->ready + finished_bytes * seconds_per_byte;
    unfinished -= flow->copies_sent;
    previous_bytes = bytes;
  }
  if (waits_for_window) wait_for_windows(flows, seconds_per_byte);
}

void UplinkSharing::wait_for_windows(std::span<Flow> flows, double seconds_per_byte) {
  double connections = 0;
  for (const Flow& flow : flows) connections += flow.copies_sent;
  inflows_.clear();
  for (const Flow& flow : flows) {
    const TcpTransfer& transfer = flow.transfer;
    // A round trip also takes the two segments that draw an acknowledgement, each in its turn.
    const double turns = std::min(2.0, transfer.window) * connections * seconds_per_byte;
    const double sending = (turns + flow.path->forwarding_seconds_per_byte) * tcp_packet_bytes;
    const double stretch =
        transfer.window_seconds > 0 ? 1 + sending / flow.path->tcp.round_trip_seconds : 0;
    // In slow start most bytes go late. An even flow with the same mean stands for them.
    const double begin = std::clamp(2 * transfer.mean_seconds - transfer.window_seconds, 0.0,
                                    transfer.window_seconds);
    inflows_.push_back({.begin = stretch * begin,
                        .end = stretch * transfer.window_seconds,
                        .work = flow.wire_bytes * flow.copies_sent * seconds_per_byte});
  }
  queue_.start(0, std::ranges::max(inflows_, {}, &Inflow::end).end, inflows_.size());
  for (const Inflow& inflow : inflows_) queue_.add(inflow);
  queue_.serve();
  for (std::size_t index = 0; index < flows.size(); ++index) {
    Flow& flow = flows[index];
    const Inflow& inflow = inflows_[index];
    if (inflow.end == 0) continue;
    const double last_flight =
        std::max(queue_.wait(inflow), inflow.work * flow.share_of(flow.transfer.last_segments));
    flow.begin = flow.ready + inflow.begin;
    flow.end = std::max(flow.end, flow.ready + inflow.end + last_flight);
  }
}

}  // namespace sleepysim
