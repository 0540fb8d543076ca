// Mean times on AWS's measured latencies, against an independent calculation in which each delay is
// half the median round trip. The set-ups are those of Commonware's estimator. Links are so fast
// that sizes do not count: at 1 Gbps, HotStuff's certificates add 0.3 ms among 50 parties.
#include <fmt/ranges.h>

#include <map>
#include <vector>

#include "tests/harness/harness.hpp"
#include "tests/responsive/responsive_runs.hpp"

namespace sleepysim::testing {
namespace {

using Regions = std::vector<std::pair<const char*, int>>;

class AwsTimes : public ::testing::Test {
 protected:
  void SetUp() override {
    const auto file = shared_data("matrices/aws-p50.json");
    if (!file) GTEST_SKIP() << "there is no aws-p50.json";
    matrix_ = std::filesystem::absolute(*file).string();
  }

  /// Milliseconds until a party first acts on each kind, and until it decides: the mean over all
  /// leaders and all parties.
  std::map<std::string, double> mean_times(const std::string& protocol, const Regions& regions,
                                           const std::string& quorums) const {
    int parties = 0;
    std::vector<std::string> sites;
    for (const auto& [region, count] : regions) {
      sites.push_back(fmt::format("{}: {}-{}", region, parties, parties + count - 1));
      parties += count;
    }
    std::map<std::string, double> means;
    for (PartyId leader = 0; leader < parties; ++leader) {
      const Scenario scenario = scenario_from(fmt::format(
          "protocol: {}\nparties: {}\nleader: {}\noptions: {{forward: false, {}}}\nnetwork: "
          "{{platform: '{}', delta: 1s, bandwidth: 1Tbps, placement: {{parties: {{{}}}}}}}",
          protocol, parties, leader, quorums, matrix_, fmt::join(sites, ", ")));
      const Record record = run_scenario(scenario, {.keep_reasons = true}).record;
      for (const auto& [event, time] : first_times(record)) {
        means[event.first] += static_cast<double>(time) / 1e6 / parties / parties;
      }
    }
    return means;
  }

 private:
  static std::map<std::pair<std::string, PartyId>, Time> first_times(const Record& record) {
    std::map<std::pair<std::string, PartyId>, Time> times;
    for (const Reaction& reaction : record.reactions) {
      if (reaction.decided) times.try_emplace({"decide", reaction.party}, reaction.time);
      if (!reaction.message || reaction.message->stamp() != 0) continue;
      times.try_emplace({record.instance->kind(reaction.message->kind()).name, reaction.party},
                        reaction.time);
    }
    return times;
  }

  std::string matrix_;
};

constexpr double tolerance = 0.1;

TEST_F(AwsTimes, TwoRegions) {
  auto times = mean_times("hotstuff", {{"us-east-1", 3}, {"eu-west-1", 2}}, "quorum: 67%");
  EXPECT_NEAR(times["propose"], 17.51, tolerance);
  EXPECT_NEAR(times["prepare"], 87.19, tolerance);
  EXPECT_NEAR(times["pre-commit"], 156.87, tolerance);
  EXPECT_NEAR(times["decide"], 226.55, tolerance);
}

TEST_F(AwsTimes, ThreeRegions) {
  auto times = mean_times("simplex", {{"us-east-1", 5}, {"eu-west-1", 5}, {"ap-northeast-1", 5}},
                          "quorum: 67%");
  EXPECT_NEAR(times["propose"], 47.36, tolerance);
  EXPECT_NEAR(times["vote"], 155.30, tolerance);
  EXPECT_NEAR(times["decide"], 252.08, tolerance);
}

TEST_F(AwsTimes, TenRegions) {
  const Regions ten{{"us-west-1", 5},      {"us-east-1", 5},    {"eu-west-1", 5},
                    {"ap-northeast-1", 5}, {"eu-north-1", 5},   {"ap-south-1", 5},
                    {"sa-east-1", 5},      {"eu-central-1", 5}, {"ap-northeast-2", 5},
                    {"ap-southeast-2", 5}};
  auto minimmit = mean_times("minimmit", ten, "notarize_quorum: 41%, finalize_quorum: 81%");
  EXPECT_NEAR(minimmit["vote"], 138.85, tolerance);
  EXPECT_NEAR(minimmit["decide"], 213.76, tolerance);
  auto simplex = mean_times("simplex", ten, "quorum: 67%");
  EXPECT_NEAR(simplex["vote"], 182.03, tolerance);
  EXPECT_NEAR(simplex["decide"], 286.46, tolerance);
  auto hotstuff = mean_times("hotstuff", ten, "quorum: 67%");
  EXPECT_NEAR(hotstuff["decide"], 677.95, tolerance);
}

}  // namespace
}  // namespace sleepysim::testing
