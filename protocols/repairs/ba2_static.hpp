// Agreement in 2 rounds when everyone is awake, for any corrupt minority. Not in the paper.
//
// A `decided` carries N - f votes, one of them correct. A decider saw no vote for another value, so
// no other value can have one.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Ba2Static : public Protocol {
 public:
  explicit Ba2Static(Setup& setup);
  void step(Turn& turn) const override;

 protected:
  virtual void vote(Turn& turn) const;
  virtual void tally(Turn& turn) const;
  virtual Value fallback_input(Turn& turn) const;

  int parties_;
  /// N - f.
  int quorum_;
  Kind echo_, vote_, decided_;
  Fallback fallback_;
};

}  // namespace sleepysim
