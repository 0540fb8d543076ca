// A script's `blocks` and `skip_impossible`.
#include "sim/chain/chain_record.hpp"
#include "tests/events/toys.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

std::string tob_svd_with(const std::string& blocks, const std::string& send,
                         const std::string& more = "") {
  return "protocol: tob-svd\nparties: 7\nslots: 8\nadversary:\n  corrupt: 6\n"
         "  awake: {11: 0-2, 13: 3-5}\n  blocks: " +
         blocks + "\n  send: [{round: 13, from: 6, kind: vote, " + send + "}]\n" + more;
}

TEST(ScriptedBlocks, ACorruptPartyBuildsABranchOfItsOwn) {
  const std::string yaml = tob_svd_with(
      "{Root: {slot: 0, by: 6, value: 5, parent: genesis}, tip: {slot: 2, by: 6, parent: ROOT}}",
      "block: tip");
  for (const std::string& text : {yaml, scenario_to_yaml(scenario_from(yaml))}) {
    const Outcome outcome = outcome_of(text);
    const BlockData& forked = *outcome.record.chain->conflict.value().later.block;
    EXPECT_EQ(forked.proposer, 6);
    EXPECT_EQ(forked.payload, Value(5));
  }
}

TEST(ScriptedBlocks, NameABlockThatACorrectPartyMade) {
  const Outcome outcome = outcome_of(tob_svd_with("{loser: {view: 0, by: 0}}", "block: loser"));
  EXPECT_EQ(outcome.record.chain->conflict.value().later.block->proposer, 0);
}

TEST(ScriptedBlocks, MistakesAreRefusedWithTheirLine) {
  const auto refusal = [](const std::string& blocks, const std::string& send = "block: a") {
    return refusal_of(tob_svd_with(blocks, send));
  };
  EXPECT_THAT(refusal("{b: {slot: 0}}"), HasSubstr("test.yaml:8: no block is named"));
  EXPECT_THAT(refusal("{a: {slot: 1, parent: a}}"), HasSubstr("test.yaml:7: no block is named"));
  EXPECT_THAT(refusal("{b: {slot: 1}, a: {slot: 1, parent: b}}"), HasSubstr("cannot follow"));
  EXPECT_THAT(refusal("{genesis: {slot: 1}}"), HasSubstr("is taken"));
  EXPECT_THAT(refusal("{a: {slot: 1, by: 0-1}}"), HasSubstr("one proposer"));
  EXPECT_THAT(refusal("[a]"), HasSubstr("expected names and their blocks"));
  EXPECT_THAT(refusal("{a: {slot: 0}}", "block: a, value: 1"), HasSubstr("takes the place of"));
  EXPECT_THAT(refusal("{a: {slot: 1, by: 0, value: 9, parent: genesis}}"),
              HasSubstr("nobody has made"));
  EXPECT_THAT(refusal("{a: {slot: 7, by: 6, parent: genesis}}"), HasSubstr("nobody has made"));
}

TEST(SkipImpossible, LeavesOutWhatCannotBeSentAndSaysSo) {
  const std::string script = R"(protocol: simplex
parties: 4
adversary:
  corrupt: 3
  delays: [{kind: promise, delay: 1}]
  send:
    - {round: 0, from: 3, kind: forward, carry: [{from: 1, kind: vote, value: bottom}]}
    - {round: 0, from: 3, kind: promise}
    - {round: 0, from: 3, kind: vote, value: bottom}
)";
  EXPECT_THAT(refusal_of(script), HasSubstr("no kind of message"));
  const Outcome outcome = outcome_of(script + "  skip_impossible: true\n");
  EXPECT_THAT(outcome.warnings, Contains(HasSubstr("test.yaml:5: this delay was skipped")));
  EXPECT_THAT(outcome.warnings,
              Contains(HasSubstr("test.yaml:7: the `forward` of round 0 was skipped: forgery")));
  EXPECT_THAT(outcome.warnings,
              Contains(HasSubstr("test.yaml:8: the `promise` of round 0 was skipped")));
  EXPECT_EQ(std::ranges::count(outcome.record.dispatches, true, &Dispatch::corrupt), 1);
}

TEST(SkipImpossible, StillRefusesToSignForACorrectParty) {
  EXPECT_THAT(refusal_of("{protocol: bracha, adversary: {skip_impossible: true, send: "
                         "[{round: 0, from: 1, kind: echo, value: 1}]}}"),
              HasSubstr("forgery"));
}

TEST(ScriptedSends, CarryWhatAChainHasSinceFreed) {
  const Outcome outcome = outcome_of(
      "{protocol: simplex, parties: 4, slots: 20, adversary: {corrupt: 3, send: [{round: 30, from: "
      "3,"
      " kind: forward, carry: [{from: 0-2, kind: vote, view: 0, block: first}]}],"
      " blocks: {first: {view: 0}}}}",
      {.keep_history = true});
  const auto sent = std::ranges::find(outcome.record.dispatches, true, &Dispatch::corrupt);
  ASSERT_NE(sent, outcome.record.dispatches.end());
  EXPECT_FALSE(outcome.record.earlier_stores.empty());
  EXPECT_EQ(sent->messages.carried().count(), 3);
}

}  // namespace
}  // namespace sleepysim::testing
