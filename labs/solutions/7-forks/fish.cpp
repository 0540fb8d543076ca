// Goldfish, with leaders in turn: votes expire, views are merged, and wakers wait to join.
#include <sleepysim/chain.hpp>

namespace {

using namespace sleepysim;

constexpr Round rounds_per_slot = 3;

// The round in which that slot's votes are sent, and with which they are stamped.
Round vote_round(int slot) {
  return slot * rounds_per_slot + 1;
}

// What one party remembers: its view as the last slot for which it was awake ended.
struct State {
  KeptMessages frozen;
  int frozen_in_slot = -1;
};

class Fish : public Protocol {
 public:
  explicit Fish(Setup& setup) : kappa_(setup.integer_option("kappa", 0, 1000)) {
    // The grader's attacks rely on these declarations, so leave them as they are.
    proposal_ = setup.declare({.name = "proposal",
                               .rounds = {0},
                               .period = rounds_per_slot,
                               .signer = Signer::rotating_leader,
                               .carries = {"vote"},
                               .proposes = true,
                               .names_block = true});
    vote_ = setup.declare(
        {.name = "vote", .rounds = {1}, .period = rounds_per_slot, .names_block = true});
    declare_chain(
        setup,
        {.rounds_per_slot = rounds_per_slot, .proposal = proposal_, .reorg_resilient = true});
  }

  void step(Turn& turn) const override {
    const int slot = turn.round() / rounds_per_slot;
    const int phase = turn.round() % rounds_per_slot;
    if (phase == 0 && turn.party() == turn.leader_of(slot)) send_proposal(turn, slot);
    if (phase == 1 && turn.memory<State>().frozen_in_slot == slot - 1) send_vote(turn, slot);
    if (phase == 2) end_slot(turn, slot);
  }

 private:
  // Those by which to choose a chain, once that slot's votes are in.
  Messages votes_that_count(Turn& turn, Messages known, int slot) const {
    return BlockTree(turn).latest(known.of(vote_, vote_round(slot)), 0, vote_round(slot));
  }

  Block head(Turn& turn, Messages known, int slot) const {
    return BlockTree(turn).ghost(votes_that_count(turn, known, slot), known);
  }

  void send_proposal(Turn& turn, int slot) const {
    const Block parent = head(turn, turn.view(), slot - 1);
    const Messages votes = turn.view().of(vote_, vote_round(slot - 1));
    turn.multicast(proposal_, make_block(turn, parent).value(), votes);
  }

  void send_vote(Turn& turn, int slot) const {
    const Messages proposals = turn.view().of(proposal_, slot * rounds_per_slot);
    const Messages known = turn.memory<State>().frozen.get() | proposals | proposals.carried();
    const Block choice = head(turn, known, slot - 1);
    prefer(turn, choice);  // This tells the checker of reorgs.
    turn.multicast(vote_, choice.value());
  }

  void end_slot(Turn& turn, int slot) const {
    State& state = turn.memory<State>();
    state.frozen = turn.view();
    state.frozen_in_slot = slot;
    confirm(turn, head(turn, turn.view(), slot).up_to_slot(slot - kappa_));
  }

  int kappa_;
  Kind proposal_, vote_;
};

const RegisterProtocol<Fish> registration({
    .name = "fish",
    .summary = "Each slot's leader proposes a block, and all vote on the chain",
    .problem = Problem::log,
    .halts = false,
    .options = {{"kappa", "3", "How many slots old a block must be to be confirmed"}},
    .relays = true,
});

}  // namespace
