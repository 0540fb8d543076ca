// Pi_BB,2: broadcast in 2 rounds under dynamic participation, up to the golden ratio.
//
// A decider has seen votes from more than (1 - rho) of the correct parties and none against. While
// rho <= (1 - rho)^2, the corrupt parties alone cannot forward as many for another value.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Bb2 : public Protocol {
 public:
  explicit Bb2(Setup& setup);
  void step(Turn& turn) const override;
  void decide_late(Turn& turn) const override;

 protected:
  virtual void propose(Turn& turn) const;
  virtual void vote(Turn& turn) const;
  virtual void tally(Turn& turn) const;
  virtual Value fallback_input(Turn& turn) const;

  Rho rho_;
  Kind echo_, vote_, forward_, decided_;
  Fallback fallback_;
};

}  // namespace sleepysim
