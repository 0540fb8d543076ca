#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "reports/json/result_json.hpp"
#include "tests/harness/harness.hpp"
#include "tests/support/refusal.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

Outcome run_text(const std::string& text) {
  return run_scenario(read_scenario(parse_yaml(text, "f"), {}));
}

TEST(Result, GivesTimesInTheModelsUnit) {
  const auto under = [](const std::string& network) {
    return result_to_json(run_text("protocol: bb2\nparties: 4\nnetwork: " + network));
  };
  const Json lockstep = under("{model: lockstep}");
  EXPECT_EQ(lockstep["delta"], Json::object());
  EXPECT_EQ(lockstep["parties"][1]["decision"].dump(), R"({"value":1,"round":2})");
  EXPECT_EQ(under("{delta: 5}")["latency"]["ticks"], 10);
  const Json route = under("{delta: 2s}");
  EXPECT_EQ(route["latency"]["seconds"], 4.0);
  EXPECT_EQ(route["rounds"][0]["deliveries"], 4);
  EXPECT_EQ(route["lateness"], Json::array());
  const Json hurried = under("{delta: 20ms}");
  EXPECT_EQ(hurried["assumptions"]["synchronous"], false);
  EXPECT_EQ(hurried["lateness"][0]["seconds"], hurried["rounds"][0]["slowest_seconds"]);
}

TEST(Result, ResolvedScenarioKeepsEverySetting) {
  const Scenario scenario = load_scenario("tests/scenario/fixtures/version-1.yaml");
  const std::string json = scenario_to_json(scenario).dump(1, '\t');
  EXPECT_EQ(scenario_to_yaml(read_scenario(parse_yaml(json, "f"), {})), scenario_to_yaml(scenario));
}

TEST(Result, RunsAgainFromAnotherFolder) {
  const TemporaryFolder folder;
  folder.write("in/times.csv", "party,start,end\n0,0,99\n1,0,99\n2,0,99\n3,2,99\n");
  const std::string file = folder.write(
      "in/s.yaml",
      "protocol: ba3\nparties: 4\ninputs: random\nseed: 9\nnetwork: {platform: world, jitter: "
      "10%}\n"
      "adversary: {participation: {kind: trace, file: times.csv, round: 1s}}");
  const Json result = result_to_json(run_scenario(load_scenario(file)));
  EXPECT_EQ(result_to_json(run_scenario(load_scenario(folder.write("out/r.json", result.dump())))),
            result);
}

TEST(Result, OpensAsAScenarioHoweverLarge) {
  const TemporaryFolder folder;
  const std::string bulk =
      R"({"note": "\"scenario\": {", "parties": [)" + std::string(yaml_limits::bytes, ' ') + "],\n";
  const auto open = [&](const std::string& rest) {
    return load_scenario(folder.write("r.json", bulk + rest));
  };
  EXPECT_EQ(open(R"("scenario": {"protocol": "bb3"}})").protocol->name, "bb3");
  EXPECT_THAT(refusal([&] { open(R"("scenario": {"protocol": "bb9"}})"); }),
              HasSubstr("r.json:2: unknown protocol"));
  EXPECT_THAT(refusal([&] { open(R"("scenario": {}, "version": 2})"); }), HasSubstr("Upgrade"));
}

TEST(Result, OfVersionOneStillReplaysAndKeepsItsFields) {
  const std::string file = "tests/scenario/fixtures/version-1-result.json";
  const Json stored = Json::parse(read_file(file));
  const Json fresh = result_to_json(run_scenario(load_scenario(file)));
  for (const char* key : {"assumptions", "good_case", "properties", "latency", "parties"})
    EXPECT_EQ(fresh[key], stored[key]) << key;
  const Json fresh_fields = fresh.flatten();
  const Json stored_fields = stored.flatten();
  for (const auto& field : stored_fields.items())
    EXPECT_TRUE(fresh_fields.contains(field.key())) << field.key();
}

TEST(Expectations, NameEachPartThatIsUnmet) {
  const Outcome outcome = run_text(
      "protocol: bb2\nparties: 5\nadversary: {corrupt: 4}\n"
      "expect: {bounded: false, good_case: true, agreement: violated, latency: 3,\n"
      "  decisions: [{parties: 0-1, value: 0}, {parties: 2, round: 2}, {parties: 4}]}");
  EXPECT_THAT(unmet_expectations(outcome),
              ElementsAre("expected bounded: false, but found true",
                          "expected agreement: violated, but found holds",
                          "expected latency: 3, but found 2",
                          "expected parties 0-1 to decide 0, but they decided 1 in round 2",
                          "expected party 4 to decide, but it had been corrupted"));
}

TEST(Expectations, PinAnOutcome) {
  Outcome outcome = run_scenario(load_scenario("scenarios/ba2-one-traitor.yaml"));
  EXPECT_THAT(outcome.warnings, ElementsAre(HasSubstr("unsafe")));
  outcome.scenario.expect = expectation_of(outcome);
  EXPECT_THAT(unmet_expectations(run_text(scenario_to_yaml(outcome.scenario))), IsEmpty());
  outcome.scenario.adversary.script.personas.clear();
  EXPECT_THAT(unmet_expectations(run_scenario(outcome.scenario)),
              ::testing::Contains(HasSubstr("agreement")));
}

TEST(Run, RefusesForgeriesAndDelaysBeyondDelta) {
  const auto why = [](const std::string& lines) {
    return refusal([&] { run_text("protocol: bb2\nparties: 5\n" + lines); });
  };
  EXPECT_THAT(why("adversary:\n  corrupt: 4\n  send: [{round: 1, from: 4, kind: vote, value: 0,\n"
                  "    carry: [{from: 0, kind: echo, value: 0}]}]"),
              ::testing::AllOf(HasSubstr("f:6: "), HasSubstr("forge")));
  const std::string held = "adversary: {delays: [{round: 0, delay: 4}]}\n";
  EXPECT_THAT(why(held + "network: {delta: 3}"), HasSubstr("f:3: "));
  EXPECT_EQ(why(held + "network: {delta: 3, asynchronous: true}"), "accepted");
}

TEST(Run, WarnsOfSettingsThatDoNothing) {
  EXPECT_THAT(run_text("protocol: bb2\nnetwork: {bandwidth: 1Mbps}").warnings,
              ElementsAre(HasSubstr("network.bandwidth has no effect")));
}

}  // namespace
}  // namespace sleepysim::testing
