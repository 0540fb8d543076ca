// From an attack to an ordinary scenario.
#pragma once

#include "studies/search/attack.hpp"

namespace sleepysim::search {

/// A scenario's script must be exact. So this runs the attack once, and puts in place of each send
/// the messages that it came to.
Scenario transcribe(const Attack& attack, Targets& targets);

}  // namespace sleepysim::search
