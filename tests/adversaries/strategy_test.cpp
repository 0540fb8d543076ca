#include <fmt/format.h>

#include <stdexcept>

#include "tests/adversaries/runs.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::HasSubstr;

std::string attack(const std::string& protocol, const std::string& strategy,
                   const std::string& more = "", int parties = 40) {
  return fmt::format("protocol: {}\nparties: {}\nadversary: {{corrupt: max, strategy: {}}}\n{}",
                     protocol, parties, strategy, more);
}

int early_deciders(const Record& record) {
  int count = 0;
  for (const PartyRecord& party : record.parties) {
    if (party.decision && !party.decision->by_fallback) ++count;
  }
  return count;
}

TEST(Tip, BreaksTheFastProtocolsAboveTheirThresholds) {
  for (int seed = 0; seed < 5; ++seed) {
    for (const auto& [protocol, rho] : {std::pair{"bb2", "0.45"}, std::pair{"ba1", "0.35"}}) {
      const Outcome outcome = run_yaml(attack(
          protocol, "tip", fmt::format("rho: {}\ninputs: random\nseed: {}", rho, seed), 100));
      EXPECT_FALSE(outcome.verdicts.boundedness.violated());
      EXPECT_TRUE(outcome.verdicts.agreement.violated()) << protocol << ", seed " << seed;
    }
  }
}

TEST(Tip, TipsExactlyOnePartyWhereItCannotWin) {
  for (const char* protocol : {"bb2", "bb2-up", "bb3", "ba1-static", "ba2-weighted", "ba3"}) {
    const Outcome outcome = run_yaml(attack(protocol, "tip", "inputs: {0: 0-11, 1: 12-39}"));
    EXPECT_EQ(early_deciders(outcome.record), 1) << protocol;
    EXPECT_EQ(outcome.verdicts.hand_off.status, Status::holds) << protocol;
  }
}

TEST(Equivocate, SplitsAStaticAgreementAboveOneThird) {
  EXPECT_TRUE(run_yaml(attack("ba1-static", "equivocate", "rho: 0.34\ninputs: {0: 0-2, 1: 3-8}", 9))
                  .verdicts.agreement.violated());
}

TEST(FalseDecided, BreaksOnlyTheLiteralReadingOfBb3) {
  EXPECT_TRUE(
      run_yaml(attack("bb3", "false-decided", "reading: literal")).verdicts.agreement.violated());
  EXPECT_FALSE(run_yaml(attack("bb3", "false-decided")).verdicts.agreement.violated());
}

TEST(Crash, FallsSilentAtItsRound) {
  const Outcome outcome = run_yaml(attack("bb3", "{kind: crash, round: 2}"));
  EXPECT_EQ(known(outcome, 1, 3, "vote").count(), 40);
  EXPECT_EQ(known(outcome, 1, 3, "forward").count(), 21);
}

TEST(Selective, ReachesItsShareOfTheCorrectParties) {
  const Outcome outcome = run_yaml(attack("bb3", "{kind: selective, to: 33%}"));
  int reached = 0;
  for (const PartyId party : outcome.record.correct) {
    if (known(outcome, party, 2, "vote").count() == 40) ++reached;
  }
  EXPECT_EQ(reached, 7);
}

// The fallback's ratifier commits in its round 4, mod 9, after a correct party had the best ticket.
TEST(Stall, HoldsTheFallbackForAsLongAsTheCorruptWinTheLottery) {
  for (const char* protocol : {"gafni-losa", "bb2", "bb2-up", "bb3", "ba1", "ba2-static",
                               "ba2-weighted", "ba3", "ba2-plastic", "ba2-up"}) {
    for (int seed = 0; seed < 12; ++seed) {
      const Outcome outcome = run_yaml(
          attack(protocol, "stall", fmt::format("inputs: {{0: 0-6}}\nseed: {}", seed), 25));
      const Record& record = outcome.record;
      Messages sent;
      for (const Dispatch& dispatch : record.dispatches) sent = sent | dispatch.messages;
      const Kind proposal = record.instance->find_kind("proposal")->kind;
      Round lottery = 8;
      while (record.corrupt.contains(sent.of(proposal, lottery).best_ticket().value().signer())) {
        lottery += 9;
      }
      EXPECT_EQ(outcome.verdicts.latency.value().rounds,
                record.instance->fallback_start().value_or(0) + lottery + 5)
          << protocol << ", seed " << seed;
    }
  }
}

TEST(Strategies, RepeatForASeedAndDifferBetweenSeeds) {
  const auto traffic = [](int seed) {
    const Record record = run_yaml(attack("bb3", "random", fmt::format("seed: {}", seed))).record;
    std::vector<std::uint64_t> digests;
    for (const Dispatch& dispatch : record.dispatches) {
      if (dispatch.corrupt) digests.push_back(dispatch.messages.digest());
    }
    return digests;
  };
  EXPECT_EQ(traffic(1), traffic(1));
  EXPECT_NE(traffic(1), traffic(2));
}

TEST(Strategies, RefuseBadNamesAndOptions) {
  EXPECT_THAT(refusal_of(attack("bb2", "equivocat")),
              AllOf(HasSubstr("test.yaml:3"), HasSubstr("'equivocate'")));
  EXPECT_THAT(refusal_of(attack("bb2", "{kind: crash, rond: 2}")), HasSubstr("'round'"));
  EXPECT_THAT(refusal_of(attack("bb2", "{kind: selective, to: 150%}")), HasSubstr("test.yaml:3"));
  EXPECT_THROW(register_strategy({.name = "Silent", .make = [](auto&) { return nullptr; }}),
               std::invalid_argument);
}

TEST(Strategies, WarnIfAnAgreementsInputsLeaveThemNoOpening) {
  EXPECT_THAT(run_yaml(attack("ba1", "tip")).warnings, Contains(HasSubstr("one input")));
  EXPECT_TRUE(run_yaml(attack("ba1", "tip", "inputs: random")).warnings.empty());
}

TEST(Strategies, WarnIfNobodyIsCorrupt) {
  for (const CatalogueEntry& strategy : list_strategies()) {
    if (strategy.name == "silent" || strategy.name == "hold") continue;
    EXPECT_THAT(
        run_yaml("protocol: bb2\nparties: 4\nadversary:\n  strategy: " + strategy.name).warnings,
        Contains(HasSubstr("no party is corrupt")));
  }
}

}  // namespace
}  // namespace sleepysim::testing
