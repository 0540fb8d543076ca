// Goldfish, by D'Amato, Neu, Tas and Tse. Votes count for one slot only, so those of sleepers never
// go stale. A party acts on its *tree*: what it knew at the end of the last slot, and what the
// leader's proposal adds. All that come later wait, so after a correct proposal all vote alike.
//
// docs/reference/chain-protocols.md says where each rule comes from.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "protocols/chains/joining.hpp"
#include "protocols/chains/lottery_waits.hpp"
#include "sleepysim/chain.hpp"
#include "sleepysim/property.hpp"

namespace sleepysim::chains {
namespace {

class Goldfish : public Protocol {
 public:
  explicit Goldfish(Setup& setup)
      : kappa_(setup.integer_option("kappa", 0, 100'000)),
        is_fast_(setup.flag_option("fast")),
        merges_views_(setup.flag_option("view_merge")),
        slot_length_(is_fast_ ? 4 : 3) {
    const double propose_chance = setup.chance_option("propose_chance");
    const double vote_chance = setup.chance_option("vote_chance");
    proposal_ = setup.declare({.name = "proposal",
                               .rounds = {0},
                               .period = slot_length_,
                               .carries = {"vote"},
                               .ticket = true,
                               .proposes = true,
                               .names_block = true,
                               .chance = propose_chance});
    vote_ = setup.declare({.name = "vote",
                           .rounds = {1},
                           .period = slot_length_,
                           .ticket = true,
                           .names_block = true,
                           .chance = vote_chance});
    constexpr double epsilon = 0.001;
    fast_quorum_ =
        static_cast<int>(std::ceil(setup.parties() * vote_chance * (0.75 + epsilon / 2)));

    declare_chain(setup, {.rounds_per_slot = slot_length_,
                          .proposal = proposal_,
                          .reorg_resilient = true,
                          .joining = slot_length_,
                          .latency = is_fast_ ? 2 : 3 * kappa_ + 2});
    const int wait = std::max(kappa_, slots_to_correct_leader(setup.parties(), propose_chance));
    setup.claim_liveness((wait + kappa_ + 2) * slot_length_);
    add_property(setup, {.name = "voter_majority",
                         .check = [this](const Observation& run) { return check_voters(run); },
                         .is_assumption = true});
  }

  void step(Turn& turn) const override {
    State& state = turn.memory<State>();
    const bool has_joined = state.joining.note_step(turn.round());
    const int slot = turn.round() / slot_length_;
    const Round step = turn.round() % slot_length_;
    if (step == slot_length_ - 1) return merge(turn, slot, state);
    if (!has_joined) return;
    if (step == 0) return propose(turn, slot);
    if (step == 1) return vote(turn, slot, state.tree.get());
    confirm_fast(turn, slot);
  }

 private:
  struct State {
    Joining joining;
    KeptMessages tree;
  };

  Messages votes_of(int slot, Messages known) const {
    return slot < 0 ? Messages() : known.of(vote_, slot * slot_length_ + 1);
  }

  Block head(const Turn& turn, int slot, Messages tree) const {
    return BlockTree(turn).ghost(votes_of(slot, tree), tree);
  }

  void propose(Turn& turn, int slot) const {
    if (!turn.is_eligible(proposal_)) return;
    const Block parent = head(turn, slot - 1, turn.view());
    prefer(turn, parent);
    turn.multicast(proposal_, make_block(turn, parent).value(),
                   merges_views_ ? votes_of(slot - 1, turn.view()) : Messages());
  }

  void vote(Turn& turn, int slot, Messages tree) const {
    if (!merges_views_) {
      tree = turn.view();
    } else if (const auto best = turn.view().of(proposal_, slot * slot_length_).best_ticket()) {
      tree = tree | *best | best->carried();
    }
    const Block choice = head(turn, slot - 1, tree);
    prefer(turn, choice);
    if (turn.is_eligible(vote_)) turn.multicast(vote_, choice.value());
  }

  void confirm_fast(Turn& turn, int slot) const {
    const Block block = BlockTree(turn).supported(votes_of(slot, turn.view()), fast_quorum_);
    if (block.height() > confirmed(turn).height()) confirm(turn, block);
  }

  void merge(Turn& turn, int slot, State& state) const {
    state.tree = turn.view();
    state.joining.note_merge();
    confirm(turn, head(turn, slot, turn.view()).up_to_slot(slot - kappa_));
    turn.forget_before(slot * slot_length_);
  }

  /// Sleepers, parties that are still joining and the lottery's losers do not vote.
  std::string check_voters(const Observation& run) const {
    if (run.round() % slot_length_ != 1) return "";
    const int slot = run.round() / slot_length_;
    const int correct = votes_of(slot, run.sent()).from(run.parties(run.correct())).count();
    int corrupt = 0;
    for (const PartyId party : run.corrupt()) {
      if (run.is_eligible(party, vote_, run.round())) ++corrupt;
    }
    if (correct > corrupt) return "";
    return fmt::format(
        "goldfish assumes that most of each slot's voters are correct, but slot {} had {} correct "
        "and {} corrupt. A party votes only if it has been awake since the slot before ended.",
        slot, correct, corrupt);
  }

  int kappa_;
  bool is_fast_;
  bool merges_views_;
  Round slot_length_;
  int fast_quorum_ = 0;
  Kind proposal_;
  Kind vote_;
};

const RegisterProtocol<Goldfish> goldfish_registration({
    .name = "goldfish",
    .summary = "GHOST on the last slot's votes, with view merge",
    .problem = Problem::log,
    .latency = 32,
    .provenance = "D'Amato, Neu, Tas, Tse: Goldfish (arXiv 2209.03255). Rules confirmed in the "
                  "authors' code, and claims in quotations of the paper; the order of ties and "
                  "the bound on liveness are derived",
    .halts = false,
    .options = {{"kappa", "10", "How many slots old a block must be to be confirmed"},
                {"fast", "false", "Also confirm a block at once on the votes of over 3/4 of all"},
                {"propose_chance", "1", "Each party's chance to propose in a slot"},
                {"vote_chance", "1", "Each party's chance to vote in a slot"},
                {"view_merge", "true", "If false, a voter acts on all that it knows: unsafe"}},
    .relays = true,
});

}  // namespace
}  // namespace sleepysim::chains
