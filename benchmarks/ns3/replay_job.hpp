// Traffic, timed by `route` and by the ns-3 program.
#pragma once

#include <filesystem>
#include <vector>

#include "sim/network/network.hpp"
#include "sim/network/topology.hpp"

namespace sleepysim::ns3_check {

inline constexpr int most_parties = 32;

struct TimedBurst {
  Time start = 0;
  std::vector<Transmission> messages;
};
using Traffic = std::vector<TimedBurst>;

/// These give each burst's slowest delay between two parties, without the time to sign and verify.
std::vector<Time> slowest_by_route(const Deployment& deployment, const Traffic& traffic);
/// `deployment` has TCP. Answers are kept in `cache`, unless it is empty.
std::vector<Time> slowest_by_ns3(const Deployment& deployment, const Traffic& traffic,
                                 const std::filesystem::path& program,
                                 const std::filesystem::path& cache);

}  // namespace sleepysim::ns3_check
