// Pi_BA,1: agreement in 1 round under dynamic participation, up to 1 - 1/sqrt(2).
//
// A decider forwards more echoes than the corrupt and the dissenting correct parties together can
// show for another value.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Ba1 : public Protocol {
 public:
  explicit Ba1(Setup& setup);
  void step(Turn& turn) const override;
  void decide_late(Turn& turn) const override;

 protected:
  virtual void tally(Turn& turn) const;
  virtual Value fallback_input(Turn& turn) const;

  Rho rho_;
  Kind echo_, forward_, decided_;
  Fallback fallback_;
};

}  // namespace sleepysim
