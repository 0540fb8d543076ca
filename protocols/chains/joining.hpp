// The joining rule of Goldfish and RLMD-GHOST. A party that wakes has missed the moment at which
// the others fixed their trees, so it sends nothing until it has run a slot's last step.
#pragma once

#include "sleepysim/chain.hpp"

namespace sleepysim::chains {

/// Kept in Turn::memory.
class Joining {
 public:
  /// Call it in every step. Returns whether the party has been awake since it last merged.
  bool note_step(Round round) {
    has_joined_ = has_joined_ && round == last_step_ + 1;
    last_step_ = round;
    return has_joined_;
  }
  void note_merge() { has_joined_ = true; }

 private:
  Round last_step_ = -1;
  bool has_joined_ = true;
};

}  // namespace sleepysim::chains
