#include "sim/network/fluid/fluid_network.hpp"

#include <algorithm>

#include "sim/network/nanoseconds.hpp"
#include "sim/network/senders.hpp"

namespace sleepysim {
namespace {

/// Keep these draws apart from each other and from the scenario's jitter.
constexpr std::uint64_t loss_stream = 1;
constexpr std::uint64_t link_jitter_stream = 2;

Random stream_of_burst(const Deployment& deployment, std::uint64_t stream, std::uint64_t key) {
  return Random(Random::mix(Random::mix(~deployment.seed, stream), key));
}

}  // namespace

FluidNetwork::FluidNetwork(const Deployment& deployment)
    : deployment_(deployment),
      stations_(deployment),
      links_(deployment, stations_),
      uplinks_(deployment.site_of.size()),
      connections_(deployment.tcp ? deployment.site_of.size() : 0),
      has_loss_(can_lose_segments(deployment)),
      senders_at_station_(stations_.count()),
      flow_to_party_(deployment.site_of.size(), -1) {}

int FluidNetwork::recipient_class(PartyId recipient) const {
  return has_loss_ ? recipient : stations_.of(recipient);
}

void FluidNetwork::transmit(Time now, std::span<const Transmission> burst) {
  now_ = now;
  now_seconds_ = seconds_of(now);
  random_ = stream_of_burst(deployment_, loss_stream, bursts_.next_number());
  Burst sent{.start = now};
  sent.messages.reserve(burst.size());
  bool any_to_all = false;
  bool any_to_some = false;
  for_each_sender(burst, [&](PartyId sender, std::span<const Transmission> messages) {
    Time signing = 0;
    for (const Transmission& message : messages) signing += message.cost.signing;
    for (const Transmission& message : messages) {
      sent.messages.push_back(
          {.sender = sender, .signing = signing, .verifying = message.cost.verifying});
      (message.to ? any_to_some : any_to_all) = true;
      if (!message.to || message.to->contains(sender)) {
        note_delay(sent, std::max<Time>(1, signing), sender, sender, nullptr);
      }
    }
  });
  if (any_to_all) send_to_all(burst, sent);
  if (any_to_some) send_to_some(burst, sent);
  bursts_.add(std::move(sent));
}

Time FluidNetwork::arrival(int burst, int index, PartyId recipient) const {
  const Burst& sent = bursts_[burst];
  const Message& message = sent.messages[index];
  if (recipient == message.sender) return sent.start + std::max<Time>(1, message.signing);
  if (message.sender_class < 0) {
    const auto copies =
        std::span(sent.to_some).subspan(message.first_copy, message.end_copy - message.first_copy);
    const auto copy = std::ranges::lower_bound(copies, recipient, {}, &Copy::recipient);
    return copy != copies.end() && copy->recipient == recipient ? sent.start + copy->delay : never;
  }
  const std::size_t cell =
      static_cast<std::size_t>(message.sender_class) * stations_.count() + stations_.of(recipient);
  Time delay = sent.to_all[cell].delay(message.share_behind);
  if (has_loss_) {
    delay = std::max(delay, delay_of(sent.lost.seconds(cell, message.sender, recipient)));
  }
  return sent.start + delay + message.verifying;
}

Time FluidNetwork::Delivery::delay(double share_behind) const {
  return delay_of(seconds - share_behind * length);
}

Flow FluidNetwork::flow_on(const StationPath& path, int from) const {
  const int burst = bursts_.next_number();
  const SiteId source = stations_[from].site;
  const SiteId target = stations_[path.to].site;
  Flow flow{.path = &path,
            .latency = path.latency_seconds * jitter_factor(deployment_, burst, source, target)};
  if (path.jitter_seconds > 0) {
    const std::uint64_t key = Random::mix(burst, Random::mix(source, target));
    flow.latency +=
        path.jitter_seconds * stream_of_burst(deployment_, link_jitter_stream, key).unit();
  }
  return flow;
}

void FluidNetwork::open_connection(Flow& flow, TcpConnection& connection) const {
  const StationPath& path = *flow.path;
  flow.wire_bytes = static_cast<double>(tcp_wire_bytes(flow.bytes));
  flow.latency += path.forwarding_seconds_per_byte * std::min(flow.wire_bytes, tcp_packet_bytes);
  if (connection.sent_until() > 0) {
    flow.not_before =
        std::max(flow.not_before, connection.sent_until() - now_seconds_ + path.latency_seconds);
  }
  flow.transfer = connection.send_without_loss(deployment_.tcp.value_or(TcpSettings{}), path.tcp,
                                               now_seconds_ + flow.ready, flow.bytes);
}

double FluidNetwork::close_connection(const Flow& flow, double arrival,
                                      TcpConnection& connection) const {
  connection.sent_until(now_seconds_ + arrival - flow.path->latency_seconds);
  return connection.reset_at(deployment_.tcp.value_or(TcpSettings{}), flow.path->tcp);
}

void FluidNetwork::leave_uplink(std::span<Flow> flows, int station, UplinkBacklog& uplink) {
  if (flows.empty()) return;
  const double seconds_per_byte = stations_[station].uplink_seconds_per_byte;
  if (deployment_.tcp) {
    sharing_.fairly(flows, seconds_per_byte);
  } else {
    sharing_.by_latency(flows, seconds_per_byte);
  }
  double bytes = 0;
  double copies = 0;
  for (const Flow& flow : flows) {
    bytes += flow.wire_bytes * flow.copies_sent;
    copies += flow.copies_sent;
  }
  uplink.add(now_, flows.front().ready, bytes * seconds_per_byte, copies);
}

double FluidNetwork::share_behind(std::uint64_t bytes_so_far, std::uint64_t bytes) const {
  if (bytes_so_far == bytes) return 0;
  if (deployment_.tcp) {
    return 1 - static_cast<double>(tcp_segments(bytes_so_far)) /
                   static_cast<double>(tcp_segments(bytes));
  }
  return 1 - static_cast<double>(bytes_so_far) / static_cast<double>(bytes);
}

FluidNetwork::Delivery FluidNetwork::delivery_of(const Flow& flow) {
  return {flow.arrival(), std::min(flow.end - flow.ready, flow.arrival() - flow.not_before)};
}

void FluidNetwork::note_delay(Burst& burst, Time delay, PartyId sender, PartyId recipient,
                              const Flow* flow) {
  if (delay <= burst.slowest.delay) return;
  burst.slowest.delay = delay;
  burst.slowest.sender = sender;
  burst.slowest.recipient = recipient;
  slowest_flow_ = flow;
}

void FluidNetwork::name_slowest_link(Burst& burst) {
  if (slowest_flow_ == nullptr) return;
  Slowest& slowest = burst.slowest;
  const double uplink_seconds = uplinks_[slowest.sender].seconds(now_);
  slowest.link =
      links_.main_link(*slowest_flow_, slowest.sender, slowest.recipient, uplink_seconds);
  slowest_flow_ = nullptr;
}

}  // namespace sleepysim
