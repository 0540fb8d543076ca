#include <fmt/format.h>

#include "studies/calibrate/calibrate.hpp"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "runner/run.hpp"
#include "tests/adversaries/runs.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

TEST(Calibrate, LeastIsAutoAndSafeHoldsUnderFlowWithAnyJitter) {
  Scenario scenario = scenario_from(
      "{protocol: bb2, parties: 12, network: {platform: europe, bandwidth: 5Mbps, jitter: 30%}}");
  const Calibration result = calibrate(scenario, {.compares = false});
  EXPECT_EQ(result.least, run_scenario(scenario).record.delta);
  EXPECT_DOUBLE_EQ(result.margin, 1.2 * 1.3 - 1);

  scenario.network.model = NetworkModel::flow;
  scenario.network.delta = result.safe;
  for (scenario.seed = 1; scenario.seed < 4; ++scenario.seed) {
    const Verdicts verdicts = run_scenario(scenario).verdicts;
    EXPECT_FALSE(verdicts.synchrony.violated());
    EXPECT_EQ(verdicts.latency.value_or(Latency{}).time, result.latency.value_or(Latency{}).time);
  }
}

TEST(Calibrate, ForwardsSetDeltaThoughTheDecisionNeedsOnlyVotes) {
  const Calibration result = calibrate(scenario_from(
      "{protocol: bb2, parties: 300, network: {platform: world, bandwidth: 50Mbps}}"));
  EXPECT_EQ(result.heaviest_round().round, 2);
  EXPECT_THAT(result.heaviest_round().kinds, ::testing::Contains("forward"));
  EXPECT_EQ(result.fast_path.value().rounds, 3);
  EXPECT_EQ(result.fast_path.value().needed, result.needed);
  EXPECT_LT(4 * result.until_decision.value().needed, result.needed);
}

TEST(Calibrate, EachProtocolWithAFallbackIsMeasuredThroughIt) {
  for (const char* name :
       {"bb2", "bb2-up", "bb3", "ba1", "ba1-static", "ba2", "ba2-static", "ba2-weighted", "ba3"}) {
    const ProtocolInfo& protocol = *find_protocol(name);
    const Calibration result = calibrate(default_scenario(protocol, 16), {.compares = false});
    const Latency good = result.good_case.value_or(MeasuredLatency{}).latency;
    const Latency bad = result.fallback.value_or(MeasuredLatency{}).latency;
    EXPECT_EQ(good.time, protocol.latency * result.safe) << name;
    EXPECT_GE(bad.rounds, result.fast_path.value().rounds + 4) << name;
    EXPECT_EQ(bad.time, bad.rounds * result.safe) << name;
  }
}

TEST(Calibrate, ABadCaseStillShowsTheGoodCase) {
  const Calibration result = calibrate(
      scenario_from("{protocol: bb2, parties: 10, network: {}, adversary: {corrupt: [0]}}"),
      {.margin = 0});
  EXPECT_EQ(result.safe, result.needed);
  EXPECT_EQ(result.fallback.value_or(MeasuredLatency{}).run, "this scenario");
  EXPECT_EQ(result.latency.value_or(Latency{}).rounds, 7);
  EXPECT_EQ(result.good_case.value_or(MeasuredLatency{}).latency.rounds, 2);
}

TEST(Calibrate, ALonePartyHasNoFallbackToMeasure) {
  const Calibration result = calibrate(default_scenario(*find_protocol("bb2"), 1));
  EXPECT_TRUE(result.good_case.has_value());
  EXPECT_FALSE(result.fallback.has_value());
}

TEST(CalibrateCommand, RanksProtocols) {
  const Finished finished =
      run_sleepysim({"calibrate", "--protocol", "bb3, BB2,ba1,bb2", "--parties", "12", "--json"});
  ASSERT_EQ(finished.status, 0) << finished.err;
  const auto result = nlohmann::json::parse(finished.out);
  std::vector<std::string> order;
  for (const auto& entry : result["ranking"]) order.push_back(entry["protocol"]);
  EXPECT_THAT(order, ::testing::ElementsAre("ba1", "bb2", "bb3"));
  EXPECT_EQ(result["latency"]["seconds"], result["delta"]["seconds"]);
}

TEST(CalibrateCommand, RefusesWhatHasNoAnswer) {
  const std::vector<std::array<std::string, 3>> cases = {{"--model", "bounded", "--model route"},
                                                         {"--margin", "-5%", "--margin"},
                                                         {"--share", "100%", "--share"},
                                                         {"--runs", "0", "--runs"},
                                                         {"--protocol", "bb2,bb4", "bb4"}};
  for (const auto& [option, value, hint] : cases) {
    const Finished finished = run_sleepysim(
        {"calibrate", "--protocol", "bb2", "--parties", "4", fmt::format("{}={}", option, value)});
    EXPECT_EQ(finished.status, 2) << option;
    EXPECT_THAT(finished.err, ::testing::HasSubstr(hint));
  }
}

TEST(CalibrateCommand, AViolationGivesStatusOne) {
  const Finished finished = run_sleepysim({"calibrate", "scenarios/ba2-one-traitor.yaml"});
  EXPECT_EQ(finished.status, 1);
  EXPECT_THAT(finished.out, ::testing::HasSubstr("ba2 fails in this scenario"));
}

}  // namespace
}  // namespace sleepysim::testing
