// A scripted attack in words.
#pragma once

#include <string>
#include <vector>

#include "runner/run.hpp"

namespace sleepysim {

/// A sentence on the parties, and then one for each event, by round. The run must have kept its
/// reasons.
std::vector<std::string> attack_story(const Outcome& outcome);

}  // namespace sleepysim
