// TOB-SVD, by D'Amato, Saltini, Tran and Zanolini. Each view has one vote, which starts a graded
// agreement. The next view reads three outputs from it, each surer than the last: a candidate to
// build on, a lock to vote within, and a decision.
//
// The rules are recalled, and not checked against the paper: see docs/reference/chain-protocols.md.
#include <optional>

#include "protocols/chains/lottery_waits.hpp"
#include "sleepysim/chain.hpp"

namespace sleepysim::chains {
namespace {

class TobSvd : public Protocol {
 public:
  explicit TobSvd(Setup& setup)
      : proposal_(setup.declare({.name = "proposal",
                                 .rounds = {0},
                                 .period = view_length,
                                 .ticket = true,
                                 .proposes = true,
                                 .names_block = true})),
        vote_(setup.declare(
            {.name = "vote", .rounds = {1}, .period = view_length, .names_block = true})) {
    declare_chain(setup, {.rounds_per_slot = view_length,
                          .proposal = proposal_,
                          .reorg_resilient = true,
                          .joining = 2 * view_length});
    setup.claim_liveness((slots_to_correct_leader(setup.parties(), 1) + 2) * view_length);
  }

  void step(Turn& turn) const override {
    State& state = turn.memory<State>();
    const int view = turn.round() / view_length;
    switch (turn.round() % view_length) {
      case 0: return propose(turn, output(turn, view - 1, single_votes(turn, view - 1)));
      case 1: return vote(turn, view, output(turn, view - 1, state.after_two_rounds.of(view - 1)));
      case 2:
        if (const auto decision = output(turn, view - 1, state.after_one_round.of(view - 1))) {
          confirm(turn, *decision);
        }
        state.after_one_round = {view, single_votes(turn, view)};
        return;
      default:
        state.after_two_rounds = {view, single_votes(turn, view)};
        turn.forget_before(view * view_length);
    }
  }

 private:
  static constexpr Round view_length = 4;

  /// The single votes that a party knew at some moment of a view.
  struct Recorded {
    int view = -1;
    KeptMessages votes;

    /// A party that slept through that moment has none, and so gets no output.
    Messages of(int wanted) const { return view == wanted ? votes.get() : Messages(); }
  };

  struct State {
    Recorded after_one_round;
    Recorded after_two_rounds;
  };

  Messages votes_of(const Turn& turn, int view) const {
    return view < 0 ? Messages() : turn.view().of(vote_, view * view_length + 1);
  }

  /// Those of the parties that are not known to have voted twice.
  Messages single_votes(const Turn& turn, int view) const {
    const Messages votes = votes_of(turn, view);
    return votes.not_from(votes.equivocators());
  }

  /// The longest chain that more than half of all known voters back, with votes that were single
  /// `earlier` and still are.
  std::optional<Block> output(const Turn& turn, int view, Messages earlier) const {
    if (view < 0) return Block();
    const Messages backing = earlier & single_votes(turn, view);
    const int needed = majority(votes_of(turn, view).count());
    if (backing.count() < needed) return std::nullopt;
    return BlockTree(turn).supported(backing, needed);
  }

  void propose(Turn& turn, std::optional<Block> candidate) const {
    if (!candidate) return;
    prefer(turn, *candidate);
    turn.multicast(proposal_, make_block(turn, *candidate).value());
  }

  void vote(Turn& turn, int view, std::optional<Block> lock) const {
    if (!lock) return;
    const Messages proposals = turn.view().of(proposal_, view * view_length);
    const std::optional<Message> best =
        BlockTree(turn)
            .extending(proposals.not_from(proposals.equivocators()), *lock)
            .best_ticket();
    const Block choice = best ? block_of(*best) : *lock;
    prefer(turn, choice);
    turn.multicast(vote_, choice.value());
  }

  Kind proposal_;
  Kind vote_;
};

const RegisterProtocol<TobSvd> tob_svd_registration({
    .name = "tob-svd",
    .summary = "One vote for each decision, from a graded agreement with three grades",
    .problem = Problem::log,
    .participation = Participation::stable,
    .latency = 6,
    .provenance = "D'Amato, Saltini, Tran, Zanolini: TOB-SVD (arXiv 2310.11331). Its abstract "
                  "confirms the resilience and the single vote; all rules are recalled, and not "
                  "checked against the paper; the bound on liveness is derived",
    .halts = false,
    .relays = true,
});

}  // namespace
}  // namespace sleepysim::chains
