// The page itself is tested in tests/browser.
#include "reports/page/report.hpp"

#include <gmock/gmock.h>

#include <bit>
#include <cstdint>
#include <nlohmann/json.hpp>

#include "reports/page/coastlines.hpp"
#include "reports/page/lanes.hpp"
#include "reports/page/run_data.hpp"
#include "tests/reports/outcomes.hpp"

namespace sleepysim::testing {
namespace {

TEST(Report, KeepsMarkupAndBrokenTextInert) {
  const std::string page = render_report("run", {{"name", "</script><b>\xff"}});
  EXPECT_NE(page.find("{\"name\":\"\\u003c/script>\\u003cb>\xEF\xBF\xBD\"}"), std::string::npos);
  EXPECT_EQ(page.find("\nimport "), std::string::npos);
  EXPECT_EQ(page.find("\nexport "), std::string::npos);
}

TEST(Report, FoldsOnlyEqualHistories) {
  // Party 2 differs from 1, 4 and 5 only by a vote that it gets after deciding.
  const Json lanes = lanes_to_json(outcome_with_reasons(napping_scenario).record);
  EXPECT_EQ(lanes["lane_of"], Json({0, 1, 2, 3, 1, 1, 4}));
  EXPECT_EQ(lanes["lanes"].size(), 5);
}

TEST(Report, WritesSetsAsBitmaps) {
  EXPECT_EQ(party_bitmap({}), "");
  EXPECT_EQ(party_bitmap({0, 3, 5, 65}), "92000000000000002");
}

TEST(Report, RoundsCoastlinesAndRefusesAShortFile) {
  std::string file(100, '\0');
  const auto put = [&](std::uint64_t number, int size) {
    for (int byte = 0; byte < size; ++byte) file += static_cast<char>(number >> (8 * byte));
  };
  // One line of three points, in 48 words.
  put(std::uint64_t{48} << 56U, 8);
  put(3, 4);
  file.append(32, '\0');
  for (const int number : {1, 3, 0}) put(number, 4);
  for (const double degrees : {-1.0, 50.0, -1.01, 50.02, 2.5, 49.0})
    put(std::bit_cast<std::uint64_t>(degrees), 8);
  EXPECT_EQ(coastlines_of(file), Json::parse("[[-10, 500, 35, -10]]"));
  file.pop_back();
  EXPECT_THROW(coastlines_of(file), std::out_of_range);
}

/// No two parties, and no two rounds, are alike.
class NeverAlike : public Protocol {
  void step(Turn& turn) const override { turn.enough("things", turn.party(), 1000, turn.round()); }
};

TEST(Report, LeavesOutLateRoundsToStaySmall) {
  const ProtocolInfo protocol{.name = "never-alike", .make = [](sleepysim::Setup&) {
                                return std::make_unique<NeverAlike>();
                              }};
  Scenario scenario = default_scenario(protocol, 1000);
  scenario.network.model = NetworkModel::lockstep;
  scenario.max_rounds = 100;
  const Json data = run_report_data(run_scenario(scenario, {.keep_reasons = true}));
  EXPECT_EQ(data["round_count"], 100);
  EXPECT_LT(data["rounds"].size(), 100);
  EXPECT_GT(data["rounds"].size(), 30);
  EXPECT_LT(render_report("run", data).size(), 5'000'000);
}

TEST(Report, LeavesOutLateTurnsToStaySmall) {
  // Each of 30 silent leaders costs every party a timeout and a quorum.
  const Json data = run_report_data(outcome_with_reasons(
      "{protocol: simplex, parties: 1000, options: {forward: false}, adversary: {corrupt: 0-29}}"));
  const Json& last = data["timeline"]["parties"][999];
  EXPECT_LT(data["timeline"].at("until"), last["decision"]["time"]);
  EXPECT_GT(last["turns"].size(), 20);
  EXPECT_LT(render_report("run", data).size(), 5'000'000);
}

TEST(Report, KeepsTheConflictOfATreeThatIsTooLarge) {
  const Json data = run_report_data(outcome_with_reasons(R"(
protocol: longest-chain
parties: 2
slots: 50000
options: {kappa: 20, block_chance: 1}
load: {rate: 500/s}
network: {platform: europe, delta: 2s, faults: [{from: 90000s, until: 90100s, partition: [0]}]}
)"));
  const Json& chain = data["chain"];
  EXPECT_GT(chain["block_count"], chain["blocks"].size());
  EXPECT_EQ(chain["opening"], chain.at("conflict")[1][0]);
  EXPECT_NEAR(chain["blocks"][chain["opening"].get<int>()][1].get<int>(), 45000, 2);
  EXPECT_LT(render_report("run", data).size(), 5'000'000);
}

TEST(Report, DrawsTheLatenciesThatTheResultSumsUp) {
  const Json chain =
      run_report_data(outcome_with_reasons("{protocol: simplex, parties: 7, slots: 40, load: "
                                           "{rate: 9000/s}, network: {platform: world}}"))["chain"];
  const auto nanoseconds = [](const Json& sort, const char* figure) {
    return sort["latency"]["seconds"][figure].get<double>() * 1e9;
  };
  EXPECT_NEAR(chain["block_waits"][49].get<double>(), nanoseconds(chain["figures"], "p50"), 1);
  const double slow = nanoseconds(chain["figures"]["transactions"], "p99");
  EXPECT_NEAR(chain["transaction_waits"][98].get<double>(), slow, slow / 100);
  EXPECT_EQ(chain["growth"].back()[2], 40);
}

}  // namespace
}  // namespace sleepysim::testing
