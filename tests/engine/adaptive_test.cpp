// What the engine and the checkers make of parties that are corrupted during a run.
#include <gmock/gmock.h>

#include "sim/check/checks.hpp"
#include "sim/engine/lockstep.hpp"
#include "sim/simgrid/engines.hpp"
#include "tests/harness/executions.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;

std::function<void(Roster&)> corrupting(Round round, const PartySet& parties) {
  return [=](Roster& roster) {
    if (roster.round() == round) roster.corrupt(parties);
  };
}

Plan bb2_of(int parties) {
  return plan_for(*find_protocol("bb2"), std::vector<Value>(parties, 1));
}

TEST(Adaptive, APartyAnswersForWhatItDecidedWhileCorrect) {
  Plan plan = plan_for(toy_protocol([](Turn& turn, Kind) {
                         if (turn.round() == 1) turn.decide(turn.input());
                         if (turn.round() == 3) turn.halt();
                       }),
                       {1, 1, 0});
  set_adversary(plan, corrupting(2, {2}));
  const Verdicts verdicts = check_all(run_lockstep(plan));
  EXPECT_THAT(verdicts.agreement.story,
              HasSubstr("party 2 decided 0 in round 1 (before being corrupted)"));
  EXPECT_EQ(verdicts.termination.status, Status::holds);

  set_adversary(plan, corrupting(1, {2}));
  EXPECT_FALSE(check_agreement(run_lockstep(plan)).violated());
}

TEST(Adaptive, TheBoundCountsThoseCorruptAtEachInstant) {
  Plan plan = bb2_of(6);
  set_adversary(plan, [](Roster& roster) {
    if (roster.round() < 3) roster.set_awake({0});
    if (roster.round() == 3) roster.corrupt({4, 5});
  });
  EXPECT_FALSE(check_boundedness(run_lockstep(plan)).violated());
  set_adversary(plan, corrupting(4, {3, 4, 5}));
  EXPECT_THAT(check_boundedness(run_lockstep(plan)).story, HasSubstr("In round 4, 3 of the 6"));
  set_adversary(plan, {}, [](Move& move) {
    if (move.round() != 4) return;
    EXPECT_TRUE(move.within_bound({4, 5}));
    EXPECT_FALSE(move.within_bound({3, 4, 5}));
    move.corrupt({3, 4, 5});
  });
  EXPECT_THAT(check_boundedness(run_lockstep(plan)).story,
              HasSubstr("After the steps of round 4, 3 of the 6"));
}

TEST(Adaptive, TheGoodCaseNeedsALeaderThatLastsUntilTheClaimedRound) {
  Plan plan = bb2_of(6);
  set_adversary(plan, corrupting(1, {0}));
  EXPECT_EQ(check_validity(run_lockstep(plan)).status, Status::not_applicable);
  set_adversary(plan, corrupting(2, {0}));
  const Verdicts verdicts = check_all(run_lockstep(plan));
  EXPECT_EQ(verdicts.validity.status, Status::holds);
  EXPECT_EQ(verdicts.good_case_latency.status, Status::holds);
  EXPECT_EQ(verdicts.participation, Participation::static_set);
  EXPECT_EQ(verdicts.deciders, 5);
}

TEST(Adaptive, CorruptingASleeperMakesParticipationDynamic) {
  for (const PartyId victim : {4, 5}) {
    Plan plan = bb2_of(6);
    set_adversary(plan, [victim](Roster& roster) {
      roster.set_awake(PartySet::all(5));
      corrupting(2, {victim})(roster);
    });
    EXPECT_EQ(participation_of(run_lockstep(plan)),
              victim == 4 ? Participation::unknown : Participation::dynamic);
  }
}

TEST(Adaptive, APartyCorruptedAfterItsStepIsHeardButActsNoMore) {
  for (const KeyModel keys : {KeyModel::kept, KeyModel::evolving}) {
    Plan plan = bb2_of(6);
    plan.keys = keys;
    const Kind vote = kind_named(plan, "vote");
    set_adversary(
        plan,
        [](Roster& roster) {
          if (roster.round() == 1) roster.sleep_at(1, {5});
        },
        [&](Move& move) {
          if (move.round() != 1) return;
          move.corrupt({5});
          EXPECT_EQ(move.corrupt_from(5), 2);
          EXPECT_EQ(move.may_sign(5, {vote}), keys == KeyModel::kept);
          EXPECT_TRUE(move.may_sign(5, {kind_named(plan, "decided"), 0}));
          EXPECT_TRUE(move.run(move.create_persona({5})).empty());
          if (keys == KeyModel::evolving) {
            EXPECT_THROW(move.sign(5, {vote}), ForbiddenMove);
          }
        });
    const Record record = run_bounded(plan, 2, Delays::max);
    EXPECT_EQ(record.view(0, 2)->of(vote).count(), 6);
    EXPECT_FALSE(record.view(5, 2));
    EXPECT_EQ(participation_of(record), Participation::static_set);
    EXPECT_EQ(latency_of(record)->rounds, 2);
  }
}

TEST(Adaptive, SomePartyMustStayCorrect) {
  Plan plan = bb2_of(3);
  for (const PartySet& victims : {PartySet::all(3), PartySet{3}}) {
    set_adversary(plan, corrupting(1, victims));
    EXPECT_THROW(run_lockstep(plan), ForbiddenMove);
  }
}

TEST(Adaptive, ARunBeyondTheClaimedCorruptionSaysSo) {
  const auto story = [](CorruptionModel claim, KeyModel keys, Round round) {
    ProtocolInfo toy = toy_protocol([](Turn& turn, Kind) {
      if (turn.round() == 2) turn.halt();
    });
    toy.corruption = claim;
    Plan plan = plan_for(toy, {1, 1, 1});
    plan.keys = keys;
    set_adversary(plan, corrupting(round, {2}));
    return check_corruption(run_lockstep(plan)).story;
  };
  using enum CorruptionModel;
  EXPECT_EQ(story(static_set, KeyModel::kept, 0), "");
  EXPECT_EQ(story(static_set, KeyModel::evolving, 1),
            "toy assumes static corruption, but this execution's corruption was adaptive with "
            "evolving keys.");
  EXPECT_EQ(story(evolving_keys, KeyModel::evolving, 1), "");
  EXPECT_THAT(story(evolving_keys, KeyModel::kept, 1), HasSubstr("assumes evolving keys"));
  EXPECT_EQ(story(kept_keys, KeyModel::kept, 1), "");
}

}  // namespace
}  // namespace sleepysim::testing
