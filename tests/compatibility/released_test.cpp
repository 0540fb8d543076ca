// The two promises: released programs still build and work, and stored files still open, whole.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/json.hpp"
#include "tests/harness/shell.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// The places in `stored` that `fresh` lacks or has otherwise. It may have more.
std::vector<std::string> changed_fields(const Json& stored, const Json& fresh) {
  std::vector<std::string> changed;
  const Json before = stored.flatten();
  const Json after = fresh.flatten();
  for (const auto& [place, value] : before.items()) {
    if (!after.contains(place) || after[place] != value) changed.push_back(place);
  }
  return changed;
}

class Released : public ::testing::Test {
 protected:
  Released() {
    std::filesystem::copy("tests/compatibility/released", folder_.path(),
                          std::filesystem::copy_options::recursive);
  }

  std::string shell(const std::string& script) const {
    return shell_output(folder_.path(), script);
  }
  std::string file(const std::string& name) const { return read_file(folder_.path(name)); }

 private:
  TemporaryFolder folder_;
};

TEST(ChangedFields, AreThoseLostOrAltered) {
  EXPECT_THAT(changed_fields({{"a", 1}, {"b", 2}, {"c", 3}}, {{"a", 1}, {"b", 0}, {"d", 3}}),
              ::testing::ElementsAre("/b", "/c"));
}

TEST_F(Released, ProjectBuildsAgainstTodaysHeaders) {
  shell(
      "cmake -S stored-project -B build -DCMAKE_CXX_FLAGS='-Wall -Werror' && cmake --build build");
  EXPECT_THAT(shell("build/stored-project run stored-project/scenario.yaml --platform world"),
              HasSubstr("stored-project-attack"));
  EXPECT_THAT(shell("! build/stored-project search --protocol stored-project --rho 1/3 --out a.yaml"
                    " && build/stored-project verify a.yaml"),
              HasSubstr("1 passed"));
}

TEST_F(Released, ScenarioMeetsItsExpectations) {
  EXPECT_THAT(shell("sleepysim verify scenario.yaml"), HasSubstr("1 passed"));
}

TEST_F(Released, ResultReplays) {
  const Json stored = Json::parse(file("result.json"));
  std::vector<std::string> changed =
      changed_fields(stored, Json::parse(shell("sleepysim run result.json --json")));
  // That release counted a party's own copy as traffic.
  std::erase_if(changed, [](const std::string& place) { return place.ends_with("/bytes"); });
  EXPECT_THAT(changed, IsEmpty());
}

TEST_F(Released, PlatformIsTheSameNetwork) {
  EXPECT_THAT(changed_fields(Json::parse(file("platform.json")),
                             Json::parse(shell("sleepysim platform platform.yaml --json"))),
              IsEmpty());
}

TEST_F(Released, TraceReplaysEventForEvent) {
  const auto events = [&](const std::string& name) {
    Json list = Json::array();
    const std::string text = file(name);
    for (const auto line : split(trim(text), '\n')) list.push_back(Json::parse(line));
    return list;
  };
  shell("sleepysim run trace.jsonl --trace again.jsonl");
  EXPECT_THAT(changed_fields(events("trace.jsonl"), events("again.jsonl")), IsEmpty());
}

TEST_F(Released, SweepMergesAndResumes) {
  EXPECT_THAT(shell("sleepysim merge sweep.csv"), HasSubstr("8 runs from 1 file"));
  EXPECT_THAT(shell("head -n 6 sweep.csv >part.csv && sleepysim sweep sweep.yaml --out part.csv"),
              HasSubstr("8 runs in part.csv, 5 of them from before"));
  const std::string up_to_verdicts = "cut -d , -f 1-18 ";
  EXPECT_EQ(shell(up_to_verdicts + "part.csv"), shell(up_to_verdicts + "sweep.csv"));
}

TEST_F(Released, RubricGrades) {
  EXPECT_THAT(shell("sleepysim grade lab"), HasSubstr("Score: 100 of 100"));
}

}  // namespace
}  // namespace sleepysim::testing
