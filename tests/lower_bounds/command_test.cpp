#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/json.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;

void expect_verdict(std::vector<std::string> words, int status, const std::string& verdict) {
  words.insert(words.begin(), {"lower-bound", "--json"});
  const Finished finished = run_sleepysim(words);
  EXPECT_EQ(finished.status, status) << words[2] << finished.err;
  EXPECT_EQ(Json::parse(finished.out)["verdict"], verdict) << words[2];
}

void expect_refusal(std::vector<std::string> words, const std::string& message) {
  words.insert(words.begin(), "lower-bound");
  const Finished finished = run_sleepysim(words);
  EXPECT_EQ(finished.status, 2) << message;
  EXPECT_THAT(finished.err, HasSubstr(message));
}

TEST(LowerBoundCommand, EndsInAViolationJustOverEachThreshold) {
  expect_verdict({"bb2", "--rho", "0.39"}, 1, "violated");
  expect_verdict({"ba1", "--rho", "0.30"}, 1, "violated");
  expect_verdict({"ba1-static", "--rho", "0.34"}, 1, "violated");
  expect_verdict({"ba2", "--rho", "0.431"}, 1, "violated");
  expect_verdict({"ba2", "--rho", "0.431", "--protocol", "ba2-plastic"}, 1, "violated");
  expect_verdict({"BA2", "--rho", "0.46", "--protocol", "ba2-weighted"}, 1, "violated");
}

TEST(LowerBoundCommand, EndsInNoneAtOrUnderIt) {
  expect_verdict({"bb2", "--rho", "0.38"}, 0, "holds");
  expect_verdict({"bb2", "--rho", "1-1/phi"}, 0, "holds");
  expect_verdict({"ba1", "--rho", "0.29"}, 0, "holds");
  expect_verdict({"ba1-static", "--rho", "1/3"}, 0, "holds");
  expect_verdict({"ba2", "--rho", "1/psi^3"}, 0, "holds");
  EXPECT_THAT(run_sleepysim({"lower-bound", "ba2", "--rho", "0.43"}).out,
              HasSubstr("No sizes fit"));
}

TEST(LowerBoundCommand, IsInconclusiveIfMessagesComeLate) {
  expect_verdict({"ba1", "--platform", "world", "--delta", "20ms", "--set", "max_rounds=30"}, 0,
                 "inconclusive");
}

TEST(LowerBoundCommand, NamesWhatItDoesNotUse) {
  EXPECT_THAT(run_sleepysim({"lower-bound", "ba1", "--set", "network.jitter=10%"}).err,
              HasSubstr("network.jitter has no effect"));
  const Finished idle =
      run_sleepysim({"lower-bound", "ba1", "--rho", "0.2", "--seed", "4", "--parties", "30"});
  EXPECT_THAT(idle.err, HasSubstr("seed has no effect"));
  EXPECT_THAT(idle.err, HasSubstr("--parties has no effect"));
  EXPECT_EQ(run_sleepysim({"lower-bound", "ba1"}).err, "");
}

TEST(LowerBoundCommand, SavesScenariosThatReplay) {
  const TemporaryFolder folder;
  const Finished saved =
      run_sleepysim({"lower-bound", "ba2", "--rho", "0.48", "--out", folder.path("new/proof")});
  EXPECT_THAT(saved.out, HasSubstr("run " + folder.path("new/proof/ba2-g3.yaml")));
  for (const std::string name : {"g1", "g2", "g3", "g4"}) {
    const std::string file = folder.path("new/proof/ba2-" + name + ".yaml");
    EXPECT_THAT(read_file(file), HasSubstr("expect:"));
    EXPECT_EQ(run_sleepysim({"verify", file}).status, 0);
    EXPECT_EQ(run_sleepysim({"run", file}).status, name == "g3" ? 1 : 0);
  }
}

TEST(LowerBoundCommand, RefusesBadInputWithARemedy) {
  expect_refusal({"bb22"}, "Did you mean 'bb2'");
  expect_refusal({"bb2", "--protocol", "ba1"}, "Name a protocol for broadcast");
  expect_refusal({"bb2", "--parties", "80"}, "The least number that fits is 81");
  expect_refusal({"ba1-static", "--parties", "4"}, "the next after 4 is 6");
  expect_refusal({"bb2", "--rho", "0.3819661"}, "more than 100000 parties");
  expect_refusal({"bb2", "--set", "adversary.corrupt=3"}, "the construction sets this itself");

  const TemporaryFolder folder;
  const std::string file = folder.write("notes", "mine");
  expect_refusal({"ba1", "--out", file}, "cannot make this folder");
  EXPECT_EQ(read_file(file), "mine");
}

}  // namespace
}  // namespace sleepysim::testing
