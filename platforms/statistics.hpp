// The figures that describe a platform.
#pragma once

#include <optional>
#include <vector>

#include "platforms/platform.hpp"

namespace sleepysim {

struct LatencyPercentile {
  int percent = 0;
  Time latency = 0;
};

/// The slowest pair of different sites.
struct Diameter {
  SiteId from = 0;
  SiteId to = 0;
  Time latency = 0;
  int links = 0;
};

/// The links with loss, and those with jitter.
struct LinkImperfections {
  std::size_t lossy = 0;
  std::size_t jittery = 0;
  double most_loss = 0;
  Time most_jitter = 0;
};

LinkImperfections imperfections_of(const Platform& platform);

struct PlatformStatistics {
  int routers = 0;
  /// A cable that runs both ways counts once.
  std::size_t links = 0;
  std::size_t unlimited_links = 0;
  /// In bytes a second. Empty if no link has a limit.
  std::optional<double> least_bandwidth;
  std::optional<double> most_bandwidth;
  LinkImperfections imperfections;
  /// Both are empty if there is only one site.
  std::optional<Diameter> diameter;
  /// Of the one-way latency between different sites, by nearest rank, from 0 to 100.
  std::vector<LatencyPercentile> percentiles;
};

PlatformStatistics statistics_of(const Platform& platform);

}  // namespace sleepysim
