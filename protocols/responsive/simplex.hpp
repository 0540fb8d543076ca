// Simplex. A quorum of votes notarizes a view's block, or its dummy, for which bottom stands. A
// party that leaves a view before its timer runs out says `finalize`, and a quorum of that is
// final.
#pragma once

#include <map>

#include "sleepysim/chain.hpp"
#include "sleepysim/events.hpp"

namespace sleepysim {

class Simplex : public EventProtocol {
 public:
  /// With `finalizes_late`, a party says `finalize` even after it has voted for the dummy.
  explicit Simplex(Setup& setup, bool finalizes_late = false);
  void start(Turn& turn) const override { enter(turn, 0); }
  void on_timer(Turn& turn, int timer) const override;

 private:
  struct State {
    /// The latest block that it knows to be notarized.
    Block notarized;
    /// Each view's first proposal, from the current view on.
    std::map<int, Block> proposals;
    int last_proposed = -1;
    int last_voted = -1;
    int last_timed_out = -1;
  };

  void enter(Turn& turn, int view) const;
  void take_proposal(Turn& turn, Message proposal) const;
  void propose_and_vote(Turn& turn) const;
  bool is_notarized_chain(Turn& turn, Block parent) const;
  void notarize(Turn& turn, Messages votes) const;
  void finalize(Turn& turn, Messages finalizes) const;

  int quorum_;
  bool forwards_;
  bool finalizes_late_;
  Kind propose_, vote_, finalize_, forward_;
};

}  // namespace sleepysim
