// Agreement without signatures under unknown participation, for rho <= 1/3.
//
// The algorithm of Khanchandani and Wattenhofer (arXiv 2102.10442), in the repaired form of a third
// party's formalisation and with a halting rule of ours: see docs/reference/earlier-protocols.md.
//
// It is a phase-king protocol. Nobody knows who takes part, so the kings are drawn from the
// candidates: the ids that enough parties echo. No message carries another, and each is read only
// in the round after the one that it is for.
#pragma once

#include <optional>

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Kw21 : public Protocol {
 public:
  explicit Kw21(Setup& setup);
  void step(Turn& turn) const override;

 private:
  struct Memory {
    std::optional<Value> opinion;
    Parties candidates;
    std::optional<PartyId> coordinator;
    std::optional<Round> last_round;
  };

  void echo_candidates(Turn& turn, Memory& memory) const;
  void prefer(Turn& turn) const;
  void adopt(Turn& turn, Memory& memory) const;
  void conclude(Turn& turn, Memory& memory) const;

  Kind present_, echo_, input_, prefer_, strongprefer_, opinion_;
};

}  // namespace sleepysim
