// What a reader or a generator makes of a platform, before any route is computed.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "sim/network/topology.hpp"
#include "sim/simgrid/xml_routes.hpp"
#include "sleepysim/basics.hpp"

namespace sleepysim::platforms {

/// The limits that docs/reference/platform-files.md states.
inline constexpr int most_nodes = 5'000;
inline constexpr int most_edges = 250'000;
inline constexpr int most_matrix_sites = 2'000;
inline constexpr int most_values = 10'000'000;
inline constexpr std::uint64_t most_file_bytes = 64'000'000;
/// A list of pairs is read a row at a time.
inline constexpr std::uint64_t most_table_bytes = 2'000'000'000;
inline constexpr int most_measurements = 20'000'000;
inline constexpr Time longest_latency = 3'600'000'000'000;

/// Latencies are whole nanoseconds, so that sums and ties do not depend on the compiler.
inline double to_seconds(Time nanoseconds) {
  return static_cast<double>(nanoseconds) / 1e9;
}

inline Time to_nanoseconds(double seconds) {
  return std::llround(seconds * 1e9);
}

/// What applies under TCP only, in each direction.
struct LinkQuality {
  double loss = 0;
  Time jitter = 0;
};

/// An edge from a site to itself joins the parties of that site.
struct Edge {
  int from = 0;
  int to = 0;
  Time latency = 0;
  /// In each direction.
  std::optional<double> bytes_per_second{};
  bool one_way = false;
  LinkQuality quality{};
};

/// Messages take the path of least latency.
struct Graph {
  /// The first `sites` nodes hold parties. The others only forward.
  std::vector<Site> nodes;
  int sites = 0;
  std::vector<Edge> edges;
};

/// Each ordered pair has a link of its own, even where a detour would be faster.
struct Matrix {
  std::vector<Site> sites;
  /// One way, a row for each sender.
  std::vector<Time> latencies;
  std::optional<double> bytes_per_second{};
  LinkQuality quality{};
};

struct PlatformDefinition {
  std::variant<Graph, Matrix, RouteTable> network;
  /// As in "GraphML".
  std::string format;
  std::string name{};
  std::string summary{};
  std::vector<std::string> warnings{};
};

}  // namespace sleepysim::platforms
