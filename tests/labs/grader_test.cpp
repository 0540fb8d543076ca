#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/json.hpp"
#include "tests/harness/shell.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;

/// A check for each protocol of unruly/unruly.cpp that is named.
Json grade_unruly(const std::vector<std::string>& protocols,
                  const std::string& limit = "--time=1000s") {
  std::string rubric = "title: t\ncpu_seconds: 1\nprogram: '" +
                       (build_directory() / "unruly_student").string() +
                       "'\nclaims: {protocol: claims-little, problem: agreement, latency: 1}\n"
                       "checks:\n";
  for (const std::string& protocol : protocols) {
    rubric += "  - {name: n, points: 1, scenario: {protocol: " + protocol +
              ", parties: 2, expect: {agreement: holds}}}\n";
  }
  const TemporaryFolder folder;
  folder.write("rubric.yaml", rubric);
  const Finished graded = run_sleepysim({"grade", folder.path(), "--json", limit});
  EXPECT_EQ(graded.status, 1) << graded.err;
  return Json::parse(graded.out).at("checks");
}

TEST(Grader, BadCodeFailsItsOwnCheckAlone) {
  const Json checks =
      grade_unruly({"crashes", "loops", "quits", "throws", "claims-little", "chatters"});
  EXPECT_THAT(checks[0].at("failure"), HasSubstr("crashed"));
  EXPECT_THAT(checks[0].at("scenario"), HasSubstr("protocol: crashes"));
  EXPECT_THAT(checks[1].at("failure"), HasSubstr("after 1 s of CPU time"));
  EXPECT_THAT(checks[2].at("failure"), HasSubstr("ended with status 0"));
  EXPECT_THAT(checks[3].at("failure"), HasSubstr("oops"));
  EXPECT_THAT(checks[4].at("failure"), HasSubstr("must register"));
  EXPECT_EQ(checks[5].at("score"), 1);
}

TEST(Grader, LimitsMemory) {
#ifdef SLEEPYSIM_SANITIZE
  GTEST_SKIP() << "no memory limit can hold under the address sanitizer";
#endif
  EXPECT_THAT(grade_unruly({"hogs"})[0].at("failure"), HasSubstr("no more memory"));
  const Json checks = grade_unruly({"needs-700MB", "chatters"}, "--memory=600MB");
  EXPECT_THAT(checks[0].at("failure"), HasSubstr("no more memory"));
  EXPECT_EQ(checks[1].at("score"), 1);
}

TEST(Grader, SharesTheJobsTimeAmongTheChecks) {
  const Json checks = grade_unruly({"blocks", "chatters"}, "--time=5s");
  EXPECT_THAT(checks[0].at("failure"), HasSubstr("had not finished after 2 s"));
  EXPECT_EQ(checks[1].at("score"), 1);
}

/// Why the only check of a rubric fails, or "passed".
std::string verdict_on(const std::string& check, const std::string& submitted) {
  const TemporaryFolder folder;
  folder.write("rubric.yaml",
               "title: t\nchecks: [{name: n, points: 1, file: s.yaml, " + check + "}]");
  folder.write("s.yaml", submitted);
  const Json failure =
      Json::parse(run_sleepysim({"grade", folder.path(), "--json"}).out)["checks"][0]["failure"];
  return failure.is_null() ? "passed" : failure.get<std::string>();
}

TEST(Grader, TakesOnlyTheListedKeysFromAStudent) {
  const std::string check =
      "keys: [parties], most_parties: 5, scenario: {protocol: bb2, expect: {latency: 2}}";
  EXPECT_EQ(verdict_on(check, "protocol: bb3\nparties: 5\nexpect: {latency: 3}"), "passed");
  EXPECT_THAT(verdict_on(check, "parties: 6"), HasSubstr("5 suffice"));
  EXPECT_THAT(verdict_on(check, "parties: many"), HasSubstr("s.yaml:1"));
}

TEST(Grader, RefusesAnAttackOutsideTheModelAndAnAutomaticDelta) {
  EXPECT_THAT(verdict_on("keys: [adversary], scenario: {protocol: ba1-static, expect: {}}",
                         "adversary: {awake: {0: 0-3}}"),
              HasSubstr("static"));
  EXPECT_THAT(verdict_on("keys: [network], slack: 10%, scenario: {protocol: bb2, expect: {}}",
                         "network: {platform: world, delta: auto}"),
              HasSubstr("not auto"));
}

TEST(Grader, CountsRoundsAndBlocks) {
  const std::string rounds =
      "keys: [protocol], most_rounds: 2, scenario: {expect: {agreement: holds}}";
  EXPECT_EQ(verdict_on(rounds, "protocol: bb2"), "passed");
  EXPECT_THAT(verdict_on(rounds, "protocol: bb3"), HasSubstr("decides in round 3"));
  const std::string blocks =
      "keys: [options], least_confirmed: 8, "
      "scenario: {protocol: goldfish, parties: 4, slots: 10, expect: {safety: holds}}";
  EXPECT_EQ(verdict_on(blocks, "options: {kappa: 2}"), "passed");
  EXPECT_THAT(verdict_on(blocks, "options: {kappa: 3}"), HasSubstr("7 blocks confirmed"));
}

TEST(Grader, TriesEverySeed) {
  const std::string check =
      "keys: [inputs], scenario: {protocol: bb2, expect: {decisions: [{parties: 1, value: 1}]}}, "
      "seeds: 20";
  EXPECT_EQ(verdict_on(check, "inputs: 1"), "passed");
  EXPECT_THAT(verdict_on(check, "inputs: random"), HasSubstr("With seed "));
}

TEST(Grader, RefusesAnUnsafeFallbackAndARunWithNobodyAwake) {
  const std::string check =
      "keys: [fallback, adversary], scenario: {protocol: bb2, expect: {agreement: holds}}";
  EXPECT_EQ(verdict_on(check, "fallback: ba3"), "passed");
  EXPECT_THAT(verdict_on(check, "fallback: ba2"), HasSubstr("ba2 is marked unsafe"));
  EXPECT_THAT(verdict_on(check, "adversary: {awake: []}"), HasSubstr("ever awake"));
}

TEST(Grader, AgreementWithoutADecisionEarnsNothing) {
  const std::string check =
      "keys: [max_rounds], scenario: {protocol: bb2, expect: {agreement: holds}}";
  EXPECT_EQ(verdict_on(check, "max_rounds: 50"), "passed");
  EXPECT_THAT(verdict_on(check, "max_rounds: 1"), HasSubstr("no correct party decides"));
}

TEST(Grader, ACheckCountsOnlyWithThoseThatItNeeds) {
  const TemporaryFolder folder;
  folder.write("rubric.yaml", R"(title: t
checks:
- {name: a, points: 1, scenario: &passes {protocol: bb2, expect: {latency: 2}}}
- {name: b, points: 2, scenario: {protocol: bb2, expect: {latency: 1}}}
- {name: c, points: 4, scenario: *passes, needs: 1}
- {name: d, points: 8, scenario: *passes, needs: [1, 2]}
- {name: e, points: 16, scenario: *passes, needs: 4}
)");
  const Json grade = Json::parse(run_sleepysim({"grade", folder.path(), "--json"}).out);
  EXPECT_EQ(grade.at("score"), 5);
  EXPECT_EQ(grade.at("checks").at(3).at("failure"), "It counts only once check 2 passes.");
}

TEST(Grader, DealsThePartiesToGroupsAtEachSize) {
  const TemporaryFolder folder;
  folder.write("rubric.yaml", R"(title: t
checks:
- name: n
  points: 1
  sizes: {from: 4, to: 12}
  most_parties: 10
  group_sizes: {L: 1, A: rest, F: f, B: rest}
  scenario: {protocol: bb2, rho: 1/3, parties: 4, groups: {C: [A, B]}, expect: {latency: 2}}
)");
  const Json check =
      Json::parse(run_sleepysim({"grade", folder.path(), "--json"}).out)["checks"][0];
  EXPECT_THAT(check.at("failure"), HasSubstr("With 11 parties"));
  EXPECT_THAT(check.at("scenario"), HasSubstr("{L: 0, A: 1-4, F: 5-7, B: 8-10, C: [A, B]}"));
}

TEST(Grader, DrawsSizesFromTheSubmissionAndTheSecret) {
  const TemporaryFolder folder;
  folder.write("rubric.yaml", R"(title: t
checks:
- name: n
  points: 1
  file: s.yaml
  keys: [inputs]
  sizes: {from: 4, to: 4, draw: 1, up_to: 1000}
  most_parties: 4
  scenario: {protocol: bb2, parties: 4, network: {model: lockstep}, expect: {latency: 2}}
)");
  const auto drawn = [&](const std::string& submitted, const std::string& options = "") {
    folder.write("s.yaml", submitted);
    const Json grade =
        Json::parse(run_shell(folder.path(), "sleepysim grade --json " + options).out);
    return grade.at("checks").at(0).at("scenario").get<std::string>();
  };
  const std::string first = drawn("inputs: 1\n");
  EXPECT_EQ(drawn("\xEF\xBB\xBFinputs: 1\r\n"), first);
  EXPECT_EQ(drawn("inputs: 1\n", "--check 1"), first);
  EXPECT_NE(drawn("inputs: 1\nseed: 1\n"), first);
  const std::string hidden = drawn("inputs: 1\n", "--secret 'two words'");
  EXPECT_NE(hidden, first);
  EXPECT_EQ(drawn("inputs: 1\n", "--secret 'two words' --check 1"), hidden);
}

TEST(Grader, RefusesABadRubric) {
  const TemporaryFolder folder;
  EXPECT_EQ(run_sleepysim({"grade", folder.path()}).status, 2);
  for (const auto& [rubric, message] :
       {std::pair{"version: 2\nnovelty: 1\n", "rubric.yaml:1: this file has version 2"},
        {"title: t\nchecks: []\n", "no checks"},
        {"title: t\npython: {../a.py: a}\n", "rubric.yaml:2: code is loaded only from inside"},
        {"title: t\npython: {/a.py: a}\n", "only from inside"},
        {"title: t\nchecks:\n- {name: n, points: 1, scenario: {protocol: bb2}}", "tests nothing"},
        {"title: t\nchecks:\n- {name: n, points: 1, search: 1, scenario: {}, needs: 1}",
         "does not come before"},
        {"title: t\nchecks:\n- {name: n, points: 1, search: 1, scenario: {}, sizes: {from: 2, to: "
         "5, draw: 1, up_to: 5}}",
         "drawn from above"},
        {"title: t\nchecks:\n- {name: n, points: 1, scenario: {expect: {}}, sizes: {from: 2, to: "
         "5, search: 9}}",
         "is no search"},
        {"title: t\nchecks:\n- {name: n, points: 1, scenario: {expect: {}}, sizes: {from: 2, to: "
         "5}, file: a, keys: [parties]}",
         "sets the size"},
        {"title: t\nchecks:\n- {name: n, points: 1, scenario: {expect: {}}, group_sizes: {A: "
         "rset}}",
         "Did you mean 'rest'"},
        {"title: t\nchecks:\n- {name: n, pionts: 1}", "Did you mean 'points'"}}) {
    folder.write("rubric.yaml", rubric);
    const Finished graded = run_sleepysim({"grade", folder.path()});
    EXPECT_EQ(graded.status, 2);
    EXPECT_THAT(graded.err, HasSubstr(message));
  }
}

TEST(Grader, TheGradescopeScriptUsesTheTeachersRubric) {
  const TemporaryFolder root;
  root.write("submission/rubric.yaml", "title: mine");
  root.write("submission/my lab/G3.yaml", read_file("scenarios/static-bound-g3.yaml"));
  const std::string script = std::filesystem::absolute("labs/gradescope/run_autograder").string();
  shell_output(root.path(), "mkdir results && sleepysim new source/lab --lab 3 && " +
                                shell_quote(script) + " \"$PWD\"");
  const Json results = Json::parse(read_file(root.path("results/results.json")));
  EXPECT_EQ(results.at("score"), 10);
  EXPECT_THAT(results.at("output"), HasSubstr("EDITED: the submission's rubric.yaml"));
  EXPECT_EQ(results.at("tests").at(0).at("status"), "passed");
  EXPECT_EQ(results.at("tests").at(1).at("status"), "failed");
  EXPECT_EQ(results.at("tests").at(1).at("max_score"), 15);
}

TEST(Grader, TheGradescopeScriptShowsStudentsWhatTheCompilerSaid) {
  const TemporaryFolder root;
  root.write("submission/mine.cpp", "#error oops");
  const std::string script = std::filesystem::absolute("labs/gradescope/run_autograder").string();
  EXPECT_THAT(shell_output(root.path(), "mkdir results && sleepysim new source/lab --lab 5 && " +
                                            shell_quote(script) + " \"$PWD\""),
              HasSubstr("oops"));
  const Json results = Json::parse(read_file(root.path("results/results.json")));
  EXPECT_EQ(results.at("stdout_visibility"), "visible");
  EXPECT_EQ(results.at("score"), 0);
  EXPECT_EQ(results.at("tests").size(), 7U);
}

TEST(Grader, TheGradescopeZipHasItsScriptsAtTheTopAndNoSolutions) {
  const TemporaryFolder folder;
  const std::string zip = shell_quote(folder.path("a.zip"));
  const std::string files = shell_output(
      ".", "labs/gradescope/make_zip labs/4-delta " + zip + " && echo && cmake -E tar tf " + zip);
  for (const char* file :
       {"\nsetup.sh\n", "\nrun_autograder\n", "\nlab/rubric.yaml\n", "\nsleepysim/scripts/run\n"}) {
    EXPECT_THAT(files, HasSubstr(file));
  }
  EXPECT_THAT(files, ::testing::Not(HasSubstr("solutions")));
}

}  // namespace
}  // namespace sleepysim::testing
