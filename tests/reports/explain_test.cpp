#include "reports/trace/explain.hpp"

#include <gmock/gmock.h>

#include <algorithm>

#include "reports/phrases.hpp"
#include "tests/harness/harness.hpp"
#include "tests/reports/outcomes.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

TEST(Explain, QuotesTheTestsThatSplitTwoParties) {
  const Outcome outcome =
      outcome_with_reasons(read_file("scenarios/bb2-up-late-votes-literal.yaml"));
  EXPECT_THAT(explain_party(outcome, 5), HasSubstr("passes  4 of 7 attested votes, 4 needed"));
  const std::string text = explain_party(outcome, 6);
  EXPECT_THAT(text, StartsWith("Party 6 (correct) decides 0 in round 7.\n"));
  EXPECT_THAT(text, HasSubstr(R"(Round 2. Does not decide.
  knows   echo bottom from 7 parties: 1, 5-10
  knows   forward from 6 parties: 5-10
  knows   vote 1 from 4 parties: 5-8
  passes  ruled out that the leader equivocated
  FAILS   4 of 8 attested votes, 5 needed
)"));
  EXPECT_THAT(text, HasSubstr("enters  the fallback with 0"));
  EXPECT_THAT(text, HasSubstr("Rounds 8-15. Has decided 0, and keeps taking part.\nRound 16."));
}

TEST(Explain, NamesTheObstacle) {
  const Outcome outcome = outcome_with_reasons(
      "{protocol: bb2, parties: 5, adversary: {corrupt: 0, send: ["
      "{round: 0, from: 0, kind: echo, value: 0}, {round: 0, from: 0, kind: echo, value: 1}]}}");
  EXPECT_THAT(explain_party(outcome, 1),
              HasSubstr("FAILS   blocked because the leader equivocated"));
}

TEST(Explain, TellsSleepAndCorruption) {
  const Outcome outcome = outcome_with_reasons(napping_scenario);
  EXPECT_THAT(explain_party(outcome, 3),
              HasSubstr(R"(Round 2. Asleep: it takes no step, and its messages wait.
Round 3. Decides 1.
  sleeps  from tick 30 to tick 34
  passes  5 of 5 reports of a decision)"));
  EXPECT_THAT(explain_party(outcome, 6), HasSubstr("vote bottom to 2, held until round 4"));
  EXPECT_THAT(explain_party(outcome, 6), Not(HasSubstr("knows")));
}

TEST(Explain, TellsTheMomentOfCorruption) {
  const std::string text =
      explain_party(outcome_with_reasons(read_file("docs/examples/kept-keys.yaml")), 3);
  EXPECT_THAT(text,
              StartsWith("Party 3 (corrupt from the start of round 5) decides 1 in round 3."));
  EXPECT_THAT(text,
              HasSubstr("Round 5. Is corrupted as the round starts: the adversary can sign "
                        "its messages for any round, past ones too.\n  sends   decided 0 to 19"));
  const Outcome leader =
      outcome_with_reasons("{protocol: bb2, parties: 5, adversary: {strategy: corrupt-leader}}");
  EXPECT_THAT(explain_party(leader, 0), HasSubstr("Round 0. Stays undecided. Is then corrupted"));
  EXPECT_THAT(explain_party(leader, 0), HasSubstr("echo 0 to 1, 3, once corrupt"));
}

TEST(Explain, RefusesAPartyThatDoesNotExist) {
  const Outcome outcome = outcome_with_reasons(napping_scenario);
  EXPECT_THROW(explain_party(outcome, 7), InputError);
  EXPECT_THROW(explain_party(outcome, -1), InputError);
}

TEST(Explain, SumsUpManyValues) {
  const Outcome outcome = outcome_with_reasons(
      "{protocol: ba1, parties: 10, inputs: {0: 0, 1: 1, 2: 2, 3: 3, 4: 4, 5: 5, 6: 6, 7: 7-9}}");
  const std::string text = explain_party(outcome, 0);
  EXPECT_THAT(text, HasSubstr("echo 7 from 3 parties: 7-9\n  knows   echo 0 from 1 party: 0\n"));
  EXPECT_THAT(text, HasSubstr("echo, other values from 2 parties: 5-6"));
}

TEST(Explain, ShortensLongListsOfParties) {
  EXPECT_EQ(brief_text({0, 1, 2, 7}), "0-2, 7");
  EXPECT_EQ(brief_text({0, 2, 4, 6, 8, 10, 11, 13, 14, 16}), "0, 2, 4, 6, 8, 10-11 and 3 more");
}

TEST(Explain, TellsWhatSetOffEachTurn) {
  EXPECT_EQ(explain_party(outcome_with_history("{protocol: bracha, parties: 4}"), 3),
            "Party 3 (correct) decides 1 at tick 3.\n"
            "At tick 1.\n"
            "  gets    propose 1 from party 0, sent at tick 0\n"
            "  sends   echo 1\n"
            "At tick 2.\n"
            "  quorum  echo 1 from 3 parties\n"
            "          the last from party 1, sent at tick 1\n"
            "  sends   vote 1\n"
            "At tick 3.\n"
            "  quorum  vote 1 from 3 parties\n"
            "          the last from party 1, sent at tick 2\n"
            "  decides 1\n"
            "  halts   for good\n");
  const std::string text = explain_party(outcome_with_history(healing_scenario), 2);
  EXPECT_THAT(text,
              HasSubstr("At tick 30.\n  timeout timer 0 runs out\n  sends   vote bottom (view 0)"));
  EXPECT_THAT(text, HasSubstr("  enters  view 1\n"));
}

TEST(Explain, TellsWhatAnUndecidedPartyLacked) {
  const Outcome split = outcome_with_history(
      "{protocol: bracha, parties: 4, network: {faults: [{partition: [0-1]}]}}");
  EXPECT_THAT(explain_party(split, 1), HasSubstr("lacks   echo 1: 2 of the 3 needed, from 0-1\n"));
  EXPECT_THAT(explain_party(split, 2),
              HasSubstr("lacks   propose from the leader, party 0: a partition holds it\n"
                        "  lacks   echo 1: 0 of the 3 needed; a partition holds those of 0-1\n"));
  const Outcome silent =
      outcome_with_history("{protocol: bracha, parties: 4, adversary: {corrupt: 0}}");
  EXPECT_THAT(explain_party(silent, 2), HasSubstr("party 0: none was sent to it"));
}

TEST(Explain, KeepsAThousandSlotsShort) {
  for (const std::string protocol : {"bb2", "simplex", "goldfish"}) {
    const std::string text = explain_party(
        outcome_with_history("{parties: 4, slots: 1000, protocol: " + protocol + "}"), 1);
    EXPECT_THAT(text, StartsWith("Party 1 (correct) confirms "));
    EXPECT_THAT(text, ::testing::ContainsRegex(
                          "s 900-999. Sends [^\n]* Its log grows to (99.|1,000) blocks"));
    EXPECT_LT(std::ranges::count(text, '\n'), 130) << text;
  }
}

TEST(Explain, ShowsTheSlotInWhichAPartyLeavesItsChain) {
  const Outcome outcome = outcome_with_history(forking_scenario);
  EXPECT_THAT(
      explain_party(outcome, 0) + explain_party(outcome, 9),
      ::testing::ContainsRegex("Round 13[01]. [^S]*prefers [^\n]*, and so LEAVES [0-9]+ blocks"));
}

}  // namespace
}  // namespace sleepysim::testing
