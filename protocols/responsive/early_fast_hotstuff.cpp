// A control: an early Fast-HotStuff, which commits a block once its child is certified. That is
// safe only if the two are of consecutive views.
#include <algorithm>

#include "protocols/responsive/views.hpp"

namespace sleepysim {
namespace {

class EarlyFastHotStuff final : public ViewProtocol {
 public:
  explicit EarlyFastHotStuff(Setup& setup)
      : ViewProtocol(setup, {"vote"}, {.name = "propose", .carries = {"vote"}}),
        quorum_(setup.quorum_option("quorum")),
        needs_consecutive_(setup.flag_option("consecutive")),
        new_view_(setup.declare(
            {.name = "new-view", .holds = Holds::nothing, .carries = {"vote"}, .per_view = true})),
        vote_(setup.declare({.name = "vote", .per_view = true, .names_block = true})) {
    // Two leaders make the blocks of a commit, and a third shows the second certificate.
    declare_chain(setup, {.proposal = propose_, .joining = 1, .good_leaders = 3});
    on_message(propose_, &EarlyFastHotStuff::vote);
    on_quorum(vote_, quorum_, &EarlyFastHotStuff::take_certificate);
    on_quorum(new_view_, quorum_, [this](Turn& turn, Messages new_views) {
      propose(turn, new_views.content().stamp());
    });
  }

  void start(Turn& turn) const override {
    enter(turn, 0);
    propose(turn, 0);
  }

  void on_timer(Turn& turn, int /*timer*/) const override {
    enter(turn, turn.view_number() + 1);
    turn.send(turn.leader_of(turn.view_number()),
              {.kind = new_view_, .carried = turn.memory<State>().certificate.get()});
  }

 private:
  struct State {
    /// The highest certificate, and its block.
    KeptMessages certificate;
    Block certified;
    int last_proposed = -1;
    int last_voted = -1;
  };

  static void enter(Turn& turn, int view) {
    turn.enter_view(std::max(view, turn.view_number()));
    turn.set_timer(15 * turn.delta());
  }

  void propose(Turn& turn, int view) const {
    State& state = turn.memory<State>();
    if (view < turn.view_number() || turn.leader_of(view) != turn.party()) return;
    if (view <= std::max(state.last_proposed, state.certified.slot())) return;
    state.last_proposed = view;
    turn.enter_view(view);
    turn.multicast(propose_, make_block(turn, state.certified).value(), state.certificate.get());
  }

  void vote(Turn& turn, Message proposal) const {
    State& state = turn.memory<State>();
    const Block block = block_of(proposal);
    if (proposal.signer() != turn.leader_of(turn.view_number())) return;
    if (block.slot() <= state.last_voted || block.parent() != state.certified) return;
    state.last_voted = block.slot();
    prefer(turn, block);
    enter(turn, block.slot() + 1);
    turn.send(turn.leader_of(block.slot() + 1),
              {.kind = vote_, .value = block.value(), .stamp = block.slot()});
  }

  void take_certificate(Turn& turn, Messages votes) const {
    State& state = turn.memory<State>();
    const Block block = block_of(votes.content());
    if (block.slot() > state.certified.slot()) {
      state.certified = block;
      state.certificate = votes;
    }
    propose(turn, block.slot() + 1);
    if (!needs_consecutive_ || block.parent().slot() == block.slot() - 1) {
      finalize(turn, block.parent(), votes);
    }
  }

  int quorum_;
  bool needs_consecutive_;
  Kind new_view_, vote_;
};

const RegisterProtocol<EarlyFastHotStuff> early_fast_hotstuff_registration({
    .name = "control-fast-hotstuff",
    .summary = "An early Fast-HotStuff, which a schedule of partitions forks",
    .problem = Problem::broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 5,
    .provenance = "a control, confirmed in asonnino/twins-simulator",
    .unsafe = "it is a control, which can fork unless options.consecutive is true",
    .corruption = CorruptionModel::kept_keys,
    .synchrony = SynchronyModel::partially_synchronous,
    .options = ViewProtocol::options_with({{"quorum", "n-f", "Votes that make a certificate"},
                                           {"consecutive", "false",
                                            "Whether a commit needs blocks of consecutive views"}}),
});

}  // namespace
}  // namespace sleepysim
