// Each chain's own checkers, its claim of liveness, and the freeing of its history.
#include "sim/model/store.hpp"
#include "tests/chains/chain_runs.hpp"

namespace sleepysim::testing {
namespace {

TEST(Assumptions, GoldfishCountsOnlyPartiesThatHaveJoined) {
  const auto with = [](const char* awake) {
    return run_chain(
        "protocol: goldfish, parties: 8, slots: 9, adversary: <corrupt: 6-7, awake: {}>", awake);
  };
  EXPECT_EQ(misfits_of(with("<0-13: 0-2, 14-: 3-5>")), "");
  const Outcome late = with("<0-14: 0-2, 15-: 1-5>");
  EXPECT_FALSE(late.verdicts.boundedness.violated());
  EXPECT_THAT(misfits_of(late), HasSubstr("slot 5 had 2 correct and 2 corrupt"));
}

TEST(Assumptions, GoldfishNoticesAnUnluckyCommittee) {
  EXPECT_THAT(misfits_of(run_chain("protocol: goldfish, parties: 30, options: <vote_chance: 0.1>, "
                                   "adversary: <corrupt: 30%>")),
              HasSubstr("most of each slot's voters"));
}

TEST(Assumptions, RlmdGhostCountsSleepersWhoseVotesLast) {
  const auto with = [](const char* protocol, const char* awake) {
    return misfits_of(
        run_chain("protocol: {}, parties: 9, slots: 60, adversary: <corrupt: 8, awake: {}>",
                  protocol, awake));
  };
  EXPECT_THAT(with("rlmd-ghost", "<9-: 0-3>"), HasSubstr("slot 3 had 4 against 1 and 4"));
  EXPECT_EQ(with("rlmd-ghost, options: <eta: 1>", "<9-: 0-3>"), "");
  // Leaving by twos gives the votes time to expire, unless they never do.
  EXPECT_EQ(with("rlmd-ghost", "<9-149: 0-5, 150-: 0-3>"), "");
  EXPECT_THAT(with("lmd-ghost", "<9-149: 0-5, 150-: 0-3>"),
              HasSubstr("slot 50 had 4 against 1 and 4"));
}

TEST(Assumptions, RlmdGhostNeedsACorrectLeaderInEveryKappaSlots) {
  const auto with = [](const char* corrupt) {
    return misfits_of(run_chain("protocol: rlmd-ghost, adversary: <corrupt: {}>", corrupt));
  };
  EXPECT_EQ(with("11-19"), "");
  EXPECT_THAT(with("10-19"), HasSubstr("leaders of slots 10 to 19 were all corrupt"));
}

TEST(Assumptions, LongestChainNeedsAnAwakeMajority) {
  EXPECT_THAT(misfits_of(run_chain("protocol: longest-chain, parties: 9, "
                                   "adversary: <corrupt: 6-8, awake: <40: 0-2>>")),
              HasSubstr("slot 40 had 3 correct and 3 corrupt"));
}

TEST(Assumptions, TobSvdNeedsStableParticipation) {
  const Outcome outcome = run_chain(
      "protocol: tob-svd, parties: 7, slots: 8, adversary: <corrupt: 6, awake: <11: 0-2, 13: "
      "3-5>>");
  EXPECT_FALSE(outcome.verdicts.boundedness.violated());
  EXPECT_THAT(misfits_of(outcome), HasSubstr("awake through rounds 11 to 13"));
}

TEST(Liveness, BadLuckIsNoFailure) {
  for (const char* protocol : {"goldfish, options: <propose_chance: 0.002, kappa: 1>",
                               "longest-chain, options: <block_chance: 0.002, kappa: 3>",
                               "rlmd-ghost, options: <kappa: 1>"}) {
    const Outcome outcome = run_chain(
        "protocol: {}, parties: 10, slots: 12000, adversary: <participation: <kind: iid, awake: "
        "80%>>",
        protocol);
    EXPECT_EQ(verdict_named(outcome.verdicts, "liveness").status, Status::holds) << protocol;
  }
}

TEST(Liveness, AChainThatStopsIsCaught) {
  // Under `handover` nobody stays long enough to join. TOB-SVD never gets over a view without
  // votes.
  for (const auto& [protocol, sleep] :
       {std::pair{"goldfish", "participation: handover, awake: <500-: all>"},
        std::pair{"rlmd-ghost", "participation: handover, awake: <500-: all>"},
        std::pair{"tob-svd", "awake: <11: 0-2, 13: 3-5>"},
        std::pair{"longest-chain, options: <block_chance: 1>", "awake: <10-150: []>"}}) {
    const Outcome outcome =
        run_chain("protocol: {}, parties: 6, slots: 200, adversary: <{}>", protocol, sleep);
    EXPECT_THAT(verdict_named(outcome.verdicts, "liveness").story, HasSubstr("had not confirmed"))
        << protocol;
    EXPECT_NE(misfits_of(outcome), "") << protocol;
  }
}

std::string course_of(const Outcome& outcome) {
  const ChainRecord& chain = *outcome.record.chain;
  std::string course = failure_of(outcome) + misfits_of(outcome);
  for (const Confirmation& each : chain.log) {
    course += fmt::format("{} {} {}\n", each.block->text(), each.time, each.by_all);
  }
  const Traffic traffic = traffic_of(outcome.record);
  return course + fmt::format("{} {} {}", chain.reorgs.size(), traffic.deliveries, traffic.bytes);
}

TEST(History, KeepingItChangesNoResult) {
  std::vector<std::string> protocols(round_chains.begin(), round_chains.end());
  protocols.emplace_back("bb2");
  for (const std::string& protocol : protocols) {
    for (const char* strategy : {"random", "equivocate"}) {
      const std::string scenario = chain_scenario(
          "protocol: {}, parties: 12, slots: 150, inputs: random, adversary: <corrupt: 9-11, "
          "strategy: {}, participation: <kind: stable, online: 90, offline: 40>>",
          protocol, strategy);
      const Outcome freed = outcome_of(scenario);
      EXPECT_GT(freed.record.chain->confirmed, 10) << protocol;
      EXPECT_EQ(course_of(freed),
                course_of(outcome_of(scenario, {.keep_reasons = true, .keep_history = true})))
          << protocol;
    }
  }
}

TEST(History, WhatIsKeptDoesNotGrowWithTheSlots) {
  for (const char* protocol : round_chains) {
    const Outcome outcome = run_chain(
        "protocol: {}, parties: 10, slots: 1200, inputs: random, adversary: <corrupt: 8-9, "
        "strategy: equivocate, awake: <100-: 0-6>>",
        protocol);
    EXPECT_LT(outcome.record.store->size(), 2000) << protocol;
  }
}

}  // namespace
}  // namespace sleepysim::testing
