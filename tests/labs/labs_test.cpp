#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/json.hpp"
#include "teaching/project/project.hpp"
#include "tests/harness/shell.hpp"

namespace sleepysim::testing {
namespace {

class Lab : public ::testing::TestWithParam<std::string> {};

TEST_P(Lab, TheStarterFailsAndTheSolutionGetsFullMarks) {
  const TemporaryFolder folder;
  const std::string build =
      "if [ -f CMakeLists.txt ]; then cmake -B build && cmake --build build; fi";
  shell_output(folder.path(), "sleepysim new . --lab " + GetParam().substr(0, 1) + " && " + build);
  const Finished starter = run_shell(folder.path(), "sleepysim grade --json");
  EXPECT_EQ(starter.status, 1);
  const Json marks = Json::parse(starter.out);
  EXPECT_LE(marks.at("score"), 5) << starter.out;
  EXPECT_THAT(starter.out, ::testing::Not(::testing::HasSubstr("The program")));
  EXPECT_EQ(run_shell(folder.path(), "sleepysim grade --json").out, starter.out);

  const std::filesystem::path solution = std::filesystem::absolute("labs/solutions") / GetParam();
  if (!std::filesystem::exists(solution)) GTEST_SKIP() << "the solutions were left out";
  shell_output(folder.path(), "cp " + shell_quote(solution.string()) + "/* . && " + build);
  EXPECT_THAT(shell_output(folder.path(), "sleepysim grade"),
              ::testing::EndsWith("Score: 100 of 100\n"));
}

INSTANTIATE_TEST_SUITE_P(Each, Lab, ::testing::ValuesIn(lab_names()));

}  // namespace
}  // namespace sleepysim::testing
