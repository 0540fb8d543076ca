// Agreement in 2 rounds under dynamic participation, up to the golden ratio. Not in the paper.
//
// A vote weighs as much as the echoes that it carries. A decider's forward shows more than rho |V|
// voters; any set that large has a correct voter, and the decider outweighed each correct rival.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Ba2Weighted : public Protocol {
 public:
  explicit Ba2Weighted(Setup& setup);
  void step(Turn& turn) const override;
  void decide_late(Turn& turn) const override;

 protected:
  virtual void vote(Turn& turn) const;
  virtual void tally(Turn& turn) const;
  virtual Value fallback_input(Turn& turn) const;

  Rho rho_;
  Kind echo_, vote_, forward_, decided_;
  Fallback fallback_;
};

}  // namespace sleepysim
