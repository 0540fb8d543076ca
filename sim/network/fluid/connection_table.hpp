// The state of every TCP connection, without an entry for each pair of parties.
#pragma once

#include <cstdint>
#include <memory>
#include <unordered_map>
#include <vector>

#include "sim/network/tcp_connection.hpp"

namespace sleepysim {

/// A sender's connections as its messages to all have left them: one stands for a whole station.
/// Senders with the same history share one.
struct StationConnections {
  std::vector<TcpConnection> to_station;
  /// From then on they are as if never used.
  double reset_at = 0;
  /// Equal for equal contents.
  std::uint64_t digest = 0;
};

/// Times are seconds since the run began.
class ConnectionTable {
 public:
  /// A copy that its connection delivers late, and with it all that follows.
  struct Stall {
    PartyId recipient = 0;
    double until = 0;
  };

  explicit ConnectionTable(std::size_t parties) : shared_(parties), stalls_(parties) {}

  /// Null if they are as if never used.
  const StationConnections* of(PartyId sender, double now) const;
  void set(PartyId sender, std::shared_ptr<const StationConnections> connections);

  /// For messages to chosen parties. `station` is the recipient's.
  TcpConnection between(PartyId sender, PartyId recipient, int station, double now) const;
  void set_between(PartyId sender, PartyId recipient, const TcpConnection& connection,
                   double reset_at, double now);

  /// Those that last beyond `now`.
  const std::vector<Stall>& stalls(PartyId sender, double now);
  void add_stall(PartyId sender, const Stall& stall) { stalls_[sender].push_back(stall); }

 private:
  struct Pair {
    TcpConnection connection;
    double reset_at = 0;
  };

  std::vector<std::shared_ptr<const StationConnections>> shared_;
  std::unordered_map<std::uint64_t, Pair> pairs_;
  std::size_t prune_at_ = 0;
  std::vector<std::vector<Stall>> stalls_;
};

}  // namespace sleepysim
