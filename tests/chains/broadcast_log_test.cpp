// The paper's broadcasts as chains: what a silent leader costs the slots behind it.
#include <cmath>

#include "tests/chains/chain_runs.hpp"

namespace sleepysim::testing {
namespace {

Time wait_of(const Confirmation& confirmation) {
  return confirmation.by_all - confirmation.block->made;
}

TEST(BroadcastLog, ConfirmsEachBlockInTheGoodCaseLatency) {
  for (const auto& [protocol, rounds] : {std::pair{"bb2", 2}, std::pair{"bb3", 3}}) {
    for (const int period : {1, 3}) {
      const Outcome outcome =
          run_chain("protocol: {}, parties: 7, slots: 30, options: <period: {}>", protocol, period);
      const std::vector<Confirmation>& log = outcome.record.chain->log;
      ASSERT_EQ(log.size(), 30);
      for (int slot = 0; slot < 30; ++slot) EXPECT_EQ(log[slot].by_all, slot * period + rounds);
    }
  }
}

TEST(BroadcastLog, ASilentLeaderHoldsUpTheFourSlotsBehindIt) {
  for (const auto& [protocol, extra] : {std::pair{"bb2", 0}, std::pair{"bb3", 1}}) {
    const Outcome outcome =
        run_chain("protocol: {}, parties: 10, slots: 10, adversary: <corrupt: 2>", protocol);
    const std::vector<Confirmation>& log = outcome.record.chain->log;
    ASSERT_EQ(log.size(), 10);
    EXPECT_TRUE(log[2].block->payload.is_bottom());
    EXPECT_EQ(log[2].by_all, 2 + 7 + extra);
    for (int after = 1; after < 8; ++after) {
      EXPECT_EQ(wait_of(log[2 + after]), std::max(2, 7 - after) + extra) << protocol << after;
    }
  }
}

TEST(BroadcastLog, WithAPeriodOfFiveItHoldsUpNothing) {
  const auto slowest = [](int period) {
    return latency_of_blocks(run_chain("protocol: bb2, parties: 10, slots: 30, "
                                       "options: <period: {}>, adversary: <corrupt: 2>",
                                       period))
        .p99;
  };
  EXPECT_EQ(slowest(4), 3);
  EXPECT_EQ(slowest(5), 2);
}

TEST(BroadcastLog, TheMeanIs2905RoundsWhenATenthOfLeadersSleep) {
  for (const auto& [protocol, mean] : {std::pair{"bb2", 2.905}, std::pair{"bb3", 3.905}}) {
    const Outcome outcome = run_chain(
        "protocol: {}, parties: 10, slots: 10000, "
        "adversary: <participation: <kind: iid, awake: 90%, wake_leader: false>>",
        protocol);
    EXPECT_NEAR(latency_of_blocks(outcome).mean, mean, 0.07);
    EXPECT_NEAR(statistics_of_chain(outcome.record).full_blocks, 9000, 100);
    EXPECT_EQ(failure_of(outcome), "");
  }
}

TEST(BroadcastLog, WithATenthAwakeNineSlotsInTenAreEmptyWhereGoldfishFillsAll) {
  const auto full_blocks = [](const char* protocol) {
    return statistics_of_chain(
               run_chain("protocol: {}, parties: 50, slots: 100, adversary: <awake: 0-4>", protocol)
                   .record)
        .full_blocks;
  };
  EXPECT_EQ(full_blocks("bb2"), 10);
  EXPECT_EQ(full_blocks("goldfish"), 100 - 10);
}

}  // namespace
}  // namespace sleepysim::testing
