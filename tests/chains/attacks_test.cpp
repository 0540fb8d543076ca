// Each known attack succeeds where it should, and fails where it should.
#include <cmath>
#include <filesystem>

#include "tests/chains/chain_runs.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

TEST(Attacks, EveryScenarioMeetsItsExpectation) {
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator("scenarios/chains")) {
    const Outcome outcome = outcome_of(read_file(file.path()));
    EXPECT_TRUE(outcome.scenario.expect) << file.path();
    EXPECT_THAT(unmet_expectations(outcome), ::testing::IsEmpty()) << file.path();
    ++count;
  }
  EXPECT_GE(count, 10);
}

TEST(Attacks, AreRefusedWhereTheyHaveNoTarget) {
  const auto refusal = [](const char* protocol, const char* strategy) {
    return refusal_of(
        chain_scenario("protocol: {}, adversary: <corrupt: 3, strategy: {}>", protocol, strategy));
  };
  for (const char* strategy :
       {"private-chain", "ex-ante-reorg", "stale-votes", "asynchronous-slot"}) {
    for (const char* protocol : {"ba1", "bb2, slots: 5", "simplex, slots: 5"}) {
      EXPECT_THAT(refusal(protocol, strategy), AllOf(HasSubstr(strategy), HasSubstr("goldfish")));
    }
  }
  EXPECT_THAT(refusal("bb2", "adaptive-stale-votes"), HasSubstr("goldfish"));
  EXPECT_THAT(refusal("longest-chain", "stale-votes"), HasSubstr("longest-chain has none"));
  EXPECT_THAT(refusal("goldfish", "asynchronous-slot"), HasSubstr("network.asynchronous"));
}

Outcome stale_votes(const std::string& protocol, int after, int parties = 7, int corrupt = 2) {
  return run_chain(
      "protocol: {}, parties: {}, slots: {}, "
      "adversary: <corrupt: <count: {}>, strategy: <kind: stale-votes, after: {}>>",
      protocol, parties, parties + after + 25, corrupt, after);
}

std::string rlmd_ghost(int eta) {
  return fmt::format("rlmd-ghost, options: <eta: {}>", eta);
}

TEST(StaleVotes, ReorgFromTwoSlotsOnForAsLongAsVotesCount) {
  for (int after = 1; after <= 8; ++after) {
    for (int eta = 1; eta <= 6; ++eta) {
      const Outcome outcome = stale_votes(rlmd_ghost(eta), after);
      EXPECT_EQ(has_reorg(outcome), 2 <= after && after <= eta) << after << " " << eta;
      EXPECT_FALSE(outcome.verdicts.boundedness.violated());
      EXPECT_EQ(misfits_of(outcome).empty(), eta == 1);
    }
    EXPECT_EQ(has_reorg(stale_votes("lmd-ghost", after)), after >= 2);
    EXPECT_FALSE(has_reorg(stale_votes("goldfish", after)));
    EXPECT_FALSE(has_reorg(stale_votes("tob-svd", after)));
  }
}

TEST(StaleVotes, TheWindowHoldsAfterMessagesAreFreedAndAtOtherSizes) {
  for (const auto& [parties, corrupt] : {std::pair{7, 1}, std::pair{30, 5}, std::pair{31, 9}}) {
    EXPECT_TRUE(has_reorg(stale_votes(rlmd_ghost(100), 100, parties, corrupt)));
    EXPECT_FALSE(has_reorg(stale_votes(rlmd_ghost(100), 101, parties, corrupt)));
  }
}

TEST(StaleVotes, ALateForkIsToldWithItsBlocksPartiesAndSlot) {
  const Outcome outcome = run_chain(
      "protocol: lmd-ghost, parties: 7, slots: 1000, "
      "adversary: <corrupt: 5-6, strategy: <kind: stale-votes, slot: 900, after: 50>>");
  EXPECT_THAT(verdict_named(outcome.verdicts, "safety").story,
              ContainsRegex("in slot 902: correct party . confirmed party 6's block of slot 902 in "
                            "round 2738, but .* confirmed party 6's block no. 2 of slot 902"));
}

TEST(StaleVotes, OneCorruptPartyAndLateCorruptionsSuffice) {
  const auto attack = [](const std::string& protocol, const char* victims, int after) {
    const Outcome outcome = run_chain(
        "protocol: {}, parties: 11, slots: 70, "
        "adversary: <corrupt: 10, strategy: <kind: adaptive-stale-votes, {}, after: {}>>",
        protocol, victims, after);
    EXPECT_FALSE(outcome.verdicts.boundedness.violated());
    EXPECT_GT(outcome.record.corrupt.size(), 1);
    return has_reorg(outcome);
  };
  EXPECT_TRUE(attack("lmd-ghost", "turncoats: 1", 40));
  EXPECT_FALSE(attack("goldfish", "turncoats: 1", 2));
  for (const int eta : {2, 5}) {
    EXPECT_TRUE(attack(rlmd_ghost(eta), "equivocators: 2", eta));
    EXPECT_FALSE(attack(rlmd_ghost(eta), "equivocators: 2", eta + 1));
  }
}

TEST(ExAnteReorg, NeedsViewMergeToBeOff) {
  for (const char* protocol : {"goldfish, options: <propose_chance: 0.1,", "rlmd-ghost, options: <",
                               "lmd-ghost, options: <"}) {
    for (const bool merges : {false, true}) {
      const Outcome outcome = run_chain(
          "protocol: {} view_merge: {}>, parties: 10, "
          "adversary: <corrupt: 3, strategy: ex-ante-reorg>",
          protocol, merges);
      EXPECT_EQ(has_reorg(outcome), !merges) << protocol;
      EXPECT_EQ(misfits_of(outcome), "");
    }
  }
}

TEST(AsynchronousSlot, BreaksVotesThatCountForOneSlotOnly) {
  const auto survives = [](const std::string& protocol) {
    const Outcome outcome = run_chain(
        "protocol: {}, parties: 10, slots: 50, network: <model: lockstep, asynchronous: true>, "
        "adversary: <corrupt: 8-9, strategy: asynchronous-slot>",
        protocol);
    EXPECT_TRUE(outcome.verdicts.synchrony.violated());
    return is_safe(outcome);
  };
  EXPECT_FALSE(survives("goldfish"));
  EXPECT_FALSE(survives(rlmd_ghost(1)));
  EXPECT_TRUE(survives(rlmd_ghost(3)));
  EXPECT_TRUE(survives("lmd-ghost"));
}

TEST(PrivateChain, DrawsLevelWithTheGamblersOdds) {
  constexpr int runs = 400;
  const double correct = 1 - std::pow(0.9, 7);
  const double corrupt = 1 - std::pow(0.9, 3);
  for (const int behind : {1, 2, 3}) {
    int wins = 0;
    for (int seed = 0; seed < runs; ++seed) {
      const Outcome outcome = run_chain(
          "protocol: longest-chain, parties: 10, slots: 80, seed: {}, "
          "options: <block_chance: 0.1, kappa: {}>, "
          "adversary: <corrupt: 7-9, strategy: <kind: private-chain, behind: {}, give_up: 1000>>",
          seed, behind - 1, behind);
      // The first attempt forks from genesis, and is never given up.
      const BlockData& first = outcome.record.chain->tips[0]->ancestor(1);
      if (!is_safe(outcome) && !first.by_correct) ++wins;
    }
    const double odds = std::pow(corrupt * (1 - correct) / (correct * (1 - corrupt)), behind);
    EXPECT_NEAR(wins, runs * odds, 3 * std::sqrt(runs * odds * (1 - odds))) << behind;
  }
}

/// Whether that many of 100 parties undo a block that is 200 deep.
bool private_chain_wins(int corrupt, double chance, int delay, int slots) {
  return !is_safe(run_chain(
      "protocol: longest-chain, parties: 100, slots: {}, options: <block_chance: {}, kappa: 200>, "
      "network: <model: lockstep, asynchronous: true>, adversary: <corrupt: <count: {}>, "
      "delays: [<delay: {}>], strategy: <kind: private-chain, give_up: 40>>",
      slots, chance, corrupt, delay));
}

TEST(PrivateChain, TheThresholdIsAHalfAtAnyRateWhenASlotIsARound) {
  for (const double chance : {0.004, 0.04}) {
    EXPECT_FALSE(private_chain_wins(41, chance, 1, 5000)) << chance;
    EXPECT_TRUE(private_chain_wins(53, chance, 1, 5000)) << chance;
  }
}

// One block for each delay: Dembo et al.'s threshold is then 0.382.
TEST(PrivateChain, TheThresholdFallsWhenBlocksTakeTenSlots) {
  EXPECT_FALSE(private_chain_wins(31, 0.001, 10, 20'000));
  EXPECT_TRUE(private_chain_wins(43, 0.001, 10, 20'000));
}

TEST(Attacks, NoneBreaksAChainWithinItsAssumptions) {
  for (const char* protocol : {"goldfish", "goldfish, options: <fast: true>", "rlmd-ghost",
                               "lmd-ghost", "tob-svd", "longest-chain, options: <kappa: 25>"}) {
    for (const char* strategy :
         {"silent", "selective", "random", "equivocate", "crash", "private-chain"}) {
      for (int seed = 0; seed < 3; ++seed) {
        const Outcome outcome = run_chain(
            "protocol: {}, parties: 13, slots: 120, seed: {}, inputs: random, adversary: <corrupt: "
            "[2, 7, 8], strategy: {}, participation: <kind: stable, online: 200, offline: 8>>",
            protocol, seed, strategy);
        EXPECT_EQ(failure_of(outcome), "") << protocol << " " << strategy << " " << seed;
      }
    }
  }
}

}  // namespace
}  // namespace sleepysim::testing
