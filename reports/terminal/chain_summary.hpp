// A chain's figures in words.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "runner/run.hpp"

namespace sleepysim {

/// Its length, latencies and throughput, each behind a label. The outcome must be a chain's.
std::vector<std::pair<std::string, std::string>> chain_figures(const Outcome& outcome);

}  // namespace sleepysim
