#include <gmock/gmock.h>

#include <filesystem>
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

// A result, and a copy without its checksums as the first release wrote it, in a folder that moved.
class MovedResult : public ::testing::Test {
 protected:
  MovedResult() {
    folder.write("old/data/net.yaml", platform("5ms"));
    folder.write("old/online.csv", "party,start,end\n0,0,99\n1,0,99\n2,0,99\n3,2,99\n");
    const std::string file =
        folder.write("old/s.yaml",
                     "protocol: bb2\nparties: 4\nnetwork: {platform: data/net.yaml}\n"
                     "adversary: {participation: {kind: trace, file: online.csv, round: 1s}}");
    stored = Json::parse(run_sleepysim({"run", file, "--json"}).out);
    folder.write("old/out/result.json", stored.dump(2));
    Json bare = stored;
    bare["scenario"].erase("checksums");
    folder.write("old/bare.json", bare.dump(2));
    std::filesystem::rename(folder.path("old"), folder.path("new"));
  }

  static std::string platform(const std::string& latency) {
    return "sites: [A, B]\nlinks: [{between: [A, B], bandwidth: 1Gbps, latency: " + latency + "}]";
  }

  Finished replay(const std::string& name) const {
    return run_sleepysim({"run", folder.path(name), "--json"});
  }

  TemporaryFolder folder;
  Json stored;
};

TEST_F(MovedResult, ReplaysWithoutAWord) {
  const Finished again = replay("new/out/result.json");
  EXPECT_EQ(again.err, "");
  EXPECT_EQ(Json::parse(again.out)["parties"], stored["parties"]);
}

TEST_F(MovedResult, PassesOverAnotherFileAtTheOldPath) {
  folder.write("old/data/net.yaml", platform("70ms"));
  EXPECT_EQ(Json::parse(replay("new/out/result.json").out)["parties"], stored["parties"]);
}

TEST_F(MovedResult, RefusesAChangedOrMissingFile) {
  folder.write("new/data/net.yaml", platform("70ms"));
  const Finished changed = replay("new/out/result.json");
  EXPECT_EQ(changed.status, 2);
  EXPECT_THAT(changed.err, HasSubstr("its contents differ"));
  EXPECT_EQ(
      run_sleepysim({"run", folder.path("new/out/result.json"), "--set", "checksums={}"}).status,
      0);
  std::filesystem::remove(folder.path("new/data/net.yaml"));
  EXPECT_THAT(replay("new/out/result.json").err, HasSubstr("there is no file"));
}

TEST_F(MovedResult, WithoutChecksumsSaysWhichFileItTook) {
  const Finished again = replay("new/bare.json");
  EXPECT_THAT(again.err, HasSubstr("new/data/net.yaml' is used"));
  EXPECT_EQ(Json::parse(again.out)["parties"], stored["parties"]);
  folder.write("old/online.csv", "party,start,end\n0,0,99\n1,0,99\n2,0,99\n3,0,99\n");
  EXPECT_THAT(replay("new/bare.json").err, HasSubstr("differs from"));
}

TEST(Result, HasNoLatencyIfNobodyDecided) {
  const Outcome outcome = run_text(
      "protocol: bb2\nparties: 6\nnetwork: {platform: europe, delta: 50ms}\n"
      "adversary: {awake: {1-: []}}\nexpect: {latency: 1}");
  const Json result = result_to_json(outcome);
  EXPECT_EQ(result["latency"].dump(), R"({"rounds":null,"seconds":null,"claimed_rounds":2})");
  EXPECT_THAT(unmet_expectations(outcome),
              ElementsAre("expected latency: 1, but found that nobody decided"));
}

TEST(Result, HasNoAutomaticDeltaWithoutAMessage) {
  const Json result = result_to_json(
      run_text("protocol: bb2\nparties: 4\nnetwork: {platform: europe}\nadversary: {awake: []}"));
  EXPECT_EQ(result["delta"].dump(), R"({"seconds":null})");
}

TEST(Result, WritesIntegersPastADoubleAsDigits) {
  const Json result = result_to_json(
      run_text("protocol: ba1\nparties: 2\nseed: 18446744073709551615\n"
               "inputs: [9007199254740993, 9007199254740991]\nadversary: {awake: 0}"));
  EXPECT_EQ(result["scenario"]["seed"], "18446744073709551615");
  EXPECT_EQ(result["parties"][0]["decision"]["value"], "9007199254740993");
  EXPECT_EQ(result["parties"][1]["input"], 9007199254740991);
  EXPECT_EQ(result_to_json(run_text(result["scenario"].dump())), result);
}

TEST(Claims, AFallbackThatToleratesLessLimitsTheProtocol) {
  const std::string bb3 = "protocol: bb3\nparties: 8\n";
  const Outcome weak = run_text(bb3 + "fallback: ba1");
  EXPECT_THAT(weak.warnings, ElementsAre(HasSubstr("ba1 tolerates only rho = 1-1/sqrt(2)")));
  EXPECT_EQ(result_to_json(weak)["claims"]["resilience"], "1-1/sqrt(2)");
  EXPECT_THAT(run_text(bb3 + "fallback: ba1\nrho: 0.29").warnings, IsEmpty());
  EXPECT_THAT(run_text(bb3 + "fallback: ba3").warnings, IsEmpty());

  const std::string on_static = bb3 + "fallback: ba1-static\nrho: 1/3\n";
  EXPECT_FALSE(run_text(on_static).verdicts.participation_model.violated());
  const Outcome churned = run_text(on_static + "adversary: {awake: {1: 0-5}}");
  EXPECT_THAT(churned.verdicts.participation_model.story,
              HasSubstr("fallback ba1-static assumes static participation"));
  EXPECT_EQ(result_to_json(churned)["assumptions"]["fits_protocol"], false);
}

TEST(Result, GivesTheMomentOfCorruptionAndSaysWhenItIsBeyondTheClaim) {
  const Outcome outcome = run_text(
      "protocol: ba2\nparties: 12\nadversary: {corrupt: 11, corrupt_at: {3: 1-2}, keys: evolving}\n"
      "expect: {decisions: [{parties: 1-2, value: 1, round: 2}]}");
  const Json result = result_to_json(outcome);
  EXPECT_EQ(result["parties"][1]["corrupted"].dump(), R"({"round":3,"after_step":false})");
  EXPECT_FALSE(result["parties"][11].contains("corrupted"));
  EXPECT_EQ(result["rounds"][3]["corrupted"], 2);
  for (const int round : {2, 3}) EXPECT_EQ(result["rounds"][round]["awake"], 12);
  EXPECT_EQ(result["adversary"]["corruption"], "adaptive with evolving keys");
  EXPECT_EQ(result["assumptions"]["fits_protocol"], false);
  EXPECT_THAT(result["violations"]["fits_protocol"], HasSubstr("assumes static corruption"));
  EXPECT_THAT(unmet_expectations(outcome), IsEmpty());
  EXPECT_EQ(expectation_of(outcome).decisions.at(0).parties, PartySet::range(0, 10));
  EXPECT_EQ(result_to_json(run_text(result["scenario"].dump())), result);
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

}  // namespace
}  // namespace sleepysim::testing
