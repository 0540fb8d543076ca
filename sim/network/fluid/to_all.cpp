// A burst's messages to every party: a flow from each class of senders to each station.
#include <algorithm>
#include <bit>

#include "sim/network/fluid/fluid_network.hpp"
#include "sim/network/nanoseconds.hpp"
#include "sim/network/senders.hpp"

namespace sleepysim {
namespace {

/// How many copies that meet a loss are played out: about this many in a burst, and at least this
/// many in a flow.
constexpr std::size_t played_in_burst = 4096;
constexpr std::size_t played_in_flow = 4;

}  // namespace

void FluidNetwork::send_to_all(std::span<const Transmission> transmissions, Burst& burst) {
  classify(transmissions, burst);
  flows_.clear();
  for (Senders& senders : classes_) start_flows(senders, burst);
  links_.carry(now_, flows_);

  burst.to_all.resize(classes_.size() * stations_.count());
  for (int index = 0; index < std::ssize(classes_); ++index) {
    deliver(index, burst);
    if (has_loss_) delay_lost_copies(index, burst);
    senders_at_station_[stations_.of(classes_[index].parties.front())] = 0;
  }
  name_slowest_link(burst);
}

void FluidNetwork::classify(std::span<const Transmission> transmissions, Burst& burst) {
  classes_.clear();
  if (!class_by_digest_.empty()) class_by_digest_ = {};
  const bool is_alone = transmissions.front().sender == transmissions.back().sender;
  for_each_sender(transmissions, [&](PartyId sender, std::span<const Transmission> messages) {
    const std::size_t first = messages.data() - transmissions.data();
    const StationConnections* past =
        deployment_.tcp ? connections_.of(sender, now_seconds_) : nullptr;
    std::uint64_t digest = Random::mix(stations_.of(sender), past != nullptr ? past->digest : 0);
    digest = Random::mix(digest, std::bit_cast<std::uint64_t>(uplinks_[sender].seconds(now_)));
    digest = Random::mix(digest, burst.messages[first].signing);
    std::uint64_t bytes = 0;
    bool any = false;
    for (const Transmission& message : messages) {
      if (message.to) continue;
      digest = Random::mix(Random::mix(digest, message.cost.bytes), message.cost.verifying);
      bytes += message.cost.bytes;
      any = true;
    }
    if (!any) return;

    const auto unused = static_cast<int>(classes_.size());
    const int index = is_alone ? 0 : class_by_digest_.try_emplace(digest, unused).first->second;
    if (index == unused) classes_.push_back({{}, first, first + messages.size(), bytes});
    classes_[index].parties.push_back(sender);
    ++senders_at_station_[stations_.of(sender)];
    std::uint64_t bytes_so_far = 0;
    for (std::size_t offset = 0; offset < messages.size(); ++offset) {
      if (messages[offset].to) continue;
      bytes_so_far += messages[offset].cost.bytes;
      burst.messages[first + offset].sender_class = index;
      burst.messages[first + offset].share_behind = share_behind(bytes_so_far, bytes);
    }
  });
}

void FluidNetwork::start_flows(Senders& senders, const Burst& burst) {
  const PartyId first = senders.parties.front();
  const int from = stations_.of(first);
  const auto count = static_cast<double>(senders.parties.size());
  senders.uplink = uplinks_[first];
  const double ready = std::max(seconds_of(burst.messages[senders.first_message].signing),
                                senders.uplink.seconds(now_));
  if (deployment_.tcp) {
    const StationConnections* past = connections_.of(first, now_seconds_);
    senders.connections = std::make_shared<StationConnections>(StationConnections{
        past != nullptr ? past->to_station : std::vector<TcpConnection>(stations_.count())});
  }

  senders.first_flow = flows_.size();
  for (const StationPath& path : stations_.paths_from(from)) {
    const bool is_local = path.to == from;
    const double recipients =
        static_cast<double>(stations_[path.to].parties.size()) - (is_local ? 1 : 0);
    if (recipients == 0) continue;
    Flow& flow = flows_.emplace_back(flow_on(path, from));
    flow.bytes = senders.bytes;
    flow.wire_bytes = static_cast<double>(senders.bytes);
    flow.copies_sent = recipients;
    flow.copies = recipients * count;
    // If everyone at the station sends, each receives from all but itself.
    flow.copies_received =
        is_local ? count * std::min(1.0, recipients / senders_at_station_[from]) : count;
    flow.ready = ready;
    if (deployment_.tcp) open_connection(flow, senders.connections->to_station[path.to]);
  }
  senders.end_flow = flows_.size();
  leave_uplink(std::span(flows_).subspan(senders.first_flow), from, senders.uplink);
}

void FluidNetwork::deliver(int sender_class, Burst& burst) {
  const Senders& senders = classes_[sender_class];
  const PartyId first = senders.parties.front();
  const std::size_t row = static_cast<std::size_t>(sender_class) * stations_.count();
  for (std::size_t index = senders.first_flow; index < senders.end_flow; ++index) {
    const Flow& flow = flows_[index];
    const Delivery delivery = delivery_of(flow);
    burst.to_all[row + flow.path->to] = delivery;
    const std::vector<PartyId>& there = stations_[flow.path->to].parties;
    const PartyId recipient = there.front() == first ? there.back() : there.front();
    for (std::size_t own = senders.first_message; own < senders.end_message; ++own) {
      const Message& message = burst.messages[own];
      if (message.sender_class < 0) continue;
      note_delay(burst, delivery.delay(message.share_behind) + message.verifying, first, recipient,
                 &flow);
    }
    if (!senders.connections) continue;
    StationConnections& all = *senders.connections;
    TcpConnection& connection = all.to_station[flow.path->to];
    all.reset_at = std::max(all.reset_at, close_connection(flow, delivery.seconds, connection));
    all.digest = Random::mix(all.digest, connection.digest());
  }
  for (const PartyId sender : senders.parties) {
    uplinks_[sender] = senders.uplink;
    if (senders.connections) connections_.set(sender, senders.connections);
  }
}

void FluidNetwork::delay_lost_copies(int sender_class, Burst& burst) {
  const Senders& senders = classes_[sender_class];
  const auto flows =
      std::span(flows_).subspan(senders.first_flow, senders.end_flow - senders.first_flow);
  Time verifying = 0;
  for (std::size_t own = senders.first_message; own < senders.end_message; ++own) {
    const Message& message = burst.messages[own];
    if (message.sender_class >= 0) verifying = std::max(verifying, message.verifying);
  }
  const auto note = [&](const LateCopy& copy, const Flow& flow) {
    note_delay(burst, delay_of(copy.seconds) + verifying, copy.sender, copy.recipient, &flow);
  };

  const std::size_t row = static_cast<std::size_t>(sender_class) * stations_.count();
  for (const PartyId sender : senders.parties) {
    for (const ConnectionTable::Stall& stall : connections_.stalls(sender, now_seconds_)) {
      const int station = stations_.of(stall.recipient);
      const LateCopy copy{sender, stall.recipient, stall.until - now_seconds_};
      if (copy.seconds <= burst.to_all[row + station].seconds) continue;
      burst.lost.add(copy);
      note(copy, *std::ranges::lower_bound(flows, station, {},
                                           [](const Flow& flow) { return flow.path->to; }));
    }
  }
  const std::size_t most =
      std::max(played_in_flow, played_in_burst / std::max<std::size_t>(1, flows_.size()));
  for (const Flow& flow : flows) {
    if (flow.path->tcp.loss == 0) continue;
    const std::size_t before = burst.lost.played_out().size();
    burst.lost.draw(deployment_.tcp.value_or(TcpSettings{}), flow, row + flow.path->to,
                    senders.parties, stations_[flow.path->to].parties, most, random_);
    for (const LateCopy& copy : std::span(burst.lost.played_out()).subspan(before)) {
      note(copy, flow);
      connections_.add_stall(copy.sender, {copy.recipient, now_seconds_ + copy.seconds});
    }
  }
}

}  // namespace sleepysim
