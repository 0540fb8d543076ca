// Pi_BB,UP: broadcast in 2 rounds under unknown participation, for any corrupt minority.
//
// Everyone shows up in round 0, and a vote counts only if most parties saw its signer do so. So the
// corrupt cannot hide from a decider and then outvote it.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Bb2Up : public Protocol {
 public:
  explicit Bb2Up(Setup& setup);
  void step(Turn& turn) const override;

 protected:
  virtual void show_up(Turn& turn) const;
  virtual void vote(Turn& turn) const;
  virtual void tally(Turn& turn) const;
  virtual Value fallback_input(Turn& turn) const;
  /// E*: the parties whose echo most forwarders carry.
  virtual Parties attested(View view) const;

  PartyId leader_;
  Reading reading_;
  Kind echo_, forward_, vote_, echo2_, decided_;
  Fallback fallback_;
};

}  // namespace sleepysim
