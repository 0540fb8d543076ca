// Pi_BA,2 as published. It is UNSAFE: one corrupt party breaks it. See docs/research/errata.md.
//
// The proof needs every party to find a correct decider's report valid. A forward that reaches all
// but the decider is in everyone's G* and not in the decider's G, so they do not.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Ba2 : public Protocol {
 public:
  explicit Ba2(Setup& setup);
  void step(Turn& turn) const override;
  void decide_late(Turn& turn) const override;

 protected:
  virtual void tally(Turn& turn) const;
  virtual Value fallback_input(Turn& turn) const;
  /// The echoes of E*: those whose signers most of `forwards` carry, equivocators left out.
  static Messages attested(Messages echoes, Messages forwards);
  /// The round-2 messages whose senders make up T.
  Messages reports(View view) const;

  Reading reading_;
  Kind echo_, forward_, echo2_, decided_;
  Fallback fallback_;
};

}  // namespace sleepysim
