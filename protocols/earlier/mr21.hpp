// Agreement in 4 rounds under static participation, for rho <= 1/2.
//
// A reconstruction of the graded agreement of Momose and Ren (arXiv 2007.13175), with the fallback
// in place of their recursion: see docs/reference/earlier-protocols.md.
//
// A certificate is N - f matching messages. Two values can both have echo certificates, but a party
// shows its own a round before it votes, so correct parties send vote1 for one value at most.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Mr21 : public Protocol {
 public:
  explicit Mr21(Setup& setup);
  void step(Turn& turn) const override;

 private:
  void relay_quorum(Turn& turn, const char* what, Kind counted, Kind certificate) const;
  void vote(Turn& turn) const;
  void commit(Turn& turn) const;
  Value adopted_value(const Turn& turn) const;

  int parties_;
  int quorum_;
  Kind echo_, forward_, vote1_, vote2_;
  Fallback fallback_;
};

}  // namespace sleepysim
