// What a protocol's own runs show of it, at one size: how long it takes, and what it waits for.
#pragma once

#include <map>
#include <string>

#include "sim/engine/plan.hpp"

namespace sleepysim::search {

struct Survey {
  /// The last round in which a correct party sent, decided or halted.
  Round lifetime = 0;
  /// How long a view lasts if its leader is silent. Zero if the parties never change view.
  Round view_rounds = 0;
  /// The slots until a chain's first block is confirmed, and how many blocks follow it by then.
  int slots_to_confirm = 0;
  int depth = 0;
  /// With all parties correct, it confirmed several blocks and broke no promise.
  bool builds_chain = false;
  /// The count that each test or rule asks for with all parties correct, by its name or number.
  std::map<std::string, int> quorums;
};

/// Runs the plan's protocol with all parties correct, and then with its first leaders silent.
Survey survey_protocol(Plan plan);

}  // namespace sleepysim::search
