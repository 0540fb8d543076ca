#include "protocols/responsive/simplex.hpp"

namespace sleepysim {

const RegisterProtocol<Simplex> simplex_registration({
    .name = "simplex",
    .summary = "Partially synchronous consensus in 3 message delays",
    .problem = Problem::broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 3,
    .provenance = "Chan, Pass: Simplex. Rules confirmed in Ren's account and simplex-fv; "
                  "skipping ahead is derived",
    .corruption = CorruptionModel::kept_keys,
    .synchrony = SynchronyModel::partially_synchronous,
    .options = Simplex::options(),
});

std::vector<ProtocolOption> Simplex::options() {
  return options_with(
      {{"quorum", "n-f", "Votes that notarize, and `finalize` messages that finalize"}});
}

Simplex::Simplex(Setup& setup, bool finalizes_late)
    : ViewProtocol(setup, {"vote", "finalize"}),
      quorum_(setup.quorum_option("quorum")),
      finalizes_late_(finalizes_late),
      vote_(setup.declare({.name = "vote",
                           .holds = Holds::value_or_bottom,
                           .per_view = true,
                           .names_block = true})),
      finalize_(setup.declare({.name = "finalize", .per_view = true, .names_block = true})) {
  // 5 Delta for the view that is under way, 4 for each corrupt leader, and 4 for a good view.
  setup.claim_liveness(9, 4);
  on_message(propose_, &Simplex::take_proposal);
  on_quorum(vote_, quorum_, &Simplex::take_notarization);
  on_quorum(finalize_, quorum_, &Simplex::take_finalization);
}

void Simplex::enter(Turn& turn, int view) const {
  turn.enter_view(view);
  turn.set_timer(3 * turn.delta());
  propose_and_vote(turn);
}

void Simplex::take_proposal(Turn& turn, Message proposal) const {
  turn.memory<State>().proposals.add(proposal);
  propose_and_vote(turn);
}

void Simplex::propose_and_vote(Turn& turn) const {
  State& state = turn.memory<State>();
  const int view = turn.view_number();
  if (state.last_proposed < view && turn.is_eligible(propose_) &&
      is_notarized_chain(turn, state.notarized)) {
    state.last_proposed = view;
    turn.multicast(propose_, make_block(turn, state.notarized).value());
  }
  const std::optional<Block> block = state.proposals.of_current_view(turn);
  if (state.last_voted < view && block && is_notarized_chain(turn, block->parent())) {
    state.last_voted = view;
    prefer(turn, *block);
    turn.multicast(vote_, block->value());
  }
}

// A notarization vouches for the views before it, since correct voters checked them.
bool Simplex::is_notarized_chain(Turn& turn, Block parent) const {
  for (int view = turn.view_number() - 1; view > parent.slot(); --view) {
    if (turn.heard(vote_, view, bottom) < quorum_) return false;
  }
  return parent == confirmed(turn) || turn.heard(vote_, parent.slot(), parent.value()) >= quorum_;
}

void Simplex::on_timer(Turn& turn, int /*timer*/) const {
  turn.memory<State>().last_timed_out = turn.view_number();
  turn.multicast(vote_, bottom);
}

void Simplex::take_notarization(Turn& turn, Messages votes) const {
  const Content vote = votes.content();
  const bool is_in_time = turn.memory<State>().last_timed_out < vote.stamp();
  if (!vote.value().is_bottom() && (is_in_time || finalizes_late_)) {
    turn.multicast({.kind = finalize_, .value = vote.value(), .stamp = vote.stamp()});
  }
  forward(turn, votes);
  move_past(turn, vote);
}

void Simplex::take_finalization(Turn& turn, Messages finalizes) const {
  finalize(turn, block_of(finalizes.content()), finalizes);
  if (!turn.has_decided()) move_past(turn, finalizes.content());
}

void Simplex::move_past(Turn& turn, Content certified) const {
  Block& notarized = turn.memory<State>().notarized;
  if (block_of(certified).slot() > notarized.slot()) notarized = block_of(certified);
  if (certified.stamp() < turn.view_number()) return propose_and_vote(turn);
  enter(turn, certified.stamp() + 1);
}

}  // namespace sleepysim
