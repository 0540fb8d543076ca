// What basic and chained HotStuff share: the leader's proposal, the vote on it, and view changes.
// A certificate is a quorum of votes for one block, view and phase.
//
// HotStuff leaves open how parties come to be in one view. Here a view's timer starts only when the
// view opens, on proof that a quorum has come that far: a certificate, or a quorum of `timeout`.
// So nobody runs ahead, timeouts need not grow, and a good view costs O(n) messages.
#pragma once

#include <string>
#include <vector>

#include "protocols/responsive/views.hpp"

namespace sleepysim {

class HotStuffViews : public ViewProtocol {
 public:
  /// `timeout` is that option's default.
  static std::vector<ProtocolOption> options(int timeout);

  void start(Turn& turn) const override { open(turn, 0, {}); }
  void on_timer(Turn& turn, int timer) const override;

 protected:
  /// `phases` names the kinds of vote. With `is_chained`, votes go to the next view's leader, who
  /// proposes as soon as they make a certificate.
  HotStuffViews(Setup& setup, const std::vector<std::string>& phases, bool is_chained);

  /// Keeps a certificate of the first phase, if it is the highest.
  static void keep_highest(Turn& turn, Messages certificate);
  static void lock(Turn& turn, Block block);
  void open(Turn& turn, int view, Messages proof) const;

  /// The longest that a view lasts after GST, in Delta: one timeout until the first to open it
  /// passes its proof on, and another until the last gives up.
  Round longest_view() const { return 2 * (timeout_ + 1); }

  int quorum_;
  /// In Delta.
  Round timeout_;
  /// The kind of vote of each phase.
  std::vector<Kind> votes_;

 private:
  struct State {
    /// The highest certificate, and its block.
    KeptMessages certificate;
    Block certified;
    Block locked;
    FirstProposals proposals;
    /// The latest view that it knows to be open, and why.
    int opened = -1;
    KeptMessages proof;
    /// The latest view for which it has a quorum of `new-view`. The first needs none.
    int gathered = 0;
    int last_proposed = -1;
    int last_voted = -1;
  };

  bool certifies_parent(Message proposal) const;
  void enter(Turn& turn, int view) const;
  void propose(Turn& turn, Messages proof = {}) const;
  void vote(Turn& turn) const;

  bool is_chained_;
  Kind new_view_, give_up_;
};

}  // namespace sleepysim
