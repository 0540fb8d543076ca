// Simplex. A quorum of votes notarizes a view's block, or its dummy, for which bottom stands. A
// party that sees the block notarized before its timer runs out says `finalize`, and a quorum of
// that is final.
#pragma once

#include "protocols/responsive/views.hpp"

namespace sleepysim {

class Simplex : public ViewProtocol {
 public:
  static std::vector<ProtocolOption> options();

  /// With `finalizes_late`, a party says `finalize` even after it has voted for the dummy.
  explicit Simplex(Setup& setup, bool finalizes_late = false);
  void start(Turn& turn) const override { enter(turn, 0); }
  void on_timer(Turn& turn, int timer) const override;

 private:
  struct State {
    /// The latest block that it knows to be notarized.
    Block notarized;
    FirstProposals proposals;
    int last_proposed = -1;
    int last_voted = -1;
    int last_timed_out = -1;
  };

  void enter(Turn& turn, int view) const;
  void take_proposal(Turn& turn, Message proposal) const;
  void propose_and_vote(Turn& turn) const;
  bool is_notarized_chain(Turn& turn, Block parent) const;
  void take_notarization(Turn& turn, Messages votes) const;
  void take_finalization(Turn& turn, Messages finalizes) const;
  void move_past(Turn& turn, Content certified) const;

  int quorum_;
  bool finalizes_late_;
  Kind vote_, finalize_;
};

}  // namespace sleepysim
