// RLMD-GHOST, by D'Amato and Zanolini: Goldfish's three steps, but a party's latest vote counts for
// eta slots. That carries the chain through a short asynchrony, and lets the votes of sleepers go
// stale. In LMD-GHOST a vote counts for ever.
//
// docs/reference/chain-protocols.md says where each rule comes from.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <vector>

#include "protocols/chains/joining.hpp"
#include "protocols/chains/lottery_waits.hpp"
#include "sim/model/limits.hpp"
#include "sleepysim/chain.hpp"
#include "sleepysim/property.hpp"

namespace sleepysim::chains {
namespace {

class RlmdGhost : public Protocol {
 public:
  explicit RlmdGhost(Setup& setup) : RlmdGhost(setup, setup.integer_option("eta", 1, 100'000)) {}

  void step(Turn& turn) const override {
    State& state = turn.memory<State>();
    const bool has_joined = state.joining.note_step(turn.round());
    const int slot = turn.round() / slot_length;
    const Round step = turn.round() % slot_length;
    if (step == 2) return merge(turn, slot, state);
    if (!has_joined) return;
    if (step == 0) return propose(turn, slot);
    vote(turn, slot, state.tree.get());
  }

 protected:
  RlmdGhost(Setup& setup, int eta)
      : eta_(eta),
        kappa_(setup.integer_option("kappa", 0, 100'000)),
        merges_views_(setup.flag_option("view_merge")),
        // A turn of all the leaders, and the luck to meet one that has joined.
        leader_wait_(std::max(kappa_, setup.parties() + slots_to_win(1, 0.25))),
        proposal_(setup.declare({.name = "proposal",
                                 .rounds = {0},
                                 .period = slot_length,
                                 .signer = Signer::rotating_leader,
                                 .carries = {"vote"},
                                 .proposes = true,
                                 .names_block = true})),
        vote_(setup.declare({.name = "vote",
                             .rounds = {1},
                             .period = slot_length,
                             .names_block = true,
                             .keeps_latest = true})) {
    declare_chain(setup, {.rounds_per_slot = slot_length,
                          .proposal = proposal_,
                          .reorg_resilient = true,
                          .joining = slot_length,
                          .latency = 3 * kappa_ + 2});
    setup.claim_liveness((leader_wait_ + kappa_ + 2) * slot_length);
    add_property(setup, {.name = "voter_majority",
                         .check = [this](const Observation& run) { return check_voters(run); },
                         .is_assumption = true});
    add_property(setup, {.name = "correct_leaders",
                         .check = [this](const Observation& run) { return check_leaders(run); },
                         .is_assumption = true});
  }

 private:
  static constexpr Round slot_length = 3;

  struct State {
    Joining joining;
    KeptMessages tree;
  };

  static Round vote_round(int slot) { return slot * slot_length + 1; }

  /// Each party's latest vote of the eta slots before this one, unless it has equivocated.
  Messages counted_votes(const BlockTree& blocks, int slot, Messages known) const {
    if (slot == 0) return {};
    return blocks.latest(known.of(vote_), vote_round(std::max(slot - eta_, 0)),
                         vote_round(slot - 1));
  }

  Block head(const Turn& turn, int slot, Messages tree) const {
    const BlockTree blocks(turn);
    return blocks.ghost(counted_votes(blocks, slot, tree), tree);
  }

  /// Two votes of one slot from each party that has cast such.
  Messages equivocations(const Turn& turn) const {
    const Messages votes = turn.view().of(vote_);
    const Messages single = BlockTree(turn).latest(votes, 0, std::numeric_limits<Round>::max());
    std::vector<Message> cast = votes.not_from(single.signers()).list();
    std::ranges::stable_sort(
        cast, {}, [](const Message& vote) { return std::pair(vote.signer(), vote.stamp()); });
    std::vector<Message> evidence;
    for (std::size_t next = 1; next < cast.size(); ++next) {
      const Message& one = cast[next - 1];
      const Message& other = cast[next];
      const bool is_shown = !evidence.empty() && evidence.back().signer() == one.signer();
      if (!is_shown && one.signer() == other.signer() && one.stamp() == other.stamp()) {
        evidence.insert(evidence.end(), {one, other});
      }
    }
    return Messages(evidence);
  }

  void propose(Turn& turn, int slot) const {
    if (!turn.is_eligible(proposal_)) return;
    const Block parent = head(turn, slot, turn.view());
    prefer(turn, parent);
    // Of the proposer's view, only these can bear on a voter's choice.
    const Messages shown =
        merges_views_ ? counted_votes(BlockTree(turn), slot, turn.view()) | equivocations(turn)
                      : Messages();
    turn.multicast(proposal_, make_block(turn, parent).value(), shown);
  }

  void vote(Turn& turn, int slot, Messages tree) const {
    const Messages proposals = turn.view().of(proposal_, slot * slot_length);
    const Block choice =
        head(turn, slot, merges_views_ ? tree | proposals | proposals.carried() : turn.view());
    prefer(turn, choice);
    turn.multicast(vote_, choice.value());
  }

  void merge(Turn& turn, int slot, State& state) const {
    state.tree = turn.view();
    state.joining.note_merge();
    confirm(turn, head(turn, slot + 1, turn.view()).up_to_slot(slot - kappa_));
    turn.forget_before(slot * slot_length);
  }

  std::string check_voters(const Observation& run) const {
    const int slot = run.round() / slot_length;
    if (slot == 0 || run.round() != vote_round(slot)) return "";
    const Round last = vote_round(slot - 1);
    PartySet fresh = run.sent().of(vote_, last).signers().to_set();
    for (const PartyId party : run.corrupt()) {
      if (run.corrupt_from(party) <= last) fresh.erase(party);
    }
    const PartySet stale =
        counted_votes(BlockTree(run), slot, run.sent()).signers().to_set() - fresh - run.corrupt();
    if (fresh.size() > run.corrupt().size() + stale.size()) return "";
    return fmt::format(
        "{} assumes that a slot's correct voters outnumber the corrupt parties and the sleepers "
        "whose votes still count, but slot {} had {} against {} and {}.",
        run.protocol().name, slot - 1, fresh.size(), run.corrupt().size(), stale.size());
  }

  /// The proofs draw leaders at random, so that a correct one comes soon. Here they take turns.
  std::string check_leaders(const Observation& run) const {
    if (run.round() % slot_length != 0) return "";
    const int last = run.round() / slot_length;
    // Without corrupt parties, only liveness is at stake.
    const int window = run.corrupt().empty() ? leader_wait_ : std::max(kappa_, 1);
    const int first = last - window + 1;
    if (first < 0) return "";
    for (int slot = last; slot >= first; --slot) {
      const PartyId leader = run.leader_of(slot);
      const Round start = slot * slot_length;
      if (run.awake(start).contains(leader) && run.awake(std::max(start - 1, 0)).contains(leader)) {
        return "";
      }
    }
    return fmt::format(
        "{} assumes a correct leader's proposal in any {} slots running, but the leaders of slots "
        "{} to {} were all corrupt, asleep or still joining.",
        run.protocol().name, window, first, last);
  }

  int eta_;
  int kappa_;
  bool merges_views_;
  int leader_wait_;
  Kind proposal_;
  Kind vote_;
};

class LmdGhost : public RlmdGhost {
 public:
  explicit LmdGhost(Setup& setup) : RlmdGhost(setup, limits::chain_rounds) {}
};

const ProtocolOption ghost_kappa{"kappa", "10",
                                 "How many slots old a block must be to be confirmed"};
const ProtocolOption ghost_view_merge{"view_merge", "true",
                                      "If false, a voter acts on all that it knows: unsafe"};

const RegisterProtocol<RlmdGhost> rlmd_ghost_registration({
    .name = "rlmd-ghost",
    .summary = "GHOST on each party's latest vote of the last eta slots",
    .problem = Problem::log,
    .latency = 32,
    .provenance = "D'Amato, Zanolini: Recent Latest Message Driven GHOST (arXiv 2302.11326). "
                  "Rules and claims confirmed in quotations of the paper; leaders in turn, the "
                  "order of ties and the bound on liveness are derived",
    .corruption = CorruptionModel::kept_keys,
    .halts = false,
    .options = {ghost_kappa, {"eta", "3", "For how many slots a vote counts"}, ghost_view_merge},
    .relays = true,
});

const RegisterProtocol<LmdGhost> lmd_ghost_registration({
    .name = "lmd-ghost",
    .summary = "GHOST on each party's latest vote, however old",
    .problem = Problem::log,
    .latency = 32,
    .provenance = "rlmd-ghost with votes that never expire, confirmed in quotations of arXiv "
                  "2302.11326. It has view merge, and not Ethereum's committees or proposer boost",
    .corruption = CorruptionModel::kept_keys,
    .halts = false,
    .options = {ghost_kappa, ghost_view_merge},
    .relays = true,
});

}  // namespace
}  // namespace sleepysim::chains
