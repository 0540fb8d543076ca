// Agreement in 2 rounds under dynamic participation, up to 1/psi^3, which no protocol passes. Not
// in the paper: docs/research/two-round-agreement.md has the proof, and the letters used here.
//
// A party decides if its votes look like a good case. The others adopt a decision whose signer
// could be correct, and up to the bound no two such decisions differ.
#pragma once

#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Ba2Plastic : public Protocol {
 public:
  explicit Ba2Plastic(Setup& setup);
  void step(Turn& turn) const override;
  void decide_late(Turn& turn) const override;

 protected:
  /// Voters that look correct, and how many it takes to keep the bound if the rest are corrupt.
  struct Quorum {
    Parties voters;
    int needed = 0;

    bool reached() const { return voters.size() >= needed; }
  };

  virtual void tally(Turn& turn) const;
  virtual Value fallback_input(Turn& turn) const;
  /// S and k: reached if `votes` back `value`.
  virtual Quorum backers(Messages votes, Value value) const;
  /// W and m: reached if the `decided` is credible to a party that knows `votes`.
  virtual Quorum witnesses(Messages votes, Content decided) const;
  /// The voters of weight k or more, for the least k at which the other voters and the `suspects`
  /// are few enough to be corrupt beside k correct parties. The weight is that for `value`, if any.
  Quorum heavy_voters(Messages votes, Parties suspects, std::optional<Value> value) const;

  Rho rho_;
  Kind echo_, vote_, decided_, undecided_;
  Fallback fallback_;
};

}  // namespace sleepysim
