#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "sim/model/instance.hpp"
#include "support/json.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;

TEST(Demo, EndsWithADecisionInTwoRoundsAndMilliseconds) {
  const Finished demo = run_sleepysim({"demo"});
  EXPECT_EQ(demo.status, 0);
  EXPECT_THAT(demo.out, HasSubstr("bb2, broadcast among 100 parties"));
  EXPECT_THAT(demo.out, HasSubstr("route on world"));
  EXPECT_THAT(demo.out, HasSubstr("20 corrupt, up to 20 asleep"));
  EXPECT_THAT(demo.out, ContainsRegex("decided in 2 rounds, [0-9.]+ ms\n$"));
}

TEST(Run, ALongExecutionStillFitsAScreen) {
  const TemporaryFolder folder;
  std::string scenario = "protocol: bb2\nparties: 60\nadversary:\n  awake:\n";
  for (int round = 0; round < 60; ++round) {
    scenario += "    " + std::to_string(round) + ": 0-" + std::to_string(round) + "\n";
  }
  const Finished run = run_sleepysim({"run", folder.write("s.yaml", scenario)});
  EXPECT_EQ(run.status, 0);
  EXPECT_LE(std::ranges::count(run.out, '\n'), 24);
  EXPECT_THAT(run.out, ContainsRegex("8-[0-9]+ +9-60 .* 52 for 1"));
}

TEST(Run, AViolationIsFollowedByACommandThatReplaysIt) {
  const TemporaryFolder folder;
  const std::string file =
      folder.write("it's $(here).yaml", read_file("scenarios/ba2-one-traitor.yaml"));
  const Finished first = run_sleepysim({"run", file, "--seed", "3", "--set", "groups={A: [1, 2]}"});
  EXPECT_EQ(first.status, 1);
  EXPECT_THAT(first.err, HasSubstr("unsafe"));
  EXPECT_THAT(first.out, HasSubstr("Violated agreement: Correct party 1 decided 1 in round 2"));

  const std::string label = "Replay: ";
  ASSERT_THAT(first.out, HasSubstr(label));
  const Finished again =
      run_program({"sh", "-c", first.out.substr(first.out.find(label) + label.size())});
  EXPECT_EQ(again.status, 1);
  EXPECT_EQ(again.out, first.out);
}

TEST(Run, WritesAReportATraceAndAnExplanationBesideItsJson) {
  const TemporaryFolder folder;
  const Finished run =
      run_sleepysim({"run", "--protocol", "bb2", "--parties", "11", "--explain", "3", "--json",
                     "--report", folder.path("r.html"), "--trace", folder.path("t.jsonl")});
  EXPECT_THAT(Json::parse(run.out).at("explanation"), HasSubstr("11 of 11 votes, 7 needed"));
  EXPECT_THAT(read_file(folder.path("r.html")), HasSubstr("</html>"));
  EXPECT_THAT(read_file(folder.path("t.jsonl")), HasSubstr("vote"));
}

TEST(Run, SaysThatNobodyDecided) {
  const TemporaryFolder folder;
  folder.write("online.csv", "party,start,end\n0,0,1\n1,0,1\n2,0,1\n3,0,1\n4,0,1\n5,0,1\n");
  const std::string file = folder.write(
      "s.yaml",
      "protocol: bb2\nparties: 6\nnetwork: {platform: europe, delta: 50ms}\nadversary:\n"
      "  participation: {kind: trace, file: online.csv, round: 1s, keep_bound: false}");
  EXPECT_THAT(run_sleepysim({"run", file}).out, ContainsRegex("Latency +none: nobody decided"));

  const Json calibrated = Json::parse(run_sleepysim({"calibrate", file, "--json"}).out);
  EXPECT_EQ(calibrated["latency"], nullptr);
  EXPECT_EQ(calibrated["nobody_decided"], true);
  EXPECT_EQ(calibrated["good_case"]["rounds"], 2);

  const Finished checked = run_sleepysim({"delta-check", file, "--deltas", "2", "--json"});
  EXPECT_EQ(Json::parse(checked.out)["verdict"], "inconclusive");
}

TEST(Run, GivesALongTimeInMinutesWithItsRoundAndLink) {
  const TemporaryFolder folder;
  const std::string platform =
      folder.write("starved.yaml",
                   "sites: [A, B, C]\nlinks:\n- {between: [A, B], latency: 5ms, bandwidth: 1Gbps}\n"
                   "- {between: [B, C], latency: 5ms, bandwidth: 1kbps}");
  std::string text =
      run_sleepysim({"run", "--protocol", "bb2", "--parties", "9", "--platform", platform}).out;
  std::ranges::replace(text, '\n', ' ');
  EXPECT_THAT(text, ContainsRegex("decided in 2 rounds, 4\\.[0-9] min"));
  EXPECT_THAT(text, ContainsRegex("because round 2 does.*holds it up most: B -> C"));
}

TEST(Run, ShowsTheMomentOfCorruption) {
  const Finished run = run_sleepysim(
      {"run", "--protocol", "ba2", "--set", "adversary={corrupt: 1-2, corrupt_at: {5: 3-8}}"});
  EXPECT_THAT(run.out, HasSubstr("2 corrupt, 6 more from round 5 (keys kept), none asleep"));
  EXPECT_THAT(run.out, ContainsRegex("\n +5 +22 +[0-9]+ +6\n"));
  EXPECT_THAT(run.out, HasSubstr("Violated corruption: ba2 assumes static corruption"));
}

TEST(Studies, TakeCorruptionByRoundAndEachAdaptiveStrategy) {
  const Json listing = Json::parse(run_sleepysim({"list", "--json"}).out);
  std::vector<std::string> adversaries{"{corrupt: 8, corrupt_at: {0: 7, 2: 1}, keys: evolving}"};
  for (const Json& strategy : listing.at("adaptive_strategies"))
    adversaries.push_back("{strategy: " + strategy["name"].get<std::string>() + "}");
  ASSERT_GE(adversaries.size(), 4U);
  const TemporaryFolder folder;
  for (const std::string& adversary : adversaries) {
    const std::string file =
        folder.write("s.yaml", "protocol: bb2\nparties: 12\nadversary: " + adversary);
    EXPECT_EQ(run_sleepysim({"calibrate", file}).status, 0) << adversary;
    const Finished checked = run_sleepysim(
        {"delta-check", file, "--deltas", "4", "--json", "--out", folder.path("saved")});
    EXPECT_EQ(checked.status, 0) << adversary << checked.err;
    EXPECT_EQ(Json::parse(checked.out)["scenarios"], 1) << adversary;
  }
}

TEST(Run, ShowsAnUnmetExpectation) {
  const Finished run = run_sleepysim({"run", "--protocol", "bb3", "--set", "expect.latency=2"});
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.out, HasSubstr("Unmet: expected latency: 2, but found 3"));
}

TEST(Verify, EveryScenarioMeetsItsExpectationUnderEachModel) {
  for (const char* model : {"lockstep", "bounded", "route"}) {
    std::vector<std::string> words{"verify", "--model", model};
    for (const auto& entry : std::filesystem::directory_iterator("scenarios")) {
      if (entry.path().extension() == ".yaml") words.push_back(entry.path().string());
    }
    ASSERT_GT(words.size(), 20U);
    const Finished verified = run_sleepysim(words);
    EXPECT_EQ(verified.status, 0) << model << "\n" << verified.out << verified.err;
    EXPECT_THAT(verified.err, ::testing::Not(HasSubstr("has no effect")));
    EXPECT_THAT(verified.out, HasSubstr(std::to_string(words.size() - 3) + " passed, 0 failed"));
  }
}

TEST(Verify, FailsOnAnUnmetExpectationAndRefusesAFileWithNone) {
  const TemporaryFolder folder;
  const std::string right = folder.write("right.yaml", "protocol: bb2\nexpect: {latency: 2}\n");
  const std::string wrong = folder.write("wrong.yaml", "protocol: bb3\nexpect: {latency: 2}\n");
  const Finished verified = run_sleepysim({"verify", right, wrong, "--json"});
  EXPECT_EQ(verified.status, 1);
  const Json files = Json::parse(verified.out).at("files");
  EXPECT_EQ(files[0].at("met"), true);
  EXPECT_THAT(files[1].at("unmet").at(0), HasSubstr("latency"));
  EXPECT_EQ(run_sleepysim({"verify", folder.write("none.yaml", "protocol: bb2\n")}).status, 2);
  EXPECT_EQ(run_sleepysim({"verify", right, "--set", "expect={}"}).status, 2);
}

TEST(List, GivesEachProtocolWithItsProvenance) {
  const std::string text = run_sleepysim({"list"}).out;
  for (const ProtocolInfo* info : registered_protocols()) {
    EXPECT_THAT(text, HasSubstr("  " + info->name + " "));
    EXPECT_THAT(text, HasSubstr(info->provenance));
  }
  EXPECT_THAT(text, ContainsRegex("ba2 [^\n]*UNSAFE"));
  const Json listing = Json::parse(run_sleepysim({"list", "--json"}).out);
  EXPECT_EQ(listing.at("protocols").size(), registered_protocols().size());
  EXPECT_EQ(listing.at("platforms").at(0).at("name"), "world");
}

TEST(New, RefusesBadNamesAndFoldersInUse) {
  const TemporaryFolder folder;
  const std::string kept = folder.write("used/protocol.cpp", "mine");
  for (const char* name : {"used", "BB2", "a b", "quote\"", "9lives", "clean"}) {
    EXPECT_EQ(run_sleepysim({"new", folder.path(name)}).status, 2) << name;
  }
  EXPECT_EQ(run_sleepysim({"new", folder.path("lab"), "--lab", "8"}).status, 2);
  EXPECT_EQ(read_file(kept), "mine");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

}  // namespace
}  // namespace sleepysim::testing
