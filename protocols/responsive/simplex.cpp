#include "protocols/responsive/simplex.hpp"

namespace sleepysim {

const RegisterProtocol<Simplex> simplex_registration({
    .name = "simplex",
    .summary = "Partially synchronous consensus in 3 message delays",
    .problem = Problem::broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 3,
    .provenance = "Chan, Pass: Simplex",
    .synchrony = SynchronyModel::partially_synchronous,
    .halts = false,
    .options = {{"quorum", "n-f", "Votes that notarize, and `finalize` messages that finalize"},
                {"forward", "true", "Whether a party passes on each quorum that it sees"}},
});

Simplex::Simplex(Setup& setup, bool finalizes_late)
    : quorum_(setup.quorum_option("quorum")),
      forwards_(setup.flag_option("forward")),
      finalizes_late_(finalizes_late),
      propose_(setup.declare({.name = "propose",
                              .signer = Signer::rotating_leader,
                              .per_view = true,
                              .proposes = true,
                              .names_block = true})),
      vote_(setup.declare({.name = "vote",
                           .holds = Holds::value_or_bottom,
                           .per_view = true,
                           .names_block = true})),
      finalize_(setup.declare({.name = "finalize", .per_view = true, .names_block = true})),
      forward_(setup.declare({.name = "forward",
                              .holds = Holds::nothing,
                              .carries = {"vote", "finalize"},
                              .per_view = true})) {
  declare_chain(setup, {.proposal = propose_});
  // A view that is under way at GST, then 4 Delta for each corrupt leader, then a good view.
  setup.claim_liveness(14, 4);
  on_message(propose_, &Simplex::take_proposal);
  on_quorum(vote_, quorum_, &Simplex::notarize);
  on_quorum(finalize_, quorum_, &Simplex::finalize);
}

void Simplex::enter(Turn& turn, int view) const {
  turn.enter_view(view);
  turn.set_timer(3 * turn.delta());
  std::map<int, Block>& proposals = turn.memory<State>().proposals;
  proposals.erase(proposals.begin(), proposals.lower_bound(view));
  propose_and_vote(turn);
}

void Simplex::take_proposal(Turn& turn, Message proposal) const {
  turn.memory<State>().proposals.emplace(proposal.stamp(), block_of(proposal));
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
  const auto proposal = state.proposals.find(view);
  if (state.last_voted < view && proposal != state.proposals.end() &&
      is_notarized_chain(turn, proposal->second.parent())) {
    state.last_voted = view;
    prefer(turn, proposal->second);
    turn.multicast(vote_, proposal->second.value());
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

void Simplex::notarize(Turn& turn, Messages votes) const {
  State& state = turn.memory<State>();
  const Content vote = votes.content();
  const int view = vote.stamp();
  if (block_of(vote).slot() > state.notarized.slot()) state.notarized = block_of(vote);
  if (view < turn.view_number()) return propose_and_vote(turn);
  if (forwards_) turn.multicast({.kind = forward_, .carried = votes, .stamp = view});
  if (!vote.value().is_bottom() && (state.last_timed_out < view || finalizes_late_)) {
    turn.multicast({.kind = finalize_, .value = vote.value(), .stamp = view});
  }
  enter(turn, view + 1);
}

void Simplex::finalize(Turn& turn, Messages finalizes) const {
  const Block block = block_of(finalizes.content());
  confirm(turn, block);
  turn.forget_before(block.slot());
  if (!turn.has_decided() || !forwards_) return;
  turn.multicast({.kind = forward_, .carried = finalizes, .stamp = block.slot()});
  turn.halt();
}

}  // namespace sleepysim
