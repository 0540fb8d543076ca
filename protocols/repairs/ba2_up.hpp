// Agreement in 2 rounds under unknown participation, for any corrupt minority. Not in the paper:
// docs/research/two-round-agreement.md has the proof.
//
// Voters that outnumber the other echoers include a correct party. A decider outweighs every
// correct vote for another value, and forwards enough votes to convince everyone of its own.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Ba2Up : public Protocol {
 public:
  explicit Ba2Up(Setup& setup);
  void step(Turn& turn) const override;

 protected:
  virtual void tally(Turn& turn) const;
  virtual Value fallback_input(Turn& turn) const;
  /// The value with the greatest weight at which `votes` back it against `echoers`, or bottom.
  static Value best_backed(Messages votes, Parties echoers);
  /// The greatest weight that one of `votes` has for a value other than `except`, and that value.
  static Support heaviest_value(Messages votes, Value except = bottom);

  Kind echo_, vote_, forward_;
  Fallback fallback_;
};

}  // namespace sleepysim
