// An adversary that forks and votes at random, and shows each message to a random few, early or
// late. Finding no violation is evidence, not proof; the controls show that it can find one.
#include <set>

#include "adversaries/chain_attacks/target.hpp"
#include "sim/engine/lockstep.hpp"
#include "tests/chains/chain_runs.hpp"

namespace sleepysim::testing {
namespace {

using chain_attacks::SlotKind;

class RandomForks : public Adversary {
 public:
  explicit RandomForks(std::uint64_t seed) : random_(seed) {}

  void act(Move& move) override {
    const SlotKind proposals = SlotKind::proposals(move);
    const SlotKind votes = SlotKind::votes(move);
    for (const PartyId party : move.correct()) note(preferred(move, party));
    const int slot = std::max(proposals.current_slot() - random_.below(2), 0);
    for (const PartyId party : proposals.corrupt_signers(slot)) {
      const Block block = make_block(move, party, recent_block().up_to_slot(slot - 1), slot);
      note(block);
      move.send(proposals.sign(move, {party}, block, slot), random_half(move));
    }
    for (const PartyId party : votes.corrupt_signers(slot)) {
      // One party in three equivocates. RLMD-GHOST goes on counting the others.
      if (party % 3 != 0 && !voted_.emplace(party, slot).second) continue;
      const Messages vote = votes.sign(move, {party}, recent_block().up_to_slot(slot), slot);
      move.send(vote, random_half(move));
    }
  }

 private:
  void note(Block block) {
    if (std::ranges::find(blocks_, block) == blocks_.end()) blocks_.push_back(block);
  }
  Block recent_block() {
    const auto count = static_cast<int>(blocks_.size());
    return blocks_[count - 1 - random_.below(std::min(count, 6))];
  }
  PartySet random_half(const Move& move) {
    PartySet half;
    for (const PartyId party : move.correct()) {
      if (random_.chance(0.5)) half.insert(party);
    }
    return half;
  }

  Random random_;
  std::vector<Block> blocks_;
  std::set<std::pair<PartyId, int>> voted_;
};

/// Of 10 runs, those with a fork in the log or a reorg.
int runs_broken(const char* protocol, const char* corrupt = "[0, 2, 4, 7]") {
  Plan plan = prepare_scenario(scenario_from(chain_scenario(
                                   "protocol: {}, parties: 9, slots: 70, adversary: <corrupt: {}>",
                                   protocol, corrupt)))
                  .plan;
  int broken = 0;
  for (plan.seed = 0; plan.seed < 10; ++plan.seed) {
    plan.make_adversary = [seed = plan.seed] { return std::make_shared<RandomForks>(seed); };
    const Record record = run_lockstep(plan);
    EXPECT_FALSE(record.fault);
    EXPECT_GT(record.chain->confirmed, 10) << protocol;
    if (record.chain->conflict || !record.chain->reorgs.empty()) ++broken;
  }
  return broken;
}

TEST(RandomForks, BreakNoChainThatHasACorrectMajority) {
  for (const char* protocol :
       {"goldfish, options: <kappa: 20>", "goldfish, options: <kappa: 20, fast: true>",
        "goldfish, options: <kappa: 30, propose_chance: 0.3>", "rlmd-ghost, options: <eta: 1>",
        "rlmd-ghost", "lmd-ghost", "tob-svd"}) {
    EXPECT_EQ(runs_broken(protocol), 0) << protocol;
  }
}

TEST(RandomForks, BreakThemWithoutViewMergeOrWithoutAMajority) {
  EXPECT_GT(runs_broken("goldfish, options: <kappa: 30, propose_chance: 0.3, view_merge: false>"),
            0);
  EXPECT_GT(runs_broken("lmd-ghost, options: <view_merge: false>"), 0);
  EXPECT_GT(runs_broken("tob-svd", "0-5"), 0);
}

}  // namespace
}  // namespace sleepysim::testing
