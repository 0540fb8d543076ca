#include "sim/network/message_cost.hpp"

#include <gtest/gtest.h>

#include "sim/engine/lockstep.hpp"
#include "tests/harness/executions.hpp"

namespace sleepysim::testing {
namespace {

/// Of the first message of a kind, in a good case among 100 parties.
Cost cost_in(const std::string& protocol, const std::string& kind, const CostModel& model) {
  const Plan plan = plan_for(*find_protocol(protocol), std::vector<Value>(100, 1));
  const Record record = run_lockstep(plan);
  for (const Dispatch& dispatch : record.dispatches) {
    const Messages found = dispatch.messages.of(kind_named(plan, kind));
    if (!found.empty()) return cost_of(found.list().front(), *plan.instance, model);
  }
  throw std::logic_error("no such message was sent");
}

// The figures are those of the table in docs/reference/network-models.md.
TEST(MessageCost, Ed25519GrowsWithTheSigners) {
  EXPECT_EQ(cost_in("bb2", "echo", {}).bytes, 16 + 32 + 64);
  EXPECT_EQ(cost_in("bb2", "vote", {}).bytes, 112 + (16 + 32 + 4 + 64));
  EXPECT_EQ(cost_in("bb2", "forward", {}).bytes, 228 + (16 + 32 + 13 + 4 + 100 * 64));
}

TEST(MessageCost, BlsAggregatesEqualContents) {
  const CostModel bls{.signatures = Signatures::bls};
  EXPECT_EQ(cost_in("bb2", "vote", bls).bytes, 144 + (16 + 32 + 4 + 96));
  EXPECT_EQ(cost_in("bb2", "forward", bls).bytes, 292 + (16 + 32 + 13 + 4 + 96));
}

TEST(MessageCost, OnlyTheFirstMessageHoldsALargeValue) {
  const CostModel block{.value_bytes = 2'000'000};
  EXPECT_EQ(cost_in("bb2", "echo", block).bytes, 2'000'080);
  EXPECT_EQ(cost_in("ba1", "echo", block).bytes, 2'000'080);
  for (const char* kind : {"vote", "forward", "decided", "payload", "relay", "proposal"}) {
    EXPECT_EQ(cost_in("bb2", kind, block).bytes, cost_in("bb2", kind, {}).bytes) << kind;
  }
}

TEST(MessageCost, AnAgreementInPhasesSendsItsInputWholeOnce) {
  EXPECT_EQ(cost_in("gafni-losa", "payload", {.value_bytes = 2'000'000}).bytes, 2'000'080);
  EXPECT_LT(cost_in("gafni-losa", "proposal", {.value_bytes = 2'000'000}).bytes, 300);
}

TEST(MessageCost, EachSignatureAndTicketTakesTime) {
  CostModel model{.sign_time = 10, .verify_time = 1000};
  EXPECT_EQ(cost_in("bb2", "forward", model).signing, 10);
  EXPECT_EQ(cost_in("bb2", "forward", model).verifying, 102 * 1000);
  EXPECT_EQ(cost_in("bb2", "proposal", model).signing, 20);
  model.signatures = Signatures::bls;
  EXPECT_EQ(cost_in("bb2", "forward", model).verifying, 3 * 1000);
}

}  // namespace
}  // namespace sleepysim::testing
