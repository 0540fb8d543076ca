// Partitions, GST and skewed clocks, for both kinds of protocol.
#include <fmt/format.h>

#include "sim/engine/clocks.hpp"
#include "sim/engine/lockstep.hpp"
#include "sim/simgrid/engines.hpp"
#include "tests/events/toys.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

TEST(Partitions, HoldWhatIsUnderWayAcrossTheCut) {
  const Partitions cuts({{10, 20, {{0}}}, {22, 30, {{0, 2}, {1}}}, {50, never, {{3}}}});
  EXPECT_EQ(cuts.held(0, 2, 5, 10), 10);
  EXPECT_EQ(cuts.held(0, 2, 8, 11), 23);
  EXPECT_EQ(cuts.held(1, 2, 12, 15), 15);
  EXPECT_EQ(cuts.held(0, 1, 12, 15), 33);
  EXPECT_EQ(cuts.held(0, 1, 30, 33), 33);
  EXPECT_EQ(cuts.held(0, 3, 60, 61), lost);
}

/// How many notes of round 0 party 0 has in each round, among six parties.
std::vector<int> notes_by_round(const std::function<void(Plan&)>& prepare, Time delta) {
  std::vector<int> counts;
  Plan plan = plan_for(toy_protocol([&](Turn& turn, Kind note) {
                         if (turn.round() == 0) turn.multicast(note, 1);
                         if (turn.party() == 0) counts.push_back(turn.view().count());
                       }),
                       std::vector<Value>(6, 1));
  plan.max_rounds = 6;
  prepare(plan);
  delta == 1 ? run_lockstep(plan) : run_bounded(plan, delta, Delays::max);
  return counts;
}

TEST(Partitions, HealForARoundProtocol) {
  for (const Time delta : {1, 10}) {
    const auto split = [delta](Plan& plan) {
      plan.partitions = Partitions({{0, 3 * delta, {{0, 1}}}});
    };
    EXPECT_THAT(notes_by_round(split, delta), ElementsAre(0, 2, 2, 2, 6, 6));
  }
}

TEST(Gst, CutsADelayShort) {
  for (const Time ticks : {never, Time{1000}}) {
    const auto hold = [ticks](Plan& plan) {
      plan.gst = 20;
      set_adversary(plan, {}, [ticks](Move& move) { move.delay({1, 2}, {0}, ticks); });
    };
    EXPECT_THAT(notes_by_round(hold, 10), ElementsAre(0, 4, 4, 6, 6, 6));
  }
}

TEST(Gst, TheStrategyHoldsEverythingUntilDeltaAfterIt) {
  const Outcome outcome = outcome_of(
      "{protocol: bracha, parties: 4, adversary: {strategy: hold}, network: {platform: world, "
      "delta: 200ms, gst: 3s}}");
  EXPECT_EQ(time_of_decision(outcome.record, 1), 3'600'000'000);
  EXPECT_FALSE(outcome.verdicts.failure());
  EXPECT_TRUE(outcome.verdicts.misfits().empty());
  EXPECT_TRUE(outcome.warnings.empty());
}

TEST(Gst, APartitionPastItLeavesTheModel) {
  const std::string start =
      "{protocol: simplex, parties: 4, network: {faults: [{partition: [0-1], ";
  const Outcome outlasting = outcome_of(start + "until: 90}], gst: 10}}");
  EXPECT_THAT(outlasting.verdicts.timing_model.story, HasSubstr("within Delta after GST"));
  EXPECT_FALSE(outlasting.verdicts.failure());
  const Outcome endless = outcome_of(start + "from: 0}]}}");
  EXPECT_THAT(endless.verdicts.timing_model.story, HasSubstr("never arrived"));
  EXPECT_EQ(endless.verdicts.termination.status, Status::not_applicable);
}

TEST(Gst, ARunWaitsForItHoweverShortDeltaIs) {
  const Outcome outcome = outcome_of(
      "{protocol: simplex, parties: 4, network: {faults: [{partition: [0-1], until: 3000}]}}");
  EXPECT_GT(outcome.verdicts.latency.value_or(Latency{}).time, 3000);
  EXPECT_EQ(verdict_named(outcome.verdicts, "liveness").status, Status::holds);
  EXPECT_THAT(refusal_of("{protocol: simplex, network: {gst: 200000}}"),
              HasSubstr("past the limit of 100,000"));
}

TEST(Skew, IsAtMostTwiceTheSettingBetweenClocks) {
  const std::vector<Time> lags = clock_lags(1000, 20'000, 7);
  EXPECT_EQ(*std::ranges::min_element(lags), 0);
  EXPECT_EQ(*std::ranges::max_element(lags), 40'000);
  EXPECT_NE(lags, clock_lags(1000, 20'000, 8));
}

TEST(Skew, MakesAMessageFromASlowClockToAFastOneLate) {
  // Party 0's clock is 3 ahead of the last three, and every message takes Delta.
  const auto skew = [](Plan& plan) { plan.clock_lags = {0, 0, 0, 3, 3, 3}; };
  EXPECT_THAT(notes_by_round(skew, 10), ElementsAre(0, 3, 6, 6, 6, 6));
}

TEST(Skew, AutoIsTheLeastDeltaThatCoversIt) {
  for (const char* model : {"route", "flow"}) {
    const std::string start =
        fmt::format("{{protocol: bb2, parties: 12, network: {{model: {}, clock_skew: 20ms", model);
    const Outcome least = outcome_of(start + "}}");
    EXPECT_FALSE(least.verdicts.synchrony.violated()) << model;
    EXPECT_FALSE(least.verdicts.failure()) << model;
    EXPECT_EQ(least.verdicts.latency.value_or(Latency{}).rounds, 2);
    const Time shorter = least.record.delta - 1'000'000;
    EXPECT_TRUE(outcome_of(fmt::format("{}, delta: {}ns}}}}", start, shorter))
                    .verdicts.synchrony.violated());
  }
}

TEST(Skew, AnEventDrivenPartyStartsAndTellsTheTimeByItsOwnClock) {
  Plan plan = toy_plan(2, [](EventToy& toy, sleepysim::Setup& /*setup*/) {
    toy.at_start = [](Turn& turn) { turn.set_timer(5); };
    toy.at_timer = [](Turn& turn, int /*timer*/) { turn.decide(turn.now()); };
  });
  plan.clock_lags = {0, 7};
  const Record record = run_lockstep(plan);
  EXPECT_EQ(time_of_decision(record, 1), 12);
  EXPECT_EQ(record.parties[1].decision.value_or(Decision{}).value, Value(5));
}

TEST(FaultsInAScenario, BadOnesAreRefusedWithTheirLine) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"{until: 1s, partition: [0-4, 4-7]}", "party 4 is on two sides"},
      {"{from: 2s, until: 1s, partition: [0-3]}", "not after its start"},
      {"{until: 1, partition: [0-3]}", "has no unit"},
      {"{until: 1s, partition: [0-7]}", "separates nobody"},
      {"{until: 1s, partition: [0-8]}", "8"},
      {"{until: 1s}", "either a `partition` or a `link`"},
      {"{link: [Paris, London]}", "changes nothing"},
      {"{link: [Paris, London], loss: 100%}", "down: true"},
      {"{untill: 1s, partition: [0-3]}", "until"}};
  for (const auto& [fault, cause] : cases) {
    EXPECT_THAT(
        refusal_of("protocol: bb2\nparties: 8\nnetwork:\n  platform: world\n  faults:\n    - " +
                   fault),
        AllOf(HasSubstr("test.yaml:6"), HasSubstr(cause)));
  }
  EXPECT_THAT(refusal_of("{protocol: bb2, network: {gst: 3s}}"), HasSubstr("counts ticks"));
  EXPECT_THAT(refusal_of("{protocol: bb2, network: {delta: 4, clock_skew: 9}}"),
              HasSubstr("rounds apart"));
}

TEST(FaultsInAScenario, NewKeysAreWrittenAsTheyAreRead) {
  const std::string yaml = scenario_to_yaml(scenario_from(R"(
protocol: simplex
parties: 8
options: {Quorum: 75%}
slots: 5
load: {rate: 2.5/s, size: 1kB, block_size: 1MB}
network: {platform: world, gst: 3s, clock_skew: 20ms, faults: [{from: 1s, partition: [[0, 2], 4-7]}]}
adversary: {delays: [{kind: vote, view: 2, delay: max}]}
expect: {safety: holds, confirmed: 5, properties: {mine: violated}}
)"));
  for (const char* part :
       {"quorum: 75%", "slots: 5", "2.5/s", "block_size", "gst: 3000ms", "clock_skew: 20ms",
        "from: 1000ms", "delay: max", "view: 2", "confirmed: 5", "mine: violated"}) {
    EXPECT_THAT(yaml, HasSubstr(part));
  }
  EXPECT_EQ(scenario_to_yaml(scenario_from(yaml)), yaml);
}

}  // namespace
}  // namespace sleepysim::testing
