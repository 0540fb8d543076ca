// Links that are down, or have another latency, bandwidth or loss, for a stretch of time.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "sim/network/topology.hpp"
#include "sleepysim/basics.hpp"

namespace sleepysim {

/// What it leaves empty stays as the platform has it.
struct LinkChange {
  bool down = false;
  std::optional<Time> latency{};
  std::optional<double> bytes_per_second{};
  std::optional<double> loss{};
};

using LinkChanges = std::map<LinkId, LinkChange>;

struct LinkFault {
  Time from = 0;
  Time until = never;
  std::vector<LinkId> links;
  LinkChange change;
};

/// A time in which no fault starts or ends.
struct Stretch {
  Time from = 0;
  Time until = never;
  LinkChanges changes{};
};

/// A link's bandwidth from an instant on. Empty where it has no limit.
struct BandwidthStep {
  Time from = 0;
  std::optional<double> bytes_per_second{};
};

struct LinkFaults {
  /// Where faults overlap on a link, it is down if any says so, and otherwise the later one counts.
  LinkFaults(const std::vector<LinkFault>& faults, const Topology& topology);

  /// The index of the stretch that holds an instant.
  std::size_t stretch_at(Time time) const;

  /// From 0 to `never`, with no gap.
  std::vector<Stretch> stretches;
  /// From 0 on, for each link whose bandwidth ever changes.
  std::map<LinkId, std::vector<BandwidthStep>> bandwidths;
  /// The platform under some changes, with the same sites and the same numbers for its links. A
  /// pair of sites that is left without a route keeps its usual one: a Partition holds its
  /// messages.
  std::function<std::shared_ptr<const Topology>(const LinkChanges&)> reroute;
};

/// The deployment's topology at an instant. During a fault, each call computes the routes anew.
std::shared_ptr<const Topology> topology_at(const Deployment& deployment, Time time);
/// The first instant after `time` at which a link changes, or `never`.
Time next_link_change(const Deployment& deployment, Time time);

}  // namespace sleepysim
