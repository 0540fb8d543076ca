// A burst's messages to chosen parties: a flow for each pair. They follow its messages to all.
#include <algorithm>

#include "sim/network/fluid/fluid_network.hpp"
#include "sim/network/nanoseconds.hpp"
#include "sim/network/senders.hpp"

namespace sleepysim {

void FluidNetwork::send_to_some(std::span<const Transmission> transmissions, Burst& burst) {
  flows_.clear();
  copies_.clear();
  sender_of_flow_.clear();
  connection_of_flow_.clear();
  for_each_sender(transmissions, [&](PartyId sender, std::span<const Transmission> messages) {
    const std::size_t first_flow = flows_.size();
    const std::size_t first = messages.data() - transmissions.data();
    for (std::size_t offset = 0; offset < messages.size(); ++offset) {
      if (messages[offset].to) add_copies(messages[offset], first + offset, burst);
    }
    start_flows(sender, burst.messages[first].signing, std::span(flows_).subspan(first_flow));
  });
  links_.carry(now_, flows_);

  for (std::size_t index = 0; deployment_.tcp && index < flows_.size(); ++index) {
    Flow& flow = flows_[index];
    const PartyId sender = sender_of_flow_[index];
    if (const double arrival = lossy_arrival(*deployment_.tcp, flow, random_);
        arrival > flow.arrival()) {
      flow.not_before = arrival;
      connections_.add_stall(sender, {flow.recipient, now_seconds_ + arrival});
    }
    TcpConnection& connection = connection_of_flow_[index];
    const double reset_at = close_connection(flow, flow.arrival(), connection);
    connections_.set_between(sender, flow.recipient, connection, reset_at, now_seconds_);
  }
  for (const CopyInFlow& carried : copies_) {
    const Flow& flow = flows_[carried.flow];
    const Message& message = burst.messages[carried.message];
    const Time delay =
        delivery_of(flow).delay(share_behind(carried.bytes_so_far, flow.bytes)) + message.verifying;
    burst.to_some[carried.copy].delay = delay;
    note_delay(burst, delay, message.sender, flow.recipient, &flow);
  }
  name_slowest_link(burst);
}

void FluidNetwork::add_copies(const Transmission& transmission, std::size_t message, Burst& burst) {
  const PartyId sender = transmission.sender;
  const int from = stations_.of(sender);
  const std::span<const StationPath> paths = stations_.paths_from(from);
  burst.messages[message].first_copy = burst.to_some.size();
  for (const PartyId recipient : *transmission.to) {
    if (recipient == sender) continue;
    int& index = flow_to_party_[recipient];
    if (index < 0) {
      index = static_cast<int>(flows_.size());
      flows_.emplace_back(flow_on(paths[stations_.of(recipient)], from)).recipient = recipient;
      sender_of_flow_.push_back(sender);
    }
    Flow& flow = flows_[index];
    flow.bytes += transmission.cost.bytes;
    flow.wire_bytes = static_cast<double>(flow.bytes);
    copies_.push_back({message, burst.to_some.size(), static_cast<std::size_t>(index), flow.bytes});
    burst.to_some.push_back({recipient});
  }
  burst.messages[message].end_copy = burst.to_some.size();
}

void FluidNetwork::start_flows(PartyId sender, Time signing, std::span<Flow> flows) {
  const int from = stations_.of(sender);
  double largest = 0;
  for (const Flow& flow : flows) largest = std::max(largest, flow.wire_bytes);
  const double ready = std::max(
      seconds_of(signing),
      uplinks_[sender].seconds_ahead_of(now_, largest * stations_[from].uplink_seconds_per_byte));

  if (has_loss_) {
    for (const ConnectionTable::Stall& stall : connections_.stalls(sender, now_seconds_)) {
      const int index = flow_to_party_[stall.recipient];
      if (index < 0) continue;
      flows_[index].not_before = std::max(flows_[index].not_before, stall.until - now_seconds_);
    }
  }
  for (Flow& flow : flows) {
    flow_to_party_[flow.recipient] = -1;
    flow.ready = ready;
    if (!deployment_.tcp) continue;
    open_connection(flow, connection_of_flow_.emplace_back(connections_.between(
                              sender, flow.recipient, flow.path->to, now_seconds_)));
  }
  leave_uplink(flows, from, uplinks_[sender]);
}

}  // namespace sleepysim
