// A corrupt leader shows one block to most parties and a rival to the rest, who vote for it and are
// put to sleep. Some slots later the corrupt parties vote for the rival too. It wins if the
// sleepers' votes still count.
#include <algorithm>
#include <optional>
#include <vector>

#include "adversaries/chain_attacks/target.hpp"

namespace sleepysim::chain_attacks {
namespace {

/// The `count` highest ids, or all if there are fewer.
PartySet last_parties(const PartySet& parties, int count) {
  const std::vector<PartyId> ids = parties.ids();
  PartySet last;
  for (auto id = ids.rbegin(); id != ids.rend() && count-- > 0; ++id) last.insert(*id);
  return last;
}

class StaleVotes : public Adversary {
 public:
  explicit StaleVotes(StrategySettings& settings)
      : earliest_(static_cast<int>(settings.integer("slot", 0, 0, 1'000'000))),
        after_(static_cast<int>(settings.integer("after", 2, 1, 1'000'000))) {}

  void plan(Roster& roster) override {
    const SlotKind votes = SlotKind::votes(roster);
    if (split_ && roster.round() > votes.round_in(split_->rival.slot())) {
      roster.set_awake(roster.planned() - split_->sleepers);
    }
  }

  void act(Move& move) override {
    const SlotKind proposals = SlotKind::proposals(move);
    const SlotKind votes = SlotKind::votes(move);
    const int slot = proposals.current_slot();
    if (!split_ && proposals.is_due() && slot >= earliest_) split_ = try_to_split(move, proposals);
    if (!split_) return;

    const bool is_last_slot = slot == split_->rival.slot() + after_ - 1;
    if (is_last_slot && proposals.is_due()) corrupt_voters(move, turncoats_);
    if (!votes.is_due()) return;
    if (is_last_slot) {
      corrupt_voters(move, equivocators_);
      vote_for(move, votes, split_->rival);
    } else if (slot == split_->rival.slot() && split_->needs_help) {
      vote_for(move, votes, split_->favourite);
    }
  }

 protected:
  /// How many of the favourite's voters are corrupted before their last vote, and just after it.
  void set_victims(int turncoats, int equivocators) {
    turncoats_ = turncoats;
    equivocators_ = equivocators;
  }

 private:
  struct Split {
    Block favourite;
    Block rival;
    PartySet sleepers;
    /// Without corrupt votes, the favourite would not lead in the next slot.
    bool needs_help;
  };

  /// A corrupt party whose proposal of this slot the voters would take.
  static std::optional<PartyId> corrupt_leader(Move& move, const SlotKind& proposals) {
    const int slot = proposals.current_slot();
    const std::optional<Message> best = proposals.sent_in(slot).best_ticket();
    for (const PartyId party : proposals.corrupt_signers(slot)) {
      // Any message shows its signer's ticket, and this one is never sent.
      if (!best || move.sign(party, proposals.naming({}, slot)).ticket() < best->ticket()) {
        return party;
      }
    }
    return std::nullopt;
  }

  std::optional<Split> try_to_split(Move& move, const SlotKind& proposals) const {
    const int slot = proposals.current_slot();
    const PartySet& awake = move.awake(move.round());
    PartySet may_sleep = awake;
    if (proposals.spec().signer == Signer::rotating_leader) {
      // The block that is to be undone must come first.
      if (!awake.contains(move.leader_of(slot + 1))) return std::nullopt;
      may_sleep.erase(move.leader_of(slot + 1));
    }
    const std::optional<PartyId> leader = corrupt_leader(move, proposals);
    if (!leader) return std::nullopt;

    // The fewest that give the rival more votes in the end.
    const int lead = awake.size() - move.corrupt().size() - 2 * turncoats_ - equivocators_;
    const PartySet sleepers = last_parties(may_sleep, std::max(lead, 0) / 2 + 1);
    const Block parent = highest_preferred(move);
    const Block favourite = make_block(move, *leader, parent, slot, 0);
    const Block rival = make_block(move, *leader, parent, slot, 1);
    move.send(proposals.sign(move, {*leader}, favourite, slot), move.correct() - sleepers);
    move.send(proposals.sign(move, {*leader}, rival, slot), sleepers);
    return Split{favourite, rival, sleepers, awake.size() <= 2 * sleepers.size()};
  }

  static void corrupt_voters(Move& move, int count) {
    const PartySet victims = last_parties(move.awake(move.round()) & move.correct(), count);
    if (!victims.empty() && move.within_bound(victims)) move.corrupt(victims);
  }

  static void vote_for(Move& move, const SlotKind& votes, Block block) {
    const int slot = votes.current_slot();
    move.send(votes.sign(move, votes.corrupt_signers(slot), block, slot),
              PartySet::all(move.parties()));
  }

  int earliest_;
  int after_;
  int turncoats_ = 0;
  int equivocators_ = 0;
  std::optional<Split> split_;
};

/// Theorems 4 and 9 of RLMD-GHOST's paper, which start with a single corrupt party.
class AdaptiveStaleVotes : public StaleVotes {
 public:
  explicit AdaptiveStaleVotes(StrategySettings& settings) : StaleVotes(settings) {
    const auto turncoats = static_cast<int>(settings.integer("turncoats", 0, 0, 100'000));
    const int by_default = turncoats > 0 ? 0 : 2;
    set_victims(turncoats,
                static_cast<int>(settings.integer("equivocators", by_default, 0, 100'000)));
  }
};

const RegisterStrategy<StaleVotes> stale_votes_registration({
    .name = "stale-votes",
    .summary = "Has some parties vote for a rival block and sleep, and later adds to their votes",
    .needs_chain = true,
});

const RegisterStrategy<AdaptiveStaleVotes> adaptive_stale_votes_registration({
    .name = "adaptive-stale-votes",
    .summary = "The same from one corrupt party, by corrupting others at the last moment",
    .adaptive = true,
    .needs_chain = true,
});

}  // namespace
}  // namespace sleepysim::chain_attacks
