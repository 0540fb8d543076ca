// Agreement in 3 rounds under dynamic participation, for any corrupt minority. Not in the paper.
//
// A vote that most forwarders carry was carried by a correct one, so a decider saw and outweighed
// it. One of the decider's unrivalled votes is correct, so every correct forwarder carries it.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Ba3 : public Protocol {
 public:
  explicit Ba3(Setup& setup);
  void step(Turn& turn) const override;
  void decide_late(Turn& turn) const override;

 protected:
  virtual void vote(Turn& turn) const;
  virtual void tally(Turn& turn) const;
  virtual Value fallback_input(Turn& turn) const;

  Kind echo_, vote_, forward_, decided_, undecided_;
  Fallback fallback_;
};

}  // namespace sleepysim
