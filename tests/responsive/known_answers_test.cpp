// The times and message counts that follow from each protocol's rules.
#include <algorithm>
#include <tuple>

#include "sim/model/store.hpp"
#include "tests/responsive/responsive_runs.hpp"

namespace sleepysim::testing {
namespace {

/// Every message takes 1 tick, and Delta is 100.
Outcome run_with_short_delays(const std::string& protocol, int parties,
                              const std::string& more = "") {
  return run_yaml(fmt::format(
      "protocol: {}\nparties: {}\nnetwork: {{model: bounded, delta: 100, delays: min}}\n{}",
      protocol, parties, more));
}

TEST(EqualDelays, DecisionsTakeThreeThreeTwoAndSevenOfThem) {
  for (const auto& [protocol, delays] : {std::pair{"bracha", 3},
                                         {"simplex", 3},
                                         {"minimmit", 2},
                                         {"hotstuff", 7},
                                         {"hotstuff-chained", 7},
                                         {"control-hotstuff", 5},
                                         {"control-fast-hotstuff", 5}}) {
    for (const int parties : {6, 7, 31}) {
      const Outcome quick = run_with_short_delays(
          protocol, parties,
          "leader: 2\ninputs: {5: 2, 6: [0-1, 3-" + std::to_string(parties - 1) + "]}");
      EXPECT_EQ(last_decision(quick), delays) << protocol;
      EXPECT_EQ(quick.record.parties[0].decision.value_or(Decision{}).value, Value(5)) << protocol;
      const Outcome tight = run_yaml(fmt::format("protocol: {}\nparties: {}", protocol, parties));
      EXPECT_EQ(last_decision(tight), delays) << protocol;
      EXPECT_EQ(failure_of(tight), "") << protocol;
    }
  }
}

TEST(EqualDelays, TheSmallestSystemsDecideToo) {
  for (const char* protocol : protocols_with_views) {
    for (const int parties : {1, 2, 3}) {
      for (const char* more : {"", "slots: 30", "options: {forward: false}"}) {
        EXPECT_EQ(failure_of(run_with_short_delays(protocol, parties, more)), "")
            << protocol << parties << more;
      }
    }
  }
}

TEST(EqualDelays, BlocksFollowEachOtherAfterTwoTwoEightAndTwo) {
  for (const auto& [protocol, gap, latency, confirmed] : {std::tuple{"simplex", 2, 3, 40},
                                                          {"minimmit", 2, 2, 40},
                                                          {"hotstuff", 8, 7, 40},
                                                          {"hotstuff-chained", 2, 7, 38}}) {
    const Outcome outcome = run_with_short_delays(protocol, 11, "slots: 40");
    const ChainRecord& chain = *outcome.record.chain;
    ASSERT_EQ(chain.confirmed, confirmed) << protocol;
    EXPECT_TRUE(chain.reorgs.empty()) << protocol;
    for (int view = 0; view < 37; ++view) {
      EXPECT_EQ(chain.log[view].block->made, view * gap) << protocol;
      EXPECT_EQ(chain.log[view].by_all, view * gap + latency) << protocol;
    }
  }
}

TEST(SilentLeader, CostsOneTimeoutAndOneDelay) {
  for (const auto& [protocol, timeout, latency] : {std::tuple{"simplex", 300, 3},
                                                   {"minimmit", 200, 2},
                                                   {"hotstuff", 1000, 7},
                                                   {"hotstuff-chained", 600, 7}}) {
    EXPECT_EQ(last_decision(run_with_short_delays(protocol, 11, "adversary: {corrupt: 0}")),
              timeout + 1 + latency)
        << protocol;
    EXPECT_EQ(last_decision(run_with_short_delays(protocol, 11, "adversary: {corrupt: 0-1}")),
              2 * (timeout + 1) + latency)
        << protocol;
  }
  const Outcome bracha = run_with_short_delays("bracha", 4, "adversary: {corrupt: 0}");
  EXPECT_EQ(bracha.verdicts.deciders, 0);
  EXPECT_EQ(status_of(bracha, "totality"), "holds");
}

TEST(MessageCounts, AreThoseOfTheRules) {
  for (const unsigned n : {7U, 20U}) {
    const auto sent = [n](const char* protocol, const char* more) {
      return traffic_of(run_with_short_delays(protocol, static_cast<int>(n), more).record)
          .deliveries;
    };
    EXPECT_EQ(sent("bracha", ""), n + 2 * n * n);
    const char* one_view = "slots: 1\noptions: {forward: false}";
    EXPECT_EQ(sent("simplex", one_view), n + 2 * n * n);
    EXPECT_EQ(sent("minimmit", one_view), n + n * n);
    EXPECT_EQ(sent("hotstuff", "options: {forward: false}"), 7 * n);
  }
}

TEST(MessageCounts, AGoodViewOfHotStuffIsLinearEvenWithForwarding) {
  for (const auto& [protocol, per_view] :
       {std::pair{"hotstuff", 10 * 20 - 1}, {"hotstuff-chained", 2 * 20 + 1}}) {
    const auto sent = [name = protocol](const char* slots) {
      const Record record = run_with_short_delays(name, 20, slots).record;
      return static_cast<int>(traffic_of(record).deliveries);
    };
    EXPECT_EQ(sent("slots: 11") - sent("slots: 10"), per_view) << protocol;
  }
}

TEST(Quorums, AreSettable) {
  const std::string three_silent = "adversary: {corrupt: 7-9}\nmax_rounds: 30\n";
  for (const char* protocol : {"bracha", "simplex", "hotstuff", "hotstuff-chained"}) {
    const auto deciders = [&](const char* quorum) {
      return run_with_short_delays(protocol, 10, three_silent + "options: {quorum: " + quorum + "}")
          .verdicts.deciders;
    };
    EXPECT_EQ(deciders("70%"), 7) << protocol;
    EXPECT_EQ(deciders("2f+2"), 0) << protocol;
  }
  EXPECT_EQ(run_with_short_delays("minimmit", 10, three_silent).verdicts.deciders, 0);
  EXPECT_EQ(run_with_short_delays("minimmit", 10, three_silent + "options: {finalize_quorum: 7}")
                .verdicts.deciders,
            7);
}

TEST(Minimmit, APartyThatMissedTheProposalVotesOnItsNotarization) {
  // All five correct votes are needed, and party 4 has the others' before the proposal.
  const Outcome outcome = run_with_short_delays(
      "minimmit", 6, "adversary: {corrupt: 5, delays: [{kind: propose, to: 4, delay: 100}]}");
  EXPECT_EQ(last_decision(outcome), 3);
}

TEST(Minimmit, VotersLeaveAViewWhoseVotesAreSplit) {
  // Each has voted, so no timer helps, and no block has the 3 votes that notarize.
  const Outcome outcome = run_with_short_delays("minimmit", 6, R"(adversary:
  corrupt: 0
  send:
    - {round: 0, from: 0, to: 1-2, kind: propose, value: 7}
    - {round: 0, from: 0, to: 3-4, kind: propose, value: 8}
    - {round: 0, from: 0, to: 5, kind: propose, value: 9})");
  EXPECT_EQ(last_decision(outcome), 5);
}

TEST(Simplex, AFinalizationMovesOnAPartyThatMissedTheNotarization) {
  const Outcome outcome = run_yaml(R"(protocol: simplex
parties: 4
slots: 8
options: {forward: false}
network: {model: lockstep, gst: 100}
adversary: {delays: [{kind: vote, to: 1, delay: max}]})");
  // Party 1 leads view 1, and can do so only on the finalization of view 0.
  EXPECT_EQ(outcome.record.chain->log.at(1).block->slot, 1);
  EXPECT_EQ(outcome.record.chain->log.at(1).block->made, 3);
}

TEST(Sleepers, DecideOnWaking) {
  for (const char* protocol : {"bracha", "simplex", "minimmit", "hotstuff", "hotstuff-chained"}) {
    const Outcome outcome = run_yaml(
        fmt::format("protocol: {}\nparties: 6\nadversary: {{awake: {{0-49: 0-4}}}}", protocol));
    EXPECT_EQ(last_decision(outcome), 50) << protocol;
  }
}

TEST(Sleepers, CatchUpWithAChainWhoseMessagesWereFreed) {
  for (const char* protocol : protocols_with_views) {
    const Outcome outcome = run_yaml(fmt::format(
        "protocol: {}\nparties: 6\nslots: 400\nadversary: {{awake: {{5-499: 0-4}}}}", protocol));
    const ChainRecord& chain = *outcome.record.chain;
    EXPECT_EQ(failure_of(outcome), "") << protocol;
    EXPECT_GE(chain.tips[5]->slot, 396) << protocol;
    EXPECT_TRUE(std::ranges::any_of(chain.log, [](const Confirmation& each) {
      return each.block->proposer == 5;
    })) << protocol;
  }
}

TEST(LongChains, KeepFewMessages) {
  for (const char* protocol : protocols_with_views) {
    for (const char* adversary : {"{}", "{corrupt: 0, strategy: equivocate}"}) {
      const Outcome outcome = run_yaml(
          fmt::format("protocol: {}\nparties: 6\nslots: 3000\nadversary: {}", protocol, adversary));
      EXPECT_GT(outcome.record.chain->confirmed, 1500) << protocol << adversary;
      EXPECT_LT(outcome.record.store->size(), 2500U) << protocol << adversary;
    }
  }
}

}  // namespace
}  // namespace sleepysim::testing
