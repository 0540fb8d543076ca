#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/json.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;

TEST(SearchCommand, WritesAWitnessThatVerifiesOnEveryEngine) {
  const TemporaryFolder folder;
  const std::string file = folder.path("attack.yaml");
  const Finished search = run_sleepysim({"search", "--protocol", "ba2", "--out", file});
  EXPECT_EQ(search.status, 1);
  EXPECT_THAT(search.out, HasSubstr(" run " + file));
  EXPECT_THAT(read_file(file), HasSubstr("# Of 3 parties, party 0 is corrupt;"));
  EXPECT_EQ(run_sleepysim({"run", file}).status, 1);
  EXPECT_EQ(run_sleepysim({"verify", file, "--model", "lockstep"}).status, 0);
  EXPECT_EQ(run_sleepysim({"verify", file, "--platform", "world"}).status, 0);
}

TEST(SearchCommand, GivesTheSameBytesAtAnyNumberOfJobs) {
  for (const char* rho : {"0.29", "0.31"}) {
    const auto with_jobs = [&](const char* jobs) {
      return run_sleepysim({"search", "--protocol", "ba1", "--rho", rho, "--seed", "3",
                            "--executions", "6000", "--json", "--jobs", jobs})
          .out;
    };
    const std::string alone = with_jobs("1");
    EXPECT_THAT(alone, HasSubstr(rho == std::string("0.29") ? "\"holds\"" : "\"violated\""));
    EXPECT_EQ(alone, with_jobs("5"));
  }
}

TEST(SearchCommand, GivesTheSameBytesAtAnyNumberOfJobsForViewsAndBlocks) {
  for (const char* protocol : {"simplex", "control-simplex", "tob-svd"}) {
    const auto with_jobs = [&](const char* jobs) {
      return run_sleepysim({"search", "--protocol", protocol, "--executions", "800", "--json",
                            "--jobs", jobs})
          .out;
    };
    const std::string alone = with_jobs("1");
    EXPECT_THAT(alone, HasSubstr("\"verdict\""));
    EXPECT_EQ(alone, with_jobs("5"));
  }
}

TEST(SearchCommand, AWitnessRunsAgainstTheMendedProtocol) {
  const TemporaryFolder folder;
  const std::string file = folder.path("attack.yaml");
  ASSERT_EQ(
      run_sleepysim({"search", "--protocol", "bb3", "--reading", "literal", "--out", file}).status,
      1);
  EXPECT_THAT(read_file(file), HasSubstr("skip_impossible: true"));
  EXPECT_EQ(run_sleepysim({"run", file, "--reading", "intended"}).status, 0);
  const Finished other = run_sleepysim({"run", file, "--protocol", "dolev-strong"});
  EXPECT_EQ(other.status, 0);
  EXPECT_THAT(other.err, HasSubstr("was skipped"));
}

TEST(SearchCommand, SaysWhatItDidNotTry) {
  const auto search = [](const char* protocol) {
    return run_sleepysim({"search", "--protocol", protocol, "--parties", "4", "--executions",
                          "1500", "--json"})
        .out;
  };
  const Json rounds = Json::parse(search("bb2"));
  EXPECT_THAT(rounds["not_tried"].dump(), HasSubstr("Any size but 4 parties"));
  EXPECT_THAT(rounds["not_tried"].dump(), HasSubstr("--synchrony partial"));
  const Json events = Json::parse(search("simplex"));
  EXPECT_EQ(events["synchrony"], "partially synchronous");
  EXPECT_GT(events["coverage"]["with_held_messages"], 500);
  EXPECT_THAT(events["not_tried"].dump(),
              HasSubstr("views after " + events["coverage"]["latest_view"].dump()));
  EXPECT_THAT(events["not_tried"].dump(), HasSubstr("--participation dynamic"));
  EXPECT_THAT(events["not_tried"].dump(), ::testing::Not(HasSubstr("--synchrony")));
}

TEST(SearchCommand, TakesItsTargetFromAFileAndLeavesTheOutputAloneIfNothingIsFound) {
  const TemporaryFolder folder;
  const std::string kept = folder.write("kept.yaml", "mine");
  const Finished search = run_sleepysim({"search", "scenarios/bb2-up-late-votes-intended.yaml",
                                         "--parties", "5", "--executions", "300", "--out", kept});
  EXPECT_EQ(search.status, 0);
  EXPECT_THAT(search.out, HasSubstr("No violation in 300 executions, with 5 parties"));
  EXPECT_THAT(search.out, HasSubstr("evidence, not proof"));
  EXPECT_EQ(read_file(kept), "mine");
}

TEST(SearchCommand, RefusesNonsense) {
  const std::vector<std::vector<std::string>> lines{
      {"search", "--executions", "0"},
      {"search", "--executions", "-5"},
      {"search", "--executions", "many"},
      {"search", "--time", "0s"},
      {"search", "--time", "30"},
      {"search", "--jobs", "0"},
      {"search", "--goal", "glory"},
      {"search", "--parties", "1001"},
      {"search", "--sends", "2"},
      {"search", "--participation", "some"},
      {"search", "--corruption", "often"},
      {"search", "--corruption", "kept", "--exhaustive"},
      {"search", "--set", "adversary.keys=evolving"},
      {"search", "--set", "max_rounds=2"},
      {"search", "--exhaustive", "--parties", "9"},
      {"search", "--out", "/no/such/f.yaml"},
      {"threshold", "--rho", "0.4"},
      {"threshold", "--executions", "0"},
      {"threshold", "--parties", "1"}};
  for (std::vector<std::string> words : lines) {
    SCOPED_TRACE(words[1]);
    words.insert(words.end(), {"--protocol", "bb2"});
    const Finished finished = run_sleepysim(words);
    EXPECT_EQ(finished.status, 2);
    EXPECT_EQ(finished.out, "");
  }
}

Json json_of(std::vector<std::string> words) {
  words.emplace_back("--json");
  return Json::parse(run_sleepysim(words).out);
}

TEST(SearchCommand, RefusesASettingThatCouldChangeItsVerdict) {
  for (const char* command : {"search", "threshold"}) {
    for (const std::string setting :
         {"adversary.corrupt=1", "adversary.participation=iid", "inputs=0"}) {
      for (const char* size : {"--seed", "--parties"}) {
        const Finished finished =
            run_sleepysim({command, "--protocol", "ba1", size, "5", "--set", setting});
        EXPECT_EQ(finished.status, 2) << setting;
        EXPECT_THAT(finished.err,
                    HasSubstr(setting.substr(0, setting.find('=')) + " cannot be applied"));
      }
    }
  }
  const TemporaryFolder folder;
  const std::string file =
      folder.write("late.yaml", "protocol: ba1\nnetwork: {asynchronous: true}");
  EXPECT_THAT(run_sleepysim({"search", file, "--exhaustive"}).err,
              HasSubstr("late.yaml:2: network.asynchronous"));
}

TEST(SearchCommand, WarnsOfEveryOtherSettingThatItDoesNotUse) {
  const auto warnings = [](std::vector<std::string> words) {
    words.insert(words.end(), {"--executions", "200"});
    return run_sleepysim(words).err;
  };
  const std::string file = "scenarios/bb2-up-late-votes-intended.yaml";
  EXPECT_THAT(warnings({"search", file}), HasSubstr("adversary.send has no effect"));
  EXPECT_THAT(warnings({"search", file, "--parties", "3"}),
              HasSubstr("adversary.send has no effect"));
  EXPECT_THAT(warnings({"search", "--protocol", "bb2", "--platform", "world"}),
              HasSubstr("network.platform has no effect"));
  EXPECT_THAT(warnings({"search", "--protocol", "bb2", "--reading", "literal"}),
              HasSubstr("reading has no effect"));
  EXPECT_THAT(warnings({"search", "--protocol", "bb2", "--exhaustive", "--seed", "2"}),
              HasSubstr("seed has no effect"));
  EXPECT_THAT(warnings({"threshold", "--protocol", "bb2", "--parties", "3", "--set", "rho=0.3"}),
              HasSubstr("rho has no effect"));
  EXPECT_THAT(warnings({"search", "--protocol", "bb2", "--parties", "2"}),
              HasSubstr("no corrupt party"));
  EXPECT_THAT(warnings({"search", "--protocol", "bb2", "--parties", "5"}),
              ::testing::Not(HasSubstr("warning")));
}

TEST(SearchCommand, KeepsToWhatTheFallbackClaims) {
  const Json result = json_of(
      {"search", "--protocol", "ba1", "--set", "fallback=ba1-static", "--executions", "2000"});
  EXPECT_EQ(result["participation"], "static");
  EXPECT_EQ(result["coverage"]["with_sleepers"], 0);
}

TEST(SearchCommand, IsInconclusiveIfItTriedTooLittle) {
  const std::vector<std::vector<std::string>> lines{
      {"search", "--protocol", "ba2", "--time", "1ns"},
      {"search", "--protocol", "bb2", "--parties", "5", "--executions", "20"},
      {"search", "--protocol", "ba1", "--rho", "0.05", "--executions", "300"},
      {"search", "--protocol", "bb2", "--exhaustive", "--executions", "150"},
      {"search", "--protocol", "ba2", "--exhaustive", "--time", "1ns"},
      {"threshold", "--protocol", "ba2", "--time", "1ns"},
      {"threshold", "--protocol", "bb2", "--parties", "4", "--executions", "2"}};
  for (const std::vector<std::string>& words : lines) {
    SCOPED_TRACE(::testing::PrintToString(words));
    EXPECT_EQ(json_of(words)["verdict"], "inconclusive");
    const Finished finished = run_sleepysim(words);
    EXPECT_THAT(finished.out, HasSubstr("Inconclusive"));
    EXPECT_THAT(finished.out, ::testing::Not(HasSubstr("No violation")));
  }
  EXPECT_EQ(json_of({"search", "--protocol", "bb2", "--exhaustive", "--sends", "0"})["verdict"],
            "holds");
}

TEST(SearchCommand, WritesWitnessesOfGrowingCorruptionThatVerify) {
  for (const auto& [protocol, keys] : {std::pair("bb2", "kept"), {"ba2-plastic", "evolving"}}) {
    const TemporaryFolder folder;
    const std::string file = folder.path("attack.yaml");
    const Finished search = run_sleepysim({"search", "--protocol", protocol, "--corruption", keys,
                                           "--goal", "safety", "--out", file});
    EXPECT_EQ(search.status, 1);
    EXPECT_THAT(search.out, HasSubstr("assumes static corruption"));
    EXPECT_THAT(search.out, HasSubstr(std::string("corrupted, with ") + keys + " keys"));
    EXPECT_THAT(read_file(file), HasSubstr("corrupt_at:"));
    EXPECT_THAT(read_file(file), HasSubstr("parties: 3\n"));
    EXPECT_EQ(run_sleepysim({"verify", file, "--platform", "world"}).status, 0);
    // The attack on bb2 signs for the past, which evolving keys make a forgery.
    EXPECT_EQ(run_sleepysim({"run", file, "--set", "adversary.keys=evolving", "--set",
                             "adversary.skip_impossible=false"})
                  .status,
              keys == std::string("kept") ? 2 : 1);
  }
}

TEST(SearchCommand, WritesNoSeedThatADoubleWouldRound) {
  for (const char* command : {"search", "threshold"}) {
    const Json result =
        json_of({command, "--protocol", "ba2", "--parties", "4", "--seed", "9007199254740993"});
    EXPECT_EQ(result["seed"], "9007199254740993");
    EXPECT_LT(result["witness"]["scenario"]["seed"].get<std::uint64_t>(), 1'000);
  }
}

TEST(ThresholdCommand, SaysWhenItsWitnessLeavesTheProtocolsModel) {
  const Json result = json_of({"threshold", "--protocol", "ba2-up", "--parties", "3",
                               "--participation", "dynamic", "--executions", "500"});
  EXPECT_EQ(result["verdict"], "violated");
  EXPECT_EQ(result["witness"]["beyond_claims"].size(), 1);
}

TEST(ThresholdCommand, FailsOnlyIfTheClaimedResilienceIsBroken) {
  const auto threshold = [](const char* protocol) {
    return run_sleepysim(
        {"threshold", "--protocol", protocol, "--parties", "4", "--executions", "2000", "--json"});
  };
  const Finished sound = threshold("ba1-static");
  EXPECT_EQ(sound.status, 0);
  EXPECT_THAT(sound.out, HasSubstr("\n  \"rho\": 0.334,"));
  EXPECT_EQ(threshold("ba2").status, 1);
}

}  // namespace
}  // namespace sleepysim::testing
