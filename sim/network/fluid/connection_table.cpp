#include "sim/network/fluid/connection_table.hpp"

#include <utility>

namespace sleepysim {
namespace {

std::uint64_t connection_key(PartyId sender, PartyId recipient) {
  return static_cast<std::uint64_t>(sender) << 32U | static_cast<std::uint64_t>(recipient);
}

}  // namespace

const StationConnections* ConnectionTable::of(PartyId sender, double now) const {
  const StationConnections* connections = shared_[sender].get();
  return connections != nullptr && now <= connections->reset_at ? connections : nullptr;
}

void ConnectionTable::set(PartyId sender, std::shared_ptr<const StationConnections> connections) {
  shared_[sender] = std::move(connections);
}

TcpConnection ConnectionTable::between(PartyId sender, PartyId recipient, int station,
                                       double now) const {
  const StationConnections* shared = of(sender, now);
  const TcpConnection with_all = shared != nullptr ? shared->to_station[station] : TcpConnection{};
  const auto own = pairs_.find(connection_key(sender, recipient));
  if (own == pairs_.end() || now > own->second.reset_at) return with_all;
  const TcpConnection& alone = own->second.connection;
  return alone.sent_until() >= with_all.sent_until() ? alone : with_all;
}

void ConnectionTable::set_between(PartyId sender, PartyId recipient,
                                  const TcpConnection& connection, double reset_at, double now) {
  pairs_[connection_key(sender, recipient)] = {connection, reset_at};
  if (pairs_.size() < prune_at_) return;
  std::erase_if(pairs_, [&](const auto& pair) { return now > pair.second.reset_at; });
  prune_at_ = 2 * pairs_.size() + 1024;
}

const std::vector<ConnectionTable::Stall>& ConnectionTable::stalls(PartyId sender, double now) {
  std::erase_if(stalls_[sender], [&](const Stall& stall) { return stall.until <= now; });
  return stalls_[sender];
}

}  // namespace sleepysim
