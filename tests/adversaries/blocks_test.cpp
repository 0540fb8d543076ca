// Scripts and strategies against event-driven protocols and chains.
#include <fmt/format.h>

#include <tuple>

#include "sim/chain/chain_record.hpp"
#include "tests/adversaries/runs.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

std::string simplex_with(const std::string& corrupt, const std::string& sends) {
  return fmt::format("protocol: simplex\nparties: 4\nadversary: {{corrupt: {}, send: [{}]}}",
                     corrupt, sends);
}

/// The valid messages that corrupt parties sent.
int corrupt_messages(const Record& record) {
  int count = 0;
  for (const Dispatch& dispatch : record.dispatches) {
    for (const Message message : dispatch.messages.list()) {
      count += dispatch.corrupt && message.valid() ? 1 : 0;
    }
  }
  return count;
}

TEST(ScriptedBlocks, AValueStandsForTheBlockThatHoldsIt) {
  const Outcome outcome =
      run_yaml(simplex_with("0", "{round: 0, from: 0, kind: propose, value: 7}"));
  EXPECT_EQ(outcome.record.parties[1].decision.value_or(Decision{}).value, Value(7));
  EXPECT_EQ(outcome.record.parties[1].decision.value_or(Decision{}).time, 3);
}

TEST(ScriptedBlocks, WithoutAValueOrAViewAMessageIsForTheLatestProposal) {
  // Two correct parties need the corrupt ones in each step, and party 0's view is skipped.
  const Outcome outcome = run_yaml(simplex_with("[0, 3]",
                                                "{round: 3, from: 3, kind: vote, value: bottom}, "
                                                "{round: 4, from: 3, kind: vote}, "
                                                "{round: 6, from: 3, kind: finalize, view: 1}"));
  EXPECT_EQ(outcome.record.parties[2].decision.value_or(Decision{}).time, 7);
}

TEST(ScriptedBlocks, ABlockThatCannotExistIsRefused) {
  EXPECT_THAT(refusal_of(simplex_with("3", "{round: 0, from: 3, kind: vote, value: 7}")),
              HasSubstr("no block of view 0 holds 7, and no corrupt party can make one"));
}

TEST(ScriptedDelays, BeyondDeltaPointToGst) {
  EXPECT_THAT(refusal_of("protocol: simplex\nparties: 4\nadversary: {delays: [{delay: 5}]}"),
              HasSubstr("network.gst"));
}

TEST(Twins, BreakEachProtocolWithTooManyCorruptParties) {
  for (const auto& [protocol, parties, corrupt] : {std::tuple{"bracha", 4, "0-1"},
                                                   {"simplex", 4, "0-1"},
                                                   {"minimmit", 6, "0-3"},
                                                   {"hotstuff", 4, "0-1"},
                                                   {"hotstuff-chained", 6, "0-3"}}) {
    const Outcome outcome =
        run_yaml(fmt::format("protocol: {}\nparties: {}\nnetwork: {{model: lockstep, gst: 100}}\n"
                             "adversary: {{corrupt: {}, strategy: equivocate}}",
                             protocol, parties, corrupt));
    EXPECT_TRUE(outcome.verdicts.agreement.violated()) << protocol;
  }
}

TEST(StrategiesOnBlocks, EachSendsValidMessages) {
  for (const char* protocol : {"bracha", "simplex", "minimmit", "hotstuff", "hotstuff-chained",
                               "goldfish", "rlmd-ghost", "tob-svd", "longest-chain"}) {
    for (const char* strategy :
         {"selective", "random", "equivocate", "false-decided", "stall", "corrupt-leader"}) {
      const bool is_chain = protocol != std::string("bracha");
      const Scenario scenario = scenario_from(fmt::format(
          "protocol: {}\nparties: 11\n{}adversary: {{corrupt: {}, strategy: {}}}", protocol,
          is_chain ? "slots: 100\n" : "", strategy[0] == 'c' ? "1" : "0-1", strategy));
      const Record record = run_scenario(scenario, {.keep_history = true}).record;
      EXPECT_GT(corrupt_messages(record), 0) << protocol << " " << strategy;
      EXPECT_FALSE(record.fault) << protocol << " " << strategy;
    }
  }
}

TEST(StrategiesOnBlocks, ACorruptLeadersBlockCanBecomeFinal) {
  for (const char* protocol : {"simplex", "minimmit", "hotstuff-chained"}) {
    const Outcome outcome = run_yaml(fmt::format(
        "protocol: {}\nparties: 6\nadversary: {{corrupt: 0, send: [{{round: 0, from: 0, kind: "
        "propose, value: 9}}]}}",
        protocol));
    EXPECT_EQ(outcome.record.parties[3].decision.value_or(Decision{}).value, Value(9)) << protocol;
  }
}

TEST(StrategiesOnBlocks, TipWarnsThatAChainHasNoDecision) {
  EXPECT_THAT(
      run_yaml("protocol: simplex\nparties: 4\nslots: 9\nadversary: {corrupt: 0, strategy: tip}")
          .warnings,
      Contains(HasSubstr("no single decision")));
}

}  // namespace
}  // namespace sleepysim::testing
