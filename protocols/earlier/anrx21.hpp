// Broadcast in 2 rounds under static participation, for rho <= 1/2.
//
// A lock-step reconstruction of the idea of Abraham, Nayak, Ren and Xiang (arXiv 2102.07240), not
// their published protocol: see docs/reference/earlier-protocols.md.
//
// A vote carries the leader's signature, so a party that sees only one value knows that no correct
// party voted for another. No other value can then reach f + 1 votes.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Anrx21 : public Protocol {
 public:
  explicit Anrx21(Setup& setup);
  void step(Turn& turn) const override;

 private:
  void vote(Turn& turn) const;
  void commit(Turn& turn) const;
  Value locked_value(View view) const;

  int parties_;
  int f_;
  Kind propose_, vote_, commit_;
  Fallback fallback_;
};

}  // namespace sleepysim
