#include <fmt/format.h>

#include <algorithm>

#include "tests/adversaries/runs.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// `adversary` is on line 4.
std::string bb3_against(const std::string& adversary, int parties = 100, int seed = 0) {
  return fmt::format("protocol: bb3\nparties: {}\nseed: {}\nadversary: {{{}}}", parties, seed,
                     adversary);
}

PartySet corrupt_under(const std::string& adversary) {
  return run_yaml(bb3_against(adversary)).record.corrupt;
}

TEST(Corruption, TakesTheHighestIds) {
  EXPECT_EQ(corrupt_under("corrupt: {count: 9}"), PartySet::range(91, 99));
  EXPECT_EQ(corrupt_under("corrupt: 29%"), PartySet::range(71, 99));
  EXPECT_EQ(corrupt_under("corrupt: max"), PartySet::range(51, 99));
  EXPECT_THAT(refusal_of(bb3_against("corrupt: 100%")), HasSubstr("test.yaml:4"));
}

TEST(Corruption, IncludesTheLeaderOnlyOnDemand) {
  const PartySet with_leader{0, 99};
  EXPECT_EQ(corrupt_under("corrupt: {count: 2, leader: true}"), with_leader);
  EXPECT_EQ(corrupt_under("corrupt: {count: 2}, strategy: tip"), with_leader);
  EXPECT_EQ(corrupt_under("corrupt: {count: 2, leader: false}, strategy: tip"), PartySet({98, 99}));
  EXPECT_EQ(run_yaml(bb3_against("corrupt: {count: 2}") + "\nleader: 99").record.corrupt,
            PartySet({97, 98}));
}

TEST(Corruption, MaxLeavesTheChurnReal) {
  for (const std::string& name : schedules_within(Participation::dynamic)) {
    const Outcome outcome = run_yaml(bb3_against("corrupt: max, participation: " + name));
    EXPECT_EQ(outcome.extra_wakes, 0) << name;
    EXPECT_GE(outcome.record.corrupt.size(), 20) << name;
    EXPECT_EQ(outcome.verdicts.participation == Participation::static_set, name == "all") << name;
  }
}

TEST(Corruption, MaxFitsAScriptsEmptiestRound) {
  EXPECT_EQ(corrupt_under("corrupt: max, awake: {2: 0-9}").size(), 9);
}

TEST(Schedules, StayBoundedAndWithinTheirModel) {
  for (const std::string& name : schedules_within(Participation::dynamic)) {
    const auto within = [&](Participation model) {
      return std::ranges::count(schedules_within(model), name) == 1;
    };
    for (int seed = 0; seed < 10; ++seed) {
      SCOPED_TRACE(fmt::format("{}, seed {}", name, seed));
      const Verdicts verdicts =
          run_yaml(bb3_against("corrupt: 40%, participation: " + name, 20, seed)).verdicts;
      EXPECT_FALSE(verdicts.boundedness.violated());
      EXPECT_TRUE(verdicts.good_case);
      EXPECT_FALSE(within(Participation::stable) && verdicts.stability.violated());
      EXPECT_FALSE(within(Participation::unknown) &&
                   verdicts.participation > Participation::unknown);
    }
  }
  EXPECT_THAT(schedules_within(Participation::static_set), ElementsAre("all"));
  EXPECT_THAT(schedules_within(Participation::stable), ElementsAre("all", "subset", "stable"));
}

TEST(Schedules, WakeNoMoreThanTheBoundNeeds) {
  const Outcome outcome =
      run_yaml(bb3_against("corrupt: 30%, participation: {kind: subset, awake: 10%}"));
  for (const RoundRecord& round : outcome.record.rounds) EXPECT_EQ(round.awake.size(), 31);
  EXPECT_EQ(outcome.extra_wakes, (31 - 7) * std::ssize(outcome.record.rounds));
}

TEST(Schedules, MayBreakTheBoundAndLetTheLeaderSleep) {
  const Outcome outcome = run_yaml(bb3_against(
      "corrupt: 30%, participation: {kind: iid, awake: 2%, keep_bound: no, wake_leader: no}"));
  EXPECT_TRUE(outcome.verdicts.boundedness.violated());
  EXPECT_FALSE(outcome.verdicts.good_case);
  EXPECT_EQ(outcome.extra_wakes, 0);
}

TEST(Schedules, IidHasItsShareAndNoMemory) {
  const Record record =
      run_yaml(bb3_against("participation: {kind: iid, awake: 30%}", 4000)).record;
  EXPECT_NEAR(record.rounds[1].awake.size(), 1200, 100);
  EXPECT_NEAR((record.rounds[1].awake & record.rounds[2].awake).size(), 360, 60);
}

TEST(Schedules, SessionsEndAtTheirMeanRates) {
  const Record record =
      run_yaml(bb3_against("participation: {kind: sessions, online: 10, offline: 2.5}", 4000))
          .record;
  const PartySet& before = record.rounds[3].awake;
  const PartySet& after = record.rounds[4].awake;
  EXPECT_NEAR(before.size(), 3200, 100);
  EXPECT_NEAR((before - after).size(), 3200 / 10.0, 60);
  EXPECT_NEAR((after - before).size(), 800 / 2.5, 60);
}

TEST(Schedules, WavesSpanTheirRange) {
  const Record record =
      run_yaml(bb3_against("participation: {kind: waves, low: 20%, high: 80%, period: 6}")).record;
  std::vector<int> sizes;
  for (Round round = 1; round <= 6; ++round) sizes.push_back(record.rounds[round].awake.size());
  std::ranges::sort(sizes);
  EXPECT_THAT(sizes, ElementsAre(20, 40, 40, 60, 60, 80));
}

TEST(Schedules, HandoverIsComplete) {
  const Record record = run_yaml(bb3_against("corrupt: max, participation: handover")).record;
  for (std::size_t round = 1; round < record.rounds.size(); ++round) {
    EXPECT_TRUE((record.rounds[round].awake & record.rounds[round - 1].awake).empty());
  }
}

TEST(Schedules, FewestIsOneOverTheCorrupt) {
  const Record record = run_yaml(bb3_against("corrupt: 10%, participation: fewest")).record;
  for (const RoundRecord& round : record.rounds) EXPECT_EQ(round.awake.size(), 11);
}

TEST(Schedules, AnEarlyDeciderIsPutToSleep) {
  const Record record =
      run_yaml(bb3_against("corrupt: 30%, strategy: tip, participation: sleep-deciders")).record;
  ASSERT_EQ(record.parties[1].decision.value().round, 3);
  EXPECT_EQ(record.correct - record.rounds[4].awake, PartySet{1});
}

TEST(Schedules, FlickerKeepsTheBoundAtEveryInstant) {
  const Outcome outcome = run_yaml(bb3_against("corrupt: 40%, participation: flicker") +
                                   "\nnetwork: {model: bounded, delta: 1000000}");
  for (const RoundRecord& round : outcome.record.rounds) {
    EXPECT_EQ(round.shifts.size(), 3U);
    for (const Shift& shift : round.shifts) EXPECT_GT(shift.awake.size(), 40);
  }
  EXPECT_GT(outcome.extra_wakes, 0);
}

TEST(Schedules, RefuseBadOptionsAtTheirLine) {
  for (const auto& [schedule, hint] : std::vector<std::pair<std::string, std::string>>{
           {"wavse", "'waves'"},
           {"{awake: 60%}", "kind"},
           {"{kind: iid, awake: 101%}", "101%"},
           {"{kind: iid, awake: -1%}", "-1%"},
           {"{kind: iid, awak: 60%}", "'awake'"},
           {"{kind: sessions, online: 0}", "mean length"},
           {"{kind: waves, low: 60%, high: 50%}", "`low`"},
           {"trace", "needs a file"}}) {
    EXPECT_THAT(refusal_of(bb3_against("participation: " + schedule)),
                AllOf(HasSubstr("test.yaml:4"), HasSubstr(hint)));
  }
}

}  // namespace
}  // namespace sleepysim::testing
