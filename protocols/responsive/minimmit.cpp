// Minimmit. One round of votes serves twice: 2f + 1 of them notarize a block and end its view, and
// n - f finalize it. A view that cannot finalize is ended by 2f + 1 `nullify` messages.
#include <algorithm>
#include <map>
#include <optional>

#include "protocols/responsive/views.hpp"

namespace sleepysim {
namespace {

class Minimmit final : public ViewProtocol {
 public:
  explicit Minimmit(Setup& setup)
      : ViewProtocol(setup, {"vote", "nullify"}),
        small_quorum_(setup.quorum_option("notarize_quorum")),
        vote_(setup.declare({.name = "vote", .per_view = true, .names_block = true})),
        nullify_(setup.declare({.name = "nullify", .holds = Holds::nothing, .per_view = true})) {
    // 5 Delta for the view that is under way, 4 for each corrupt leader, and 3 for a good view.
    setup.claim_liveness(8, 4);
    on_message(propose_, &Minimmit::take_proposal);
    on_message(vote_, &Minimmit::note_sender);
    on_message(nullify_, &Minimmit::note_sender);
    on_quorum(vote_, small_quorum_, &Minimmit::take_notarization);
    on_quorum(nullify_, small_quorum_, &Minimmit::move_past);
    on_quorum(vote_, setup.quorum_option("finalize_quorum"), &Minimmit::take_finalization);
  }

  void start(Turn& turn) const override { enter(turn, 0); }

  void on_timer(Turn& turn, int /*timer*/) const override {
    if (!current(turn).said) nullify(turn);
  }

 private:
  /// In both members, bottom stands for `nullify`.
  struct ViewState {
    /// What this party last sent.
    std::optional<Value> said;
    std::map<Value, PartySet> senders;
  };

  struct State {
    /// The latest block that it knows to be notarized.
    Block notarized;
    FirstProposals proposals;
    int last_proposed = -1;
    /// From the last final block's view on.
    std::map<int, ViewState> views;
  };

  static ViewState& current(Turn& turn) { return turn.memory<State>().views[turn.view_number()]; }

  void enter(Turn& turn, int view) const {
    turn.enter_view(view);
    turn.set_timer(2 * turn.delta());
    propose_and_vote(turn);
  }

  void take_proposal(Turn& turn, Message proposal) const {
    turn.memory<State>().proposals.add(proposal);
    propose_and_vote(turn);
  }

  void propose_and_vote(Turn& turn) const {
    State& state = turn.memory<State>();
    if (state.last_proposed < turn.view_number() && turn.is_eligible(propose_) &&
        is_valid_parent(turn, state.notarized)) {
      state.last_proposed = turn.view_number();
      turn.multicast(propose_, make_block(turn, state.notarized).value());
    }
    const std::optional<Block> block = state.proposals.of_current_view(turn);
    if (!block || current(turn).said || !is_valid_parent(turn, block->parent())) return;
    vote(turn, *block);
    nullify_if_contradicted(turn);
  }

  bool is_valid_parent(Turn& turn, Block parent) const {
    for (int view = turn.view_number() - 1; view > parent.slot(); --view) {
      if (turn.heard(nullify_, view) < small_quorum_) return false;
    }
    return parent == confirmed(turn) ||
           turn.heard(vote_, parent.slot(), parent.value()) >= small_quorum_;
  }

  void vote(Turn& turn, Block block) const {
    turn.memory<State>().views[block.slot()].said = block.value();
    if (block.slot() >= turn.view_number()) prefer(turn, block);
    turn.multicast({.kind = vote_, .value = block.value(), .stamp = block.slot()});
  }

  void nullify(Turn& turn) const {
    current(turn).said = bottom;
    turn.multicast(nullify_);
  }

  void note_sender(Turn& turn, Message message) const {
    if (message.stamp() < turn.view_number()) return;
    ViewState& view = turn.memory<State>().views[message.stamp()];
    view.senders[message.value()].insert(message.signer());
    if (view.said != message.value()) nullify_if_contradicted(turn);
  }

  /// With so many against the block that it voted for, that block cannot become final.
  void nullify_if_contradicted(Turn& turn) const {
    const ViewState& view = current(turn);
    if (view.said.value_or(bottom).is_bottom()) return;
    PartySet against;
    for (const auto& [value, senders] : view.senders) {
      if (value != view.said) against |= senders;
    }
    if (against.size() >= small_quorum_) nullify(turn);
  }

  void take_notarization(Turn& turn, Messages votes) const {
    State& state = turn.memory<State>();
    const Block block = block_of(votes.content());
    if (block.slot() > state.notarized.slot()) state.notarized = block;
    // The block may need this party's vote to become final, though its proposal never came.
    if (block.slot() > confirmed(turn).slot() && !state.views[block.slot()].said) vote(turn, block);
    move_past(turn, votes);
  }

  void move_past(Turn& turn, Messages quorum) const {
    forward(turn, quorum);
    const int view = quorum.content().stamp();
    if (view < turn.view_number()) return propose_and_vote(turn);
    enter(turn, view + 1);
  }

  void take_finalization(Turn& turn, Messages votes) const {
    const Block block = block_of(votes.content());
    std::map<int, ViewState>& views = turn.memory<State>().views;
    views.erase(views.begin(), views.lower_bound(std::min(block.slot(), turn.view_number())));
    finalize(turn, block, votes);
  }

  int small_quorum_;
  Kind vote_, nullify_;
};

const RegisterProtocol<Minimmit> minimmit_registration({
    .name = "minimmit",
    .summary = "Partially synchronous consensus in 2 message delays",
    .problem = Problem::broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 5),
    .latency = 2,
    .provenance = "Minimmit. Rules confirmed in Commonware's specification; the vote on a "
                  "notarization is recalled, and skipping ahead is derived",
    .corruption = CorruptionModel::kept_keys,
    .synchrony = SynchronyModel::partially_synchronous,
    .options = ViewProtocol::options_with(
        {{"notarize_quorum", "2f+1", "Votes that notarize, and `nullify` messages that nullify"},
         {"finalize_quorum", "n-f", "Votes that finalize"}}),
});

}  // namespace
}  // namespace sleepysim
