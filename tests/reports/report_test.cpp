// The page itself is tested in tests/browser.
#include "reports/page/report.hpp"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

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

}  // namespace
}  // namespace sleepysim::testing
