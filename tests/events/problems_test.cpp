// The checkers of the further problems, a protocol's own properties, and its options.
#include "sim/engine/lockstep.hpp"
#include "sim/simgrid/engines.hpp"
#include "tests/events/toys.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

/// Party p decides 1 at `times[p]`, if that is not `never`.
ProtocolInfo deciding_at(const std::vector<Time>& times, std::optional<Round> liveness = {}) {
  return event_toy([=](EventToy& toy, sleepysim::Setup& setup) {
    if (liveness) setup.claim_liveness(*liveness);
    toy.at_start = [times](Turn& turn) {
      if (times[turn.party()] != never) turn.set_timer(times[turn.party()]);
    };
    toy.at_timer = [](Turn& turn, int /*timer*/) { turn.decide(1); };
  });
}

TEST(ReliableBroadcast, WithACorruptLeaderAllDecideOrNoneDoes) {
  const auto verdicts = [](const std::vector<Time>& times, const PartySet& corrupt) {
    ProtocolInfo info = deciding_at(times);
    info.problem = Problem::reliable_broadcast;
    return check_all(run_lockstep(plan_for(info, {1, 1, 1}, corrupt)));
  };
  EXPECT_FALSE(verdicts({never, never, never}, {0}).failure());
  EXPECT_FALSE(verdicts({never, 3, 9}, {0}).failure());
  EXPECT_THAT(verdict_named(verdicts({never, 3, never}, {0}), "totality").story,
              HasSubstr("party 1 decided 1 in round 3, but party 2 had not decided"));
  EXPECT_TRUE(verdicts({never, never, never}, {}).termination.violated());
}

TEST(Liveness, IsCountedFromGst) {
  const auto verdict = [](Time last) {
    ProtocolInfo info = deciding_at({1, last}, 5);
    info.synchrony = SynchronyModel::partially_synchronous;
    Plan plan = plan_for(info, {1, 1});
    plan.gst = 10;
    return check_liveness(run_lockstep(plan));
  };
  EXPECT_EQ(verdict(15).status, Status::holds);
  EXPECT_THAT(verdict(16).story,
              AllOf(HasSubstr("stable from round 10"), HasSubstr("party 1 had none in round 15")));
}

TEST(DecisionTimes, AreThoseOfHalfMostAndAll) {
  const auto times = [](Time last) {
    return decision_times(run_lockstep(
        plan_for(deciding_at({1, 2, 3, 4, 5, 6, 7, 8, 9, last}), std::vector<Value>(10, 1))));
  };
  EXPECT_EQ(times(30).half, 5);
  EXPECT_EQ(times(30).most, 9);
  EXPECT_EQ(times(30).all, 30);
  EXPECT_EQ(times(never).all, std::nullopt);
}

Verdicts graded_verdicts(int top, const std::vector<std::pair<Value, int>>& outputs,
                         std::vector<Value> inputs = {0, 1}) {
  ProtocolInfo info = toy_protocol([&](Turn& turn, Kind /*note*/) {
    turn.decide_graded(outputs[turn.party()].first, outputs[turn.party()].second);
  });
  info.problem = Problem::graded_agreement;
  info.top_grade = top;
  info.halts = false;
  return check_all(run_lockstep(plan_for(info, std::move(inputs))));
}

TEST(GradedAgreement, TheBestGradeBindsTheOthers) {
  EXPECT_FALSE(graded_verdicts(1, {{0, 0}, {1, 0}}).failure());
  EXPECT_FALSE(graded_verdicts(1, {{0, 1}, {0, 0}}).failure());
  EXPECT_THAT(graded_verdicts(1, {{0, 1}, {1, 0}}).agreement.story,
              HasSubstr("decided 1 with grade 0"));
  EXPECT_FALSE(graded_verdicts(2, {{0, 1}, {bottom, 0}}).failure());
  EXPECT_TRUE(graded_verdicts(2, {{0, 2}, {0, 0}}).agreement.violated());
  EXPECT_TRUE(graded_verdicts(2, {{0, 1}, {1, 1}}).agreement.violated());
}

TEST(GradedAgreement, OneInputNeedsTheTopGrade) {
  EXPECT_FALSE(graded_verdicts(2, {{1, 2}, {1, 2}}, {1, 1}).failure());
  EXPECT_TRUE(graded_verdicts(2, {{1, 2}, {1, 1}}, {1, 1}).validity.violated());
}

Record with_property(const Property& property) {
  return run_lockstep(toy_plan(2, [&](EventToy& toy, sleepysim::Setup& setup) {
    add_property(setup, property);
    toy.at_start = [](Turn& turn) { turn.set_timer(1); };
    toy.at_timer = [](Turn& turn, int /*timer*/) { turn.decide(1); };
  }));
}

TEST(OwnProperty, IsCheckedAfterEachRoundOrAtTheEnd) {
  Property property{"decided",
                    [](const Observation& run) { return run.decision(0) ? "" : "Not yet."; }};
  EXPECT_EQ(check_all(with_property(property)).failure()->story, "Not yet.");
  property.is_assumption = true;
  const Verdicts assumed = check_all(with_property(property));
  EXPECT_FALSE(assumed.failure());
  EXPECT_THAT(assumed.misfits(), ::testing::ElementsAre("Not yet."));
  property.is_assumption = false;
  property.when = Property::When::at_end;
  EXPECT_EQ(verdict_named(check_all(with_property(property)), "decided").status, Status::holds);
}

TEST(OwnProperty, MistakesAreTheProtocolsFault) {
  const auto throws = [](const Observation& /*run*/) -> std::string {
    throw std::runtime_error("oops");
  };
  EXPECT_THAT(with_property({"mine", throws}).fault.value_or(Fault{}).what,
              HasSubstr("in the check of `mine`, it threw: oops"));
  EXPECT_THROW(with_property({"agreement", throws}), ProtocolFault);
  EXPECT_THROW(with_property({"two words", throws}), ProtocolFault);
}

int quorum_read_from(const std::string& text) {
  int quorum = 0;
  ProtocolInfo info = event_toy(
      [&](EventToy& /*toy*/, sleepysim::Setup& setup) { quorum = setup.quorum_option("quorum"); });
  info.options = {{"quorum", "n-f"}};
  const Instance instance(info,
                          {.parties = 100,
                           .rho = {1, 3},
                           .options = std::make_shared<const Node>(parse_yaml(text, "test.yaml"))});
  return quorum;
}

TEST(Options, AQuorumIsACountAShareOrASum) {
  EXPECT_EQ(quorum_read_from("{}"), 67);
  EXPECT_EQ(quorum_read_from("{QUORUM: 12}"), 12);
  EXPECT_EQ(quorum_read_from("{quorum: 7%}"), 7);
  EXPECT_EQ(quorum_read_from("{quorum: 2/3}"), 67);
  EXPECT_EQ(quorum_read_from("{quorum: N - 2f + 1}"), 35);
  for (const char* bad : {"0", "101", "f-n", "most", "n+", "99999999999999999999f"}) {
    EXPECT_THROW(quorum_read_from(std::string("{quorum: ") + bad + "}"), InputError) << bad;
  }
}

TEST(Options, AnUnknownOneIsRefusedWithItsLine) {
  EXPECT_THAT(refusal_of("protocol: simplex\noptions:\n  qourum: 3"),
              AllOf(HasSubstr("test.yaml:3"), HasSubstr("'quorum'")));
  EXPECT_THAT(refusal_of("{protocol: bb2, options: {period: 3}}"), HasSubstr("Add `slots`"));
  EXPECT_THAT(refusal_of("{protocol: simplex, options: {forward: perhaps}}"), HasSubstr("perhaps"));
  EXPECT_THAT(refusal_of("{protocol: simplex, parties: 4001}"), HasSubstr("limit of 4,000"));
}

}  // namespace
}  // namespace sleepysim::testing
