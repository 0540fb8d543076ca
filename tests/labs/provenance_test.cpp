#include <gmock/gmock.h>

#include "tests/labs/lab_folder.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

Json flags_of(const LabFolder& lab, const std::string& options = "") {
  const Json grade = lab.marks("--check 1 " + options);
  return {grade.value("rubric", Json::object()).value("origin", "shipped"),
          grade.value("edited", Json::array())};
}

Json flags(const std::string& origin, const std::vector<std::string>& edited = {}) {
  return {origin, edited};
}

TEST(Provenance, AnEditedRubricIsFlaggedInEveryReport) {
  const LabFolder lab("3-adversary", Language::cpp);
  lab.replace("rubric.yaml", "most_parties: 5", "most_parties: 50");
  EXPECT_EQ(flags_of(lab), flags("edited", {"rubric.yaml"}));
  EXPECT_THAT(lab.grade("--gradescope results.json").out, HasSubstr("EDITED: rubric.yaml"));
  const Json results = Json::parse(read_file(lab.path("results.json")));
  EXPECT_THAT(results.at("output"), HasSubstr("EDITED: rubric.yaml"));
  EXPECT_EQ(results.at("extra_data").at("edited").at(0), "rubric.yaml");
  lab.replace("rubric.yaml", "Be the adversary", "Mine");
  EXPECT_EQ(flags_of(lab), flags("edited", {"rubric.yaml"}));
}

TEST(Provenance, SavingARubricAnotherWayIsNoEdit) {
  const LabFolder lab("3-adversary", Language::cpp);
  lab.replace("rubric.yaml", "version: 1\n", "# My notes\n\n");
  lab.replace("rubric.yaml", "checks:", "Version: '1'\nchecks:");
  shell_output(lab.path(), "sed 's/$/\\r/' rubric.yaml | iconv -t UTF-16 >r && mv r rubric.yaml");
  EXPECT_EQ(flags_of(lab), flags("shipped"));
}

TEST(Provenance, AReleasedRubricIsKnownAsEarlier) {
  const LabFolder lab("3-adversary", Language::cpp);
  for (const char* file : {"tests/compatibility/released/lab/rubric.yaml",
                           "tests/labs/fixtures/lab-4-without-tcp.yaml"}) {
    lab.write("rubric.yaml", read_file(file));
    EXPECT_EQ(flags_of(lab), flags("earlier")) << file;
  }
  EXPECT_THAT(lab.grade("--check 1").out, HasSubstr("came with an earlier sleepysim"));
}

TEST(Provenance, ATeachersRubricIsWhatTheCopyIsComparedWith) {
  const LabFolder lab("3-adversary", Language::cpp);
  const TemporaryFolder teacher;
  const std::string own =
      "title: t\nchecks: [{name: n, points: 1, scenario: {protocol: bb2, expect: {latency: 2}}}]";
  teacher.write("rubric.yaml", own);
  teacher.write("given.py", "a = 1\n");
  const std::string named = "--rubric " + shell_quote(teacher.path("rubric.yaml"));
  lab.write("rubric.yaml", own);
  lab.write("given.py", "a = 1\n");
  EXPECT_EQ(flags_of(lab), flags("unknown"));
  EXPECT_EQ(flags_of(lab, named), flags("teacher"));
  EXPECT_THAT(lab.grade(named).out, Not(HasSubstr("rubric")));
  lab.replace("rubric.yaml", "latency: 2", "");
  lab.write("given.py", "a = 2\n");
  EXPECT_EQ(flags_of(lab, named), flags("teacher", {"rubric.yaml", "given.py"}));
}

TEST(Provenance, AnEditedOrMissingGivenFileIsFlagged) {
  if (!has_python()) GTEST_SKIP() << "there is no Python";
  const LabFolder lab("1-quorums", Language::python);
  shell_output(lab.path(), "sed 's/$/ \\r/' given.py | iconv -t UTF-16 >g && mv g given.py");
  EXPECT_EQ(flags_of(lab), flags("shipped"));
  lab.write("given.py", read_file("labs/1-quorums/given.py"));
  lab.replace("given.py", "return majority(heard)", "return 1");
  EXPECT_EQ(flags_of(lab), flags("shipped", {"given.py"}));
  EXPECT_THAT(lab.grade("--check 1").out, HasSubstr("EDITED: given.py"));
  std::filesystem::remove(lab.path("given.py"));
  EXPECT_EQ(flags_of(lab), flags("shipped", {"given.*"}));
}

}  // namespace
}  // namespace sleepysim::testing
