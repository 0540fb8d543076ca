// Agreement in 3 rounds under stable participation, for rho <= 1/2.
//
// A reconstruction of the graded agreement of D'Amato, Saltini, Tran and Zanolini (arXiv
// 2310.11331), not their published protocol: see docs/reference/earlier-protocols.md.
//
// Each party votes once, and all votes are relayed. A decider counts the support that it knew in
// round 1 against the senders that it knows in round 3. A party of round 2 knows at least that
// support and at most those senders, so it enters the fallback with the decided value.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Dstz23 : public Protocol {
 public:
  explicit Dstz23(Setup& setup);
  void step(Turn& turn) const override;

 private:
  struct Memory {
    /// Empty for a party that slept through round 1.
    Messages early_inputs;
  };

  void commit(Turn& turn) const;
  Value majority_value(View view) const;

  Kind input_, relay_;
  Fallback fallback_;
};

}  // namespace sleepysim
