// Each checker, on an execution in which it fails and on one in which it holds.
#include "sim/check/checks.hpp"

#include <gmock/gmock.h>

#include "sim/engine/lockstep.hpp"
#include "sim/simgrid/engines.hpp"
#include "tests/harness/executions.hpp"

namespace sleepysim::testing {
namespace {

// Decides `value` of its turn in `round`, and halts.
Plan deciding(Round round, const std::function<Value(Turn&)>& value, std::vector<Value> inputs,
              PartySet corrupt = {}) {
  return plan_for(toy_protocol([=](Turn& turn, Kind) {
                    if (turn.round() < round) return;
                    turn.decide(value(turn));
                    turn.halt();
                  }),
                  std::move(inputs), std::move(corrupt));
}

Value own_input(Turn& turn) {
  return turn.input();
}

TEST(Checks, AllHoldInAGoodCase) {
  const Verdicts verdicts = check_all(run_lockstep(plan_for(*find_protocol("bb2"), {1, 0, 0})));
  for (const Verdict& verdict :
       {verdicts.termination, verdicts.agreement, verdicts.validity, verdicts.good_case_latency,
        verdicts.hand_off, verdicts.boundedness, verdicts.synchrony, verdicts.stability,
        verdicts.participation_model}) {
    EXPECT_EQ(verdict.status, Status::holds) << verdict.story;
  }
  EXPECT_EQ(verdicts.participation, Participation::static_set);
  EXPECT_EQ(verdicts.latency->rounds, 2);
}

TEST(Checks, AgreementNamesBothSides) {
  const Verdicts verdicts = check_all(run_lockstep(deciding(1, own_input, {1, 1, 0})));
  EXPECT_EQ(verdicts.agreement.story,
            "Correct parties 0-1 decided 1 in round 1, but party 2 decided 0 in round 1.");
  EXPECT_EQ(verdicts.validity.status, Status::not_applicable);
  EXPECT_EQ(verdicts.failure(), &verdicts.agreement);
}

TEST(Checks, ValidityIgnoresInputsOfPartiesAsleepInRoundZero) {
  Plan plan = deciding(1, [](Turn&) { return 0; }, {1, 1, 0});
  set_adversary(plan, [](Roster& roster) { roster.set_awake({0, 1}); });
  EXPECT_EQ(
      check_validity(run_lockstep(plan)).story,
      "Every correct party awake in round 0 had input 1, but parties 0-1 decided 0 in round 1.");
}

TEST(Checks, TerminationFailsWithoutADecisionOrAHalt) {
  const auto story = [](const std::function<void(Turn&, Kind)>& step) {
    Plan plan = plan_for(toy_protocol(step), {1, 1});
    plan.max_rounds = 6;
    return check_termination(run_lockstep(plan)).story;
  };
  EXPECT_EQ(story([](Turn&, Kind) {}),
            "Correct parties 0-1 had not decided when the run ended with round 5.");
  EXPECT_THAT(story([](Turn& turn, Kind) { turn.decide(1); }), ::testing::HasSubstr("not halted"));
  EXPECT_THAT(story([](Turn& turn, Kind) { turn.halt(); }), ::testing::HasSubstr("undecided"));
}

TEST(Checks, GoodCaseLatencyFailsOneRoundLate) {
  EXPECT_FALSE(check_good_case_latency(run_lockstep(deciding(1, own_input, {1, 1}))).violated());
  EXPECT_TRUE(check_good_case_latency(run_lockstep(deciding(2, own_input, {1, 1}))).violated());
}

TEST(Checks, GoodCaseLatencyFailsForAWakerWithoutALateRule) {
  Plan plan = deciding(1, own_input, {1, 1});
  set_adversary(
      plan,
      [](Roster& roster) {
        if (roster.round() < 3) roster.set_awake({0});
        if (roster.round() == 2) roster.wake_at(1, {1});
      },
      {}, 3);
  EXPECT_THAT(check_good_case_latency(run_bounded(plan, 2, Delays::max)).story,
              ::testing::HasSubstr("party 1 stayed undecided on waking inside round 2"));
}

TEST(Checks, HandOffFailsWhenTheFallbackGetsAnotherValue) {
  Plan plan = plan_for(*find_protocol("bb2"), {1, 1, 1, 1, 1}, {0, 1, 2});
  set_adversary(plan, {}, [decided = kind_named(plan, "decided")](Move& move) {
    if (move.round() != 2) return;
    for (const PartyId liar : move.corrupt()) move.send(move.sign(liar, {decided, 5}), {3});
  });
  EXPECT_EQ(check_hand_off(run_lockstep(plan)).story,
            "Correct party 3 decided 5 in round 3, but parties 3-4 entered the fallback with "
            "bottom in round 3.");
}

TEST(Checks, TheBoundIsStrictAndHoldsAtEveryInstant) {
  EXPECT_EQ(check_boundedness(run_lockstep(deciding(1, own_input, {1, 1}, {0}))).story,
            "In round 0, 1 of the 2 awake parties were corrupt: not under rho = 1/2.");
  Plan plan = deciding(1, own_input, {1, 1, 1}, {0});
  EXPECT_FALSE(check_boundedness(run_lockstep(plan)).violated());
  set_adversary(plan, [](Roster& roster) { roster.sleep_at(1, {1}); });
  EXPECT_THAT(check_boundedness(run_bounded(plan, 2, Delays::max)).story,
              ::testing::StartsWith("Inside round 0"));
}

TEST(Checks, ThereIsNoLatencyIfNobodyDecided) {
  Plan plan = deciding(1, own_input, {1, 1});
  set_adversary(plan, [](Roster& roster) {
    if (roster.round() > 0) roster.set_awake({});
  });
  const Verdicts verdicts = check_all(run_lockstep(plan));
  EXPECT_FALSE(verdicts.latency);
  EXPECT_EQ(verdicts.deciders, 0);
}

TEST(Checks, AFallbacksClaimsLimitTheWholeProtocols) {
  Plan plan = plan_for(*find_protocol("bb3"), {1, 1, 1, 1});
  Parameters parameters = plan.instance->parameters();
  parameters.fallback = find_protocol("ba1-static");
  plan.instance = std::make_shared<const Instance>(*find_protocol("bb3"), parameters);
  EXPECT_EQ(plan.instance->claims().resilience.level, Rho(1, 3));
  set_adversary(plan, [](Roster& roster) { roster.set_awake({0, 1, 2}); });
  EXPECT_THAT(check_participation(run_lockstep(plan)).story,
              ::testing::StartsWith("bb3's fallback ba1-static assumes static participation"));
}

TEST(Checks, AHandoverIsBoundedButNeitherStableNorStatic) {
  Plan plan = plan_for(*find_protocol("ba2-static"), {1, 1, 1, 1, 1}, {0});
  set_adversary(plan, [](Roster& roster) {
    roster.set_awake(roster.round() % 2 == 0 ? PartySet{1, 2} : PartySet{3, 4});
  });
  const Verdicts verdicts = check_all(run_lockstep(plan));
  EXPECT_FALSE(verdicts.boundedness.violated());
  EXPECT_TRUE(verdicts.stability.violated());
  EXPECT_EQ(verdicts.participation_model.story,
            "ba2-static assumes static participation, but this execution's was dynamic.");
}

}  // namespace
}  // namespace sleepysim::testing
