// Broadcast in 3 rounds under unknown participation, for rho <= 1/3.
//
// Our own construction from the thresholds of Khanchandani and Wattenhofer (arXiv 2102.10442). What
// they publish is reliable broadcast, which need not end: see docs/reference/earlier-protocols.md.
//
// Each party echoes one value, so correct parties prefer one value at most. A decider's strong
// count of prefers is a weak one for everyone, and so all enter the fallback with that value. No
// message carries another.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Kw21Broadcast : public Protocol {
 public:
  explicit Kw21Broadcast(Setup& setup);
  void step(Turn& turn) const override;

 private:
  void announce(Turn& turn) const;
  void echo(Turn& turn) const;
  void prefer(Turn& turn) const;
  void commit(Turn& turn) const;
  Value adopted_value(View view) const;

  Kind propose_, present_, echo_, prefer_;
  Fallback fallback_;
};

}  // namespace sleepysim
