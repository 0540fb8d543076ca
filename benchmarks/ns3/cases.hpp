// Seeded networks and traffic, on which to hold TCP against ns-3.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "benchmarks/ns3/replay_job.hpp"

namespace sleepysim::ns3_check {

struct Case {
  std::string description;
  Deployment deployment;
  Traffic traffic;
};

struct CaseGroup {
  std::string network;
  bool has_loss = false;
  std::vector<Case> cases;
};

/// `platforms` are names or files. Stars and a ring of slow links are always among the groups.
std::vector<CaseGroup> draw_cases(std::uint64_t seed, const std::vector<std::string>& platforms);

}  // namespace sleepysim::ns3_check
