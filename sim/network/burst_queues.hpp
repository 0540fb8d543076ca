// The arithmetic of `route`: one burst through a first-come, first-served queue on every link.
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "sim/network/site_routes.hpp"
#include "sleepysim/basics.hpp"

namespace sleepysim {

/// All that one party sends in a burst.
struct Parcel {
  int station = 0;
  std::uint64_t bytes = 0;
  std::uint64_t largest_message = 0;
  Time signing = 0;
  Time longest_verifying = 0;
  /// What its uplink still has to send of earlier bursts.
  double backlog_seconds = 0;

  friend auto operator<=>(const Parcel&, const Parcel&) = default;
};

/// Senders of equal parcels fare alike, so the work is done once for them all.
struct SenderClass {
  Parcel parcel;
  int size = 0;
  PartyId first = 0;
};

/// Seconds of sending on each shared link, and on a party's downlink at each station.
struct LinkWork {
  std::vector<double> shared;
  std::vector<double> downlinks;
};

struct BurstLoad {
  int number = 0;
  std::vector<SenderClass> classes;
  /// Left from earlier bursts. Empty if they are over.
  LinkWork backlog;
};

struct BurstTimes {
  /// When a class's parcel has reached a station: class after class, a station each. Zero where
  /// the station holds the sender alone.
  std::vector<double> seconds;
  /// The backlog included.
  LinkWork work;
};

/// Takes time in proportion to the paths' hops, plus classes times stations.
BurstTimes queue_burst(const BurstLoad& load, const std::vector<Station>& stations,
                       const SiteRoutes& routes, const Deployment& deployment);

}  // namespace sleepysim
