// Growth and latency of the round chains, against their authors' runs and against arithmetic.
#include <cmath>

#include "tests/chains/chain_runs.hpp"

namespace sleepysim::testing {
namespace {

double chance_of_any(int parties, double chance) {
  return 1 - std::pow(1 - chance, parties);
}

double binomial_deviation(int trials, double chance) {
  return std::sqrt(trials * chance * (1 - chance));
}

// The settings of the runs in tse-group/goldfish-experiments.
TEST(Goldfish, GrowsByTheBinomialLaw) {
  constexpr int slots = 300;
  for (const double chance : {0.0002, 0.001, 0.002, 0.005}) {
    const Outcome outcome = run_chain(
        "protocol: goldfish, parties: 1000, slots: {}, "
        "options: <propose_chance: {}, vote_chance: 0.1>",
        slots + 10, chance);
    const double filled = chance_of_any(1000, chance);
    EXPECT_NEAR(outcome.record.chain->confirmed, slots * filled,
                3.5 * binomial_deviation(slots, filled));
    EXPECT_EQ(failure_of(outcome) + misfits_of(outcome), "");
  }
}

TEST(Goldfish, ConfirmsFastWith76Of100AndNeverWith75) {
  const auto with_awake = [](int awake) {
    return run_chain(
        "protocol: goldfish, parties: 100, slots: 40, options: <fast: true>, "
        "adversary: <awake: 0-{}>",
        awake - 1);
  };
  const Outcome fast = with_awake(76);
  EXPECT_EQ(fast.record.chain->confirmed, 40);
  EXPECT_EQ(latency_of_blocks(fast).p99, 2);
  const Outcome by_depth = with_awake(75);
  EXPECT_EQ(by_depth.record.chain->confirmed, 40 - 10);
  EXPECT_EQ(latency_of_blocks(by_depth).mean, 4 * 10 + 3);
}

TEST(Goldfish, ConfirmsFastByACommitteeToo) {
  const Outcome outcome = run_chain(
      "protocol: goldfish, parties: 1000, slots: 120, "
      "options: <propose_chance: 0.003, vote_chance: 0.1, fast: true>");
  EXPECT_EQ(latency_of_blocks(outcome).p50, 2);
  const double filled = chance_of_any(1000, 0.003);
  EXPECT_NEAR(outcome.record.chain->confirmed, 120 * filled, 3.5 * binomial_deviation(120, filled));
}

TEST(Ghost, ConfirmsAllButKappaSlotsAfterThreeKappaAndTwoRounds) {
  for (const char* protocol : {"goldfish", "rlmd-ghost", "lmd-ghost"}) {
    for (const int kappa : {0, 1, 10}) {
      const Outcome outcome =
          run_chain("protocol: {}, parties: 7, slots: 50, options: <kappa: {}>", protocol, kappa);
      EXPECT_EQ(outcome.record.chain->confirmed, 50 - kappa) << protocol;
      EXPECT_EQ(latency_of_blocks(outcome).mean, 3 * kappa + 2) << protocol;
      EXPECT_EQ(outcome.record.instance->claimed_latency(), 3 * kappa + 2) << protocol;
    }
  }
}

TEST(Ghost, AWakingPartySendsNothingUntilItHasMerged) {
  for (const char* protocol : {"goldfish", "rlmd-ghost"}) {
    const Outcome outcome = outcome_of(
        chain_scenario("protocol: {}, parties: 5, slots: 4, adversary: <awake: <5: 0-3>>",
                       protocol),
        {.keep_history = true});
    std::vector<Round> rounds;
    for (const Dispatch& dispatch : outcome.record.dispatches) {
      const bool is_vote = dispatch.round % 3 == 1;
      if (is_vote && dispatch.messages.signers().contains(4)) rounds.push_back(dispatch.round);
    }
    EXPECT_THAT(rounds, ::testing::ElementsAre(1, 4, 10)) << protocol;
  }
}

TEST(TobSvd, DecidesInRoundsSixTenFourteen) {
  const Outcome outcome = run_chain("protocol: tob-svd, parties: 7, slots: 30");
  const std::vector<Confirmation>& log = outcome.record.chain->log;
  ASSERT_EQ(log.size(), 29);
  for (int view = 0; view < 29; ++view) EXPECT_EQ(log[view].by_all, 4 * view + 6);
  EXPECT_EQ(latency_of_blocks(outcome).mean, 6);
}

TEST(TobSvd, ATransactionWaitsHalfAViewLonger) {
  const Outcome outcome =
      run_chain("protocol: tob-svd, parties: 7, slots: 50, load: <rate: 100/round>");
  EXPECT_NEAR(statistics_of_chain(outcome.record).transaction_latency.value_or(Waits{}).mean, 8,
              0.01);
}

// tse-group/ebb-and-flow's run ended with 199 blocks, and 61.7 correct parties awake on average.
TEST(LongestChain, GrowsAsInThePublishedRun) {
  constexpr int runs = 10;
  double sum = 0;
  for (int seed = 0; seed < runs; ++seed) {
    sum += run_chain(
               "protocol: longest-chain, parties: 100, slots: 3600, seed: {}, "
               "options: <block_chance: 0.001, kappa: 20>, adversary: <corrupt: <count: 25>, "
               "participation: <kind: sessions, online: 617, offline: 133>>",
               seed)
               .record.chain->confirmed;
  }
  EXPECT_NEAR(sum / runs, 196, 3 * 14 / std::sqrt(runs));
}

TEST(LongestChain, GrowsSlowerWhenBlocksTakeSeveralSlots) {
  constexpr int slots = 6000;
  const double filled = chance_of_any(100, 0.002);
  for (const int delay : {1, 5}) {
    const Outcome outcome = run_chain(
        "protocol: longest-chain, parties: 100, slots: {}, options: <block_chance: 0.002, kappa: "
        "0>, network: <model: lockstep, asynchronous: true>, adversary: <delays: [<delay: {}>]>",
        slots, delay);
    const double expected = slots * filled / (1 + (delay - 1) * filled);
    EXPECT_NEAR(outcome.record.chain->confirmed, expected, 0.08 * expected);
  }
}

TEST(Chains, DefaultsSuitAnyNumberOfParties) {
  for (const char* protocol : round_chains) {
    for (const int parties : {1, 2, 4, 30, 300}) {
      const Outcome outcome = run_chain("protocol: {}, parties: {}", protocol, parties);
      EXPECT_EQ(failure_of(outcome) + misfits_of(outcome), "") << protocol << parties;
      EXPECT_GE(outcome.record.chain->confirmed, 15) << protocol << parties;
      EXPECT_FALSE(has_reorg(outcome)) << protocol << parties;
    }
  }
}

}  // namespace
}  // namespace sleepysim::testing
