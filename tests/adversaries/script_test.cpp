#include "tests/adversaries/runs.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// Its first line of `script` is line 5.
std::string bb2_with(const std::string& script) {
  return "protocol: bb2\nparties: 7\nadversary:\n  corrupt: 5-6\n  " + script;
}

std::string with_delta(int ticks, const std::string& script) {
  return bb2_with(script) + "\nnetwork: {model: bounded, delta: " + std::to_string(ticks) + "}";
}

TEST(Script, SendsToItsAudienceAndCarriesWhatCorrectPartiesSent) {
  const Outcome outcome =
      run_yaml(bb2_with("send: [{round: 1, from: 5-6, to: 2, kind: VOTE, value: 1, carry: [{from: "
                        "0, kind: echo}]}]"));
  EXPECT_EQ(known(outcome, 2, 2, "vote").count(), 7);
  EXPECT_EQ(known(outcome, 3, 2, "vote").count(), 5);
  EXPECT_THAT(outcome.warnings, IsEmpty());
}

TEST(Script, RefusesForgeriesAtTheirLine) {
  const auto forgery = AllOf(HasSubstr("test.yaml:5"), HasSubstr("forgery"));
  EXPECT_THAT(refusal_of(bb2_with("send: [{round: 1, from: 4, kind: vote}]")), forgery);
  EXPECT_THAT(refusal_of(bb2_with("personas: [{parties: 4-5}]")), forgery);
  EXPECT_THAT(refusal_of(bb2_with("send: [{round: 1, from: 5, kind: vote, value: 0, "
                                  "carry: [{from: 0, kind: echo, value: 0}]}]")),
              forgery);
  EXPECT_THAT(refusal_of(bb2_with("send: [{round: 0, from: 5, kind: forward, value: 1, "
                                  "carry: [{from: 1, kind: vote}]}]")),
              forgery);
}

TEST(Script, RefusesWhatTheProtocolDoesNotDeclare) {
  EXPECT_THAT(refusal_of(bb2_with("send: [{round: 400, from: 5, kind: voet}]")),
              AllOf(HasSubstr("test.yaml:5"), HasSubstr("'vote'")));
  EXPECT_THAT(refusal_of(bb2_with("send: [{round: 1, from: 5, kind: vote, for_round: 1}]")),
              HasSubstr("does not recur"));
  EXPECT_THAT(refusal_of(bb2_with("send: [{round: 3, from: 5, kind: payload, for_round: 1}]")),
              HasSubstr("before round 3"));
}

TEST(Script, WarnsOfAMalformedMessageWhichIsDropped) {
  const Outcome outcome = run_yaml(bb2_with("send: [{round: 1, from: 5, kind: vote, value: 0}]"));
  EXPECT_EQ(known(outcome, 1, 2, "vote").count(), 5);
  EXPECT_THAT(outcome.warnings, Contains(AllOf(HasSubstr("test.yaml:5"), HasSubstr("malformed"))));
}

TEST(Script, WarnsOfAMessageThatTheRunNeverReached) {
  EXPECT_THAT(run_yaml(bb2_with("send: [{round: 400, from: 5, kind: vote}]")).warnings,
              Contains(HasSubstr("not sent")));
}

TEST(Script, SendsTheFallbacksMessages) {
  const Outcome outcome = run_yaml(
      bb2_with("send: [{round: 4, from: 5, to: 1, kind: relay, "
               "carry: [{from: 0-4, kind: payload}, {from: 6, kind: payload, value: 9}]}]"));
  EXPECT_THAT(outcome.warnings, IsEmpty());
  EXPECT_EQ(known(outcome, 1, 5, "relay").from(5).carried().count(), 6);
  EXPECT_TRUE(known(outcome, 2, 5, "payload").with(9).empty());
}

TEST(Script, RunsOnUntilItsLastSleeperHasWoken) {
  const Outcome outcome = run_yaml(bb2_with("awake: {0-29: 0-3}"));
  EXPECT_EQ(outcome.record.parties[4].decision.value().round, 30);
}

TEST(Script, ShiftsWakeAndSleepInsideARound) {
  const Outcome outcome = run_yaml(with_delta(
      8, "awake: {1: 0-3}\n  shifts: [{round: 1, at: 3, wake: 4}, {round: 1, at: 75%, sleep: 0}]"));
  const std::vector<Shift>& shifts = outcome.record.rounds[1].shifts;
  ASSERT_EQ(shifts.size(), 2U);
  EXPECT_EQ(shifts[0].time, 11);
  EXPECT_EQ(shifts[0].awake, PartySet::range(0, 4));
  EXPECT_EQ(shifts[1].time, 14);
  EXPECT_EQ(shifts[1].awake, PartySet::range(1, 4));
}

TEST(Script, ACorruptMessageMayComeLate) {
  const Outcome outcome =
      run_yaml(with_delta(4, "send: [{round: 1, from: 5, kind: vote, delay: 5}]"));
  EXPECT_EQ(known(outcome, 1, 2, "vote").count(), 5);
  EXPECT_EQ(known(outcome, 1, 3, "vote").count(), 6);
}

TEST(Script, RefusesTimesOutOfRange) {
  for (const char* script :
       {"delays: [{round: 300, from: 0, to: 1, delay: 5}]",
        "delays: [{round: 0, from: 0, to: 1, delay: 0}]",
        "delays: [{round: 0, from: 0, to: 1, delay: 40ms}]",
        "shifts: [{round: 300, at: 4, sleep: 1}]", "shifts: [{round: 1, at: 100%, sleep: 1}]",
        "shifts: [{round: 1, at: 2, sleep: 1, wake: 1}]"}) {
    EXPECT_THAT(refusal_of(with_delta(4, script)), HasSubstr("test.yaml:5")) << script;
  }
}

TEST(Script, HoldsACorrectMessageBeyondDeltaOnlyUnderAsynchrony) {
  const Outcome outcome = run_yaml(bb2_with("delays: [{round: 0, from: 0, to: 1, delay: 5}]") +
                                   "\nnetwork: {model: bounded, delta: 4, asynchronous: true}");
  EXPECT_TRUE(known(outcome, 1, 1, "echo").empty());
  EXPECT_TRUE(outcome.verdicts.synchrony.violated());
}

TEST(Script, HoldsCorrectMessagesBackUnderEveryModel) {
  for (const char* network : {"model: lockstep", "delta: 4", "platform: europe, delta: 50ms",
                              "platform: europe", "platform: europe, model: flow, delta: 50ms"}) {
    const Outcome outcome = run_yaml(
        "protocol: ba3\nparties: 8\ninputs: {0: 0-3}\nadversary:\n  delays:\n"
        "    - {round: 0-9, from: 0-3, to: 4-7, delay: 1000%}\n"
        "    - {round: 0-9, from: 4-7, to: 0-3, delay: 1000%}\n"
        "network: {asynchronous: true, " +
        std::string(network) + "}");
    EXPECT_TRUE(outcome.verdicts.agreement.violated()) << network;
    EXPECT_THAT(outcome.verdicts.synchrony.story, HasSubstr("1,000% of Delta")) << network;
    EXPECT_LE(outcome.record.delta, 50'000'000) << network;
  }
}

TEST(Script, RefusesWhatTheModelCannotHold) {
  for (const auto& [script, network] :
       {std::pair{"shifts: [{round: 1, at: 50%, sleep: 1}]", "model: lockstep"},
        {"shifts: [{round: 1, at: 10s, sleep: 1}]", "platform: europe"},
        {"delays: [{delay: 10s}]", "platform: europe"},
        {"delays: [{delay: 3}]", "platform: europe, delta: 50ms"},
        {"participation: {kind: flicker, instants: 2}", "model: lockstep"}}) {
    EXPECT_THAT(refusal_of(bb2_with(script) + "\nnetwork: {" + network + "}"),
                HasSubstr("test.yaml:5"))
        << script;
  }
}

TEST(Script, OverrulesAScheduleInTheRoundsThatItLists) {
  const Outcome outcome = run_yaml(bb2_with("awake: {1: all}\n  participation: fewest"));
  EXPECT_EQ(outcome.record.rounds[0].awake.size(), 4);
  EXPECT_EQ(outcome.record.rounds[1].awake.size(), 5);
  EXPECT_EQ(outcome.record.rounds[2].awake.size(), 4);
}

}  // namespace
}  // namespace sleepysim::testing
