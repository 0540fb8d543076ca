// Pi_BB,3: broadcast in 3 rounds under dynamic participation, for any corrupt minority.
//
// A vote counts only if most forwarders carry it. Then a correct party forwarded it, so a decider
// has seen every vote that could count against it.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Bb3 : public Protocol {
 public:
  explicit Bb3(Setup& setup);
  void step(Turn& turn) const override;
  void decide_late(Turn& turn) const override;

 protected:
  virtual void propose(Turn& turn) const;
  virtual void vote(Turn& turn) const;
  virtual void forward(Turn& turn) const;
  virtual void tally(Turn& turn) const;
  virtual Value fallback_input(Turn& turn) const;
  /// V*: the voters that most forwarders carry, and that were not seen to equivocate.
  virtual Parties attested(View view) const;

  Reading reading_;
  Kind echo_, vote_, forward_, echo2_, decided_;
  Fallback fallback_;
};

}  // namespace sleepysim
