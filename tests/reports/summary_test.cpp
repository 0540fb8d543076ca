// What `run` and `list` print, as text and as JSON.
#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "reports/json/catalogue_json.hpp"
#include "reports/json/result_json.hpp"
#include "reports/terminal/catalogue_text.hpp"
#include "reports/terminal/run_summary.hpp"
#include "tests/reports/outcomes.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

std::string summary_of(const std::string& yaml) {
  return summarize_run(outcome_with_reasons(yaml), "again");
}

TEST(Summary, TellsAnEventDrivenRunByTime) {
  const std::string text = summary_of("{protocol: bracha, parties: 4, network: {delta: 5}}");
  EXPECT_THAT(text, HasSubstr("  tick  awake  sent               decided\n"
                              "     0      4  1 propose, 1 echo\n"
                              "     5      4  3 echo\n"
                              "    10      4  4 vote\n"
                              "    15      4                     4 for 1\n"));
  EXPECT_THAT(text, HasSubstr("good-case latency, totality\n"));
  EXPECT_THAT(text, HasSubstr("half by tick 15, 90% by tick 15, all by tick 15\n"));
}

TEST(Summary, KeepsManyViewsOnOneScreen) {
  const std::string text =
      summary_of("{protocol: simplex, parties: 61, adversary: {corrupt: 0-19}}");
  EXPECT_LT(std::ranges::count(text, '\n'), 25) << text;
  EXPECT_THAT(text, HasSubstr("41 for 1"));
}

TEST(Summary, CountsLatenessOnlyAgainstAProtocolThatAssumesSynchrony) {
  const Outcome outcome = outcome_with_reasons(healing_scenario);
  const std::string text = summarize_run(outcome, "again");
  EXPECT_THAT(text, HasSubstr("partition 0-1 | 2-3 from tick 0 until tick 50\n"));
  EXPECT_THAT(text, HasSubstr("synchronous after GST"));
  EXPECT_THAT(text, Not(ContainsRegex("NOT|Violated|Replay")));
  EXPECT_EQ(result_to_json(outcome)["violations"], Json::object());
  EXPECT_THAT(summary_of(forking_scenario), HasSubstr("Violated synchrony: "));
}

TEST(Summary, NamesWhatTheNetworkDoes) {
  EXPECT_THAT(summary_of(R"(
protocol: bracha
parties: 10
network: {platform: europe, delta: 1s, transport: tcp, connections: cold, gst: 2s, clock_skew: 20ms,
          spread: {kind: gossip, degree: 4}}
)"),
              HasSubstr("Delta 1000.0 ms, TCP (cold), gossip of degree 4, GST at 2000.0 ms, clocks "
                        "off by up to 20.0 ms\n"));
}

TEST(Summary, GivesAChainsFiguresAndNoVerdictOnOneDecision) {
  const std::string text =
      summary_of("{protocol: bb2, parties: 7, slots: 14, adversary: {corrupt: 3}}");
  EXPECT_THAT(text, ContainsRegex("Holds +safety, liveness\n"));
  EXPECT_THAT(text, HasSubstr("14 slots, 14 blocks confirmed (2 empty), 0 reorgs\n"));
  EXPECT_THAT(text, Not(ContainsRegex("agreement|validity|hand-off|case|decided")));
  EXPECT_THAT(summary_of(forking_scenario), HasSubstr("Violated safety: The log forks"));
}

TEST(Result, GivesTheTimesOfDecisionWhereRoundsDoNotTellThem) {
  const Json result =
      result_to_json(outcome_with_reasons("{protocol: bracha, network: {delta: 5}}"));
  EXPECT_EQ(result["decided_by"]["p90"], Json({{"rounds", 3.0}, {"ticks", 15}}));
  EXPECT_FALSE(result_to_json(outcome_with_reasons("protocol: bb2")).contains("decided_by"));
}

TEST(Listing, GivesOptionsAndHowEachProtocolRuns) {
  const std::string text = catalogue_text();
  EXPECT_THAT(text, ContainsRegex("\n  simplex [^\n]* partial sync +events "));
  EXPECT_THAT(text, ContainsRegex("\n  goldfish +kappa +10 "));
  const Json listing = catalogue_to_json();
  std::map<std::string, std::map<std::string, std::string>> options;
  for (const Json& protocol : listing["protocols"]) {
    for (const Json& option : protocol["options"])
      options[protocol["name"]][option["name"]] = option["default"];
  }
  EXPECT_EQ(options["bb2"]["period"], "1");
  EXPECT_EQ(options["simplex"]["forward"], "true");
  EXPECT_FALSE(options["simplex"].contains("period"));
  EXPECT_FALSE(options.contains("ba1"));
}

}  // namespace
}  // namespace sleepysim::testing
