// `calibrate` under loss, skew and TCP, and for event-driven protocols and chains.
#include <gmock/gmock.h>

#include <numeric>

#include "runner/run.hpp"
#include "studies/calibrate/calibrate.hpp"
#include "tests/adversaries/runs.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

int late_runs(Scenario scenario, Time delta, int runs) {
  scenario.network.delta = delta;
  scenario.max_rounds = 30;
  int late = 0;
  for (int run = 0; run < runs; ++run, ++scenario.seed)
    late += run_scenario(scenario).verdicts.synchrony.violated() ? 1 : 0;
  return late;
}

Quantile of_first_numbers(int count, double share) {
  std::vector<Time> numbers(count);
  std::iota(numbers.rbegin(), numbers.rend(), 1);
  return quantile_of(numbers, share);
}

TEST(Quantile, HasTheRanksOfTheBinomialInterval) {
  const Quantile median = of_first_numbers(100, 0.5);
  EXPECT_EQ(median.low, 40);
  EXPECT_EQ(median.high, 61);
  const Quantile tail = of_first_numbers(1000, 0.99);
  EXPECT_EQ(tail.estimate, 991);
  EXPECT_EQ(tail.low, 983);
  EXPECT_EQ(tail.high, 997);
  EXPECT_EQ(samples_to_bound(0.99), 368);
  EXPECT_EQ(of_first_numbers(368, 0.99).high, 368);
  EXPECT_EQ(of_first_numbers(367, 0.99).high, std::nullopt);
  EXPECT_EQ(of_first_numbers(1, 0.99).estimate, 1);
}

TEST(CalibrateShare, HoldsOnFreshSeedsAndAtAnyJobs) {
  const Scenario scenario = scenario_from(
      "{protocol: ba1, parties: 6, network: {platform: world, transport: tcp, loss: 0.5%}}");
  CalibrationOptions options{.share = 0.8, .runs = 200, .compares = false};
  const Calibration result = calibrate(scenario, options);
  const Quantile delta = result.reliability.value().delta;
  EXPECT_NEAR(late_runs(scenario, delta.estimate, 200), 40, 25);
  EXPECT_GE(result.safe, delta.high.value());
  options.jobs = 3;
  const Quantile again = calibrate(scenario, options).reliability.value().delta;
  EXPECT_EQ(std::tie(again.estimate, again.low, again.high),
            std::tie(delta.estimate, delta.low, delta.high));
}

TEST(CalibrateShare, SaysWhenThereAreTooFewRuns) {
  const Finished finished =
      run_sleepysim({"calibrate", "--protocol", "ba1", "--parties", "4", "--set",
                     "network.jitter=10%", "--runs", "20", "--brief"});
  EXPECT_THAT(finished.out, HasSubstr("Too few runs to vouch for 99%, which takes --runs 368"));
}

TEST(CalibrateShare, SaysWhenGossipCutsPartiesOff) {
  const Calibration result = calibrate(
      scenario_from("{protocol: bb2, parties: 20, max_rounds: 20, network: {platform: world, "
                    "spread: {kind: gossip, degree: 2}}, adversary: {participation: iid}}"),
      {.runs = 10, .compares = false});
  EXPECT_GE(result.reliability.value().cut_off_runs, 5);
  EXPECT_THAT(result.warnings, Contains(HasSubstr("gossip cut a correct party off")));
  EXPECT_EQ(result.good_case.value().latency.rounds, 2);
}

TEST(CalibrateSkew, CoversTheWorstClocksAndNotOneSeeds) {
  const std::string start = "{protocol: bb2, parties: 4, network: {platform: world";
  const Scenario skewed = scenario_from(start + ", clock_skew: 50ms}}");
  const CalibrationOptions bare{.margin = 0, .compares = false};
  const Calibration result = calibrate(skewed, bare);
  EXPECT_NEAR(result.safe, calibrate(scenario_from(start + "}}"), bare).safe + 100'000'000, 10'000);
  EXPECT_EQ(late_runs(skewed, result.safe, 100), 0);
  EXPECT_GT(late_runs(skewed, result.least.value(), 100), 0);
}

TEST(CalibrateTransports, EachIsGivenBesideTheOther) {
  const std::string start =
      "{protocol: bb2, parties: 8, network: {platform: world, value_size: 200kB";
  const Calibration ideal = calibrate(scenario_from(start + "}}"));
  const Calibration tcp = calibrate(scenario_from(start + ", transport: tcp}}"));
  EXPECT_EQ(ideal.tcp.value().safe, tcp.safe);
  EXPECT_EQ(tcp.ideal.value().safe, ideal.safe);
  const Calibration cold =
      calibrate(scenario_from(start + ", transport: tcp, connections: cold}}"));
  EXPECT_EQ(ideal.cold_tcp.value().safe, cold.safe);
  EXPECT_GT(cold.safe, 3 * ideal.safe);
  EXPECT_EQ(ideal.advice.value().limit, Limit::distance);
  EXPECT_EQ(cold.advice.value().limit, Limit::slow_start);
}

TEST(CalibrateAdvice, EachChangeDoesAsItSaysWhenItIsSet) {
  const Node document = parse_yaml(
      "{protocol: bb2, parties: 20, network: {platform: europe, bandwidth: {up: 2Mbps, down: "
      "5Mbps}, value_size: 20kB, verify_time: 20ms, clock_skew: 100ms}}",
      "test");
  const Advice advice = calibrate(read_scenario(document, {})).advice.value();
  EXPECT_EQ(advice.limit, Limit::bandwidth);
  EXPECT_GE(advice.changes.size(), 4);
  for (const Change& change : advice.changes) {
    Node changed = document;
    for (const std::string& setting : change.settings) {
      const std::size_t equals = setting.find('=');
      override_setting(changed, setting.substr(0, equals),
                       parse_yaml(setting.substr(equals + 1), "test"));
    }
    const Time needed =
        calibrate(read_scenario(changed, {}), {.runs = 1, .compares = false}).needed;
    EXPECT_NEAR(static_cast<double>(needed) / static_cast<double>(change.needed), 1, 0.1)
        << change.what;
  }
}

TEST(CalibrateEvents, OnlyASilentLeaderMakesDeltaCount) {
  const Scenario scenario = default_scenario(*find_protocol("simplex"), 7);
  const Calibration tight = calibrate(scenario, {.margin = 0.1, .compares = false});
  const Calibration wide = calibrate(scenario, {.margin = 1, .compares = false});
  EXPECT_EQ(tight.good_case.value().latency.time, wide.good_case.value().latency.time);
  EXPECT_EQ(wide.silent_leader.value().latency.time - tight.silent_leader.value().latency.time,
            3 * (wide.safe - tight.safe));
}

TEST(CalibrateChains, TheLoadRaisesDeltaAndNothingIsLateAtIt) {
  const std::string start =
      "{protocol: bb2, parties: 6, slots: 8, network: {platform: europe, bandwidth: 50Mbps}";
  const CalibrationOptions options{.compares = false};
  const Scenario loaded = scenario_from(start + ", load: 1500/s}");
  const Calibration result = calibrate(loaded, options);
  EXPECT_GT(result.safe, calibrate(scenario_from(start + "}"), options).safe);
  EXPECT_EQ(late_runs(loaded, result.safe, 1), 0);
  EXPECT_EQ(result.good_case.value().latency.time, 2 * result.safe);
  EXPECT_GT(result.chain.back().longest_gap, result.chain.front().longest_gap);
  EXPECT_THAT(calibrate(scenario_from(start + ", load: 100000/s}"), options).warnings,
              Contains(HasSubstr("blocks reach their limit")));
}

TEST(CalibrateFaults, APartitionSetsNoDeltaButCountsInTheVerdict) {
  const std::string start = "{protocol: bb3, parties: 8, network: {platform: europe";
  const CalibrationOptions options{.compares = false};
  const Calibration split =
      calibrate(scenario_from(start + ", faults: [{until: 5s, partition: [0-3]}]}}"), options);
  EXPECT_EQ(split.safe, calibrate(scenario_from(start + "}}"), options).safe);
  EXPECT_TRUE(split.violation);
}

}  // namespace
}  // namespace sleepysim::testing
