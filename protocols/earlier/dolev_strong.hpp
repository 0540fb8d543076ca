// Broadcast in f + 1 rounds under static participation, for any f < N.
//
// Dolev and Strong's protocol (1983), as Abraham and Nayak describe it: see
// docs/reference/earlier-protocols.md.
//
// A chain for a value starts with the leader's signature, and counts in round t if t parties have
// signed it. Whoever accepts a value adds a signature, which makes it count for everyone a round
// later; and a chain of f + 1 has been through a correct party already. So it matters when a chain
// arrived, and a party that sleeps is not safe.
#pragma once

#include <vector>

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class DolevStrong : public Protocol {
 public:
  explicit DolevStrong(Setup& setup);
  void step(Turn& turn) const override;

 private:
  /// Two at most: a second value already settles the decision.
  using Accepted = std::vector<Value>;

  void accept_chains(Turn& turn, Accepted& accepted) const;

  int parties_;
  int f_;
  Kind propose_, relay_;
};

}  // namespace sleepysim
