// A scenario's `network` section, with every default filled in.
#pragma once

#include <optional>
#include <vector>

#include "sim/network/message_cost.hpp"
#include "sim/network/partitions.hpp"
#include "sim/simgrid/engines.hpp"
#include "support/node.hpp"

namespace sleepysim {

enum class NetworkModel { lockstep, bounded, route, flow };

/// An entry of `faults` that names a link. What it leaves empty stays as it is.
struct LinkFaultSpec {
  Time from = 0;
  Time until = never;
  /// As written: two sites, or a link's name.
  Node link;
  bool down = false;
  std::optional<Time> latency{};
  std::optional<double> bytes_per_second{};
  std::optional<double> loss{};
};

/// How the network and the clocks fall short of synchrony. Times are in the model's unit.
struct FaultsSpec {
  std::optional<Time> gst;
  Time clock_skew = 0;
  std::vector<Partition> partitions;
  std::vector<LinkFaultSpec> links;
};

struct NetworkSpec {
  NetworkModel model = NetworkModel::bounded;
  /// Ticks under `bounded`, nanoseconds on a platform. Empty for 1 tick, or for `auto`.
  std::optional<Time> delta;
  Delays delays = Delays::max;
  bool asynchronous = false;
  /// Null if not given.
  Node platform;
  Node placement;
  double access_bytes_per_second = 125e6;
  /// Set where it differs from the uplink's, which the bandwidth above is then.
  std::optional<double> downlink_bytes_per_second;
  /// Empty for the ideal transport.
  std::optional<TcpSettings> tcp;
  double jitter = 0;
  CostModel cost;
  FaultsSpec faults;
  /// Set for gossip: how many neighbours a party has. Otherwise every copy is sent directly.
  std::optional<int> gossip_degree;

  bool on_platform() const { return model == NetworkModel::route || model == NetworkModel::flow; }
  /// Whether a round has instants inside it.
  bool has_long_rounds() const {
    return on_platform() || (model == NetworkModel::bounded && delta.value_or(1) > 1);
  }
};

}  // namespace sleepysim
