// Broadcast in 4 rounds under dynamic participation, for rho <= 1/2.
//
// A single-shot reconstruction of the graded proposal election of Malkhi, Momose and Ren (ePrint
// 2022/1448), not their published protocol: see docs/reference/earlier-protocols.md.
//
// The quorum is shifted in time. A decider compares the echoes for a value that were counted in
// round 2 with the echoers that it knows in round 4. A voter of round 3 knows at least those echoes
// and at most those echoers, so it votes for the value.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Mmr23 : public Protocol {
 public:
  explicit Mmr23(Setup& setup);
  void step(Turn& turn) const override;

 private:
  struct Proposal {
    /// Bottom if the leader is silent or has equivocated.
    Value value;
    /// The leader's message, or two that conflict.
    Messages evidence;
  };

  Proposal proposal_in(View view) const;
  void echo(Turn& turn) const;
  void tally(Turn& turn) const;
  void vote(Turn& turn) const;
  void commit(Turn& turn) const;
  Value elected_value(View view) const;

  Kind propose_, echo_, tally_, vote_;
  Fallback fallback_;
};

}  // namespace sleepysim
