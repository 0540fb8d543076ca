#include <gmock/gmock.h>

#include "support/node.hpp"
#include "teaching/project/project.hpp"
#include "tests/labs/lab_folder.hpp"

namespace sleepysim::testing {
namespace {

void make_change(const LabFolder& lab, const Node& change) {
  const std::string& file = change.at("file").text();
  const Node* from = change.find("from");
  const std::string with =
      from != nullptr ? read_file("tests/labs/wrong/" + from->text()) : change.at("with").text();
  if (const Node* text = change.find("text")) {
    lab.replace(file, text->text(), with);
  } else {
    lab.write(file, with);
  }
  if (const Node* further = change.find("and")) make_change(lab, *further);
}

class Lab : public ::testing::TestWithParam<std::string> {
 protected:
  static void expect_that_wrong_answers_fail(const LabFolder& lab, bool in_cpp) {
    const Node answers = load_yaml("tests/labs/wrong_answers.yaml");
    for (const Node& wrong : answers.at(GetParam()).items()) {
      if (wrong.at("file").text().ends_with(".cpp") != in_cpp) continue;
      lab.solve();
      make_change(lab, wrong);
      const Json failure = lab.marks("--check " + wrong.at("check").text())["checks"][0]["failure"];
      EXPECT_THAT(failure.dump(), ::testing::HasSubstr(wrong.at("says").text()))
          << "line " << wrong.place().line;
    }
  }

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
    EXPECT_THAT(solved.out, ::testing::Not(::testing::ContainsRegex("EDITED|Note:")));
    // Here, since the folder has been built.
    if (language == Language::cpp) expect_that_wrong_answers_fail(lab, true);
  }
};

TEST_P(Lab, TheStarterFailsAndTheSolutionGetsFullMarks) {
  expect_that_only_the_solution_passes(Language::cpp);
}

TEST_P(Lab, AndSoInPython) {
  if (!lab_has_code(GetParam())) GTEST_SKIP() << "this lab has no code";
  if (!has_python()) GTEST_SKIP() << "there is no Python";
  expect_that_only_the_solution_passes(Language::python);
}

TEST_P(Lab, EachWrongAnswerInPythonOrYamlFailsItsCheck) {
  if (!has_python() || !has_solutions()) GTEST_SKIP() << "it changes the solutions in Python";
  const Language language = lab_has_code(GetParam()) ? Language::python : Language::cpp;
  expect_that_wrong_answers_fail(LabFolder(GetParam(), language), false);
}

INSTANTIATE_TEST_SUITE_P(Each, Lab, ::testing::ValuesIn(lab_names()));

}  // namespace
}  // namespace sleepysim::testing
