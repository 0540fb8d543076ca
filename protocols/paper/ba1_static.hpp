// Sync_BA,1: the folklore agreement in 1 round when everyone is awake, up to 1/3.
//
// Two sets of N - f echoes share a correct party, so only one value can have a certificate.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Ba1Static : public Protocol {
 public:
  explicit Ba1Static(Setup& setup);
  void step(Turn& turn) const override;

 protected:
  virtual void tally(Turn& turn) const;
  virtual Value fallback_input(Turn& turn) const;

  int parties_;
  /// N - f.
  int quorum_;
  Kind echo_, decided_;
  Fallback fallback_;
};

}  // namespace sleepysim
