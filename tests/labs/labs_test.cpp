#include <gmock/gmock.h>

#include "support/node.hpp"
#include "teaching/project/project.hpp"
#include "tests/labs/lab_folder.hpp"

namespace sleepysim::testing {
namespace {

class Lab : public ::testing::TestWithParam<std::string> {
 protected:
  static void expect_that_only_the_solution_passes(Language language) {
    const LabFolder lab(GetParam(), language);
    const Finished starter = lab.grade("--json");
    ASSERT_EQ(starter.status, 1) << starter.err;
    EXPECT_LE(Json::parse(starter.out).at("score"), 5) << starter.out;
    EXPECT_THAT(starter.out, ::testing::Not(::testing::HasSubstr("The program")));
    EXPECT_EQ(lab.grade("--json").out, starter.out);

    if (!has_solutions()) GTEST_SKIP() << "the solutions were left out";
    lab.solve();
    const Finished solved = lab.grade();
    EXPECT_EQ(solved.status, 0) << solved.err;
    EXPECT_THAT(solved.out, ::testing::EndsWith("Score: 100 of 100\n"));
  }
};

TEST_P(Lab, TheStarterFailsAndTheSolutionGetsFullMarks) {
  expect_that_only_the_solution_passes(Language::cpp);
}

TEST_P(Lab, AndSoInPython) {
  if (!has_python() || !lab_has_code(GetParam())) GTEST_SKIP() << "there is no Python";
  expect_that_only_the_solution_passes(Language::python);
}

INSTANTIATE_TEST_SUITE_P(Each, Lab, ::testing::ValuesIn(lab_names()));

TEST(Labs, EachWrongAnswerFailsItsCheck) {
  if (!has_python() || !has_solutions()) GTEST_SKIP() << "it changes the solutions in Python";
  const Node answers = load_yaml("tests/labs/wrong_answers.yaml");
  for (const auto& [name, wrong_ones] : answers.entries()) {
    const LabFolder lab(name.text(), Language::python);
    for (const Node& wrong : wrong_ones.items()) {
      lab.solve();
      lab.replace(wrong.at("file").text(), wrong.at("text").text(), wrong.at("with").text());
      const Json failure = lab.marks("--check " + wrong.at("check").text())["checks"][0]["failure"];
      EXPECT_THAT(failure.dump(), ::testing::HasSubstr(wrong.at("says").text()))
          << "line " << wrong.place().line;
    }
  }
}

}  // namespace
}  // namespace sleepysim::testing
