// Whole runs by gossip and under link faults, with both kinds of protocol.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "reports/json/gossip_json.hpp"
#include "reports/terminal/gossip_summary.hpp"
#include "tests/network/deployments.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;

Outcome run_on_world(int parties, const std::string& network, const std::string& more) {
  return run_scenario(network_scenario(parties, "platform: world, " + network, more));
}

Time decision_time(const Outcome& outcome) {
  return outcome.verdicts.latency ? outcome.verdicts.latency->time : never;
}

TEST(GossipRun, BothKindsOfProtocolDecideInTimeAndAutoIsTheLeastDelta) {
  for (const char* protocol : {"protocol: bb2", "protocol: simplex"}) {
    const std::string network = "spread: {kind: gossip, degree: 4}, jitter: 10%, verify_time: 1ms";
    const Outcome least = run_on_world(30, network, protocol);
    EXPECT_NE(decision_time(least), never);
    EXPECT_FALSE(least.verdicts.synchrony.violated());
    const Json gossip = gossip_to_json(*least.record.gossip);
    EXPECT_EQ(gossip["copies"], gossip["messages"].get<int>() * (4 + 29 * 3));
    EXPECT_TRUE(gossip["cut_off"].is_null());
    const std::string less = ", delta: " + std::to_string(least.record.delta - 1) + "ns";
    EXPECT_TRUE(run_on_world(30, network + less, protocol).verdicts.synchrony.violated());
  }
}

TEST(GossipRun, ACutOffPartyBreaksSynchronyAndLeavesAutoAlone) {
  // Three corrupt parties break a ring in at least two places.
  for (const char* protocol : {"bb2", "bracha"}) {
    for (const char* skew : {"0ms", "1ms"}) {
      const Outcome outcome = run_on_world(
          16, std::string("spread: {kind: gossip, degree: 2}, clock_skew: ") + skew,
          std::string("protocol: ") + protocol + "\nadversary: {corrupt: 13-15}\nmax_rounds: 30");
      ASSERT_TRUE(outcome.record.gossip->cut_off);
      EXPECT_TRUE(outcome.verdicts.synchrony.violated());
      EXPECT_LT(outcome.record.delta, in_ms(2'000));
      EXPECT_THAT(summarize_gossip(*outcome.record.gossip), HasSubstr("Cut off: "));
    }
  }
}

TEST(GossipRun, ABlockSpreadsSoonerThanOneUplinkCanSendIt) {
  const std::string network = "bandwidth: 100Mbps, value_size: 1MB, signatures: bls";
  const auto block_time = [](const Outcome& outcome) {
    return outcome.record.rounds.at(0).slowest.value_or(Slowest{}).delay;
  };
  // A copy takes 80 ms on an access link, so 7 or 8 take about 600 ms, and there are 3 or 4 hops.
  EXPECT_GT(block_time(run_on_world(100, network, "protocol: bb2")), in_ms(99 * 80));
  EXPECT_NEAR(block_time(run_on_world(100, network + ", spread: gossip", "protocol: bb2")),
              in_ms(2'500), in_ms(700));
}

TEST(FaultyRun, FlowAndRouteAgreeWithAndWithoutTheLink) {
  const std::string cut = "faults: [{until: 9s, link: [Marseille, Suez], down: true}], ";
  for (const char* protocol : {"protocol: simplex", "protocol: bb2"}) {
    const auto time = [&](const std::string& network) {
      const Outcome outcome = run_on_world(33, network + "delta: 1s", protocol);
      return outcome.record.rounds.at(0).slowest.value_or(Slowest{}).delay + decision_time(outcome);
    };
    const Time usual = time("");
    const Time detoured = time(cut);
    EXPECT_NE(usual, detoured);
    EXPECT_NEAR(time("model: flow, "), usual, in_ms(0.3));
    EXPECT_NEAR(time(cut + "model: flow, "), detoured, in_ms(0.3));
  }
}

TEST(FaultyRun, AutoFindsADeltaForAFaultThatTheFirstRoundsMiss) {
  const std::string slow = "faults: [{from: 1s, link: [Marseille, Suez], bandwidth: 10Mbps}]";
  const Outcome outcome = run_on_world(33, slow, "protocol: bb2");
  EXPECT_GT(outcome.record.delta, run_on_world(33, "", "protocol: bb2").record.delta + in_ms(100));
  EXPECT_FALSE(outcome.record.cut_short);
  EXPECT_FALSE(outcome.verdicts.synchrony.violated());
}

TEST(FaultyRun, MessagesWaitForALinkThatHasNoDetour) {
  for (const char* model : {"model: route", "model: flow", "spread: gossip"}) {
    const Outcome outcome = run_scenario(
        network_scenario(4,
                         std::string(model) + ", platform: {generator: ring, sites: 2}, " +
                             "faults: [{until: 3s, link: [s0, s1], down: true}]",
                         "protocol: bracha"));
    EXPECT_THAT(decision_time(outcome),
                ::testing::AllOf(::testing::Gt(in_ms(3'000)), ::testing::Lt(in_ms(3'500))));
    EXPECT_LT(outcome.record.delta, in_ms(100));
    EXPECT_TRUE(outcome.verdicts.synchrony.violated());
  }
}

}  // namespace
}  // namespace sleepysim::testing
