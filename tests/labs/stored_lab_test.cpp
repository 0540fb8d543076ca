#include <gmock/gmock.h>

#include "tests/harness/shell.hpp"

namespace sleepysim::testing {
namespace {

TEST(StoredLab, AnswersFromBeforeThePartsOnTcpStillGrade) {
  if (!std::filesystem::exists("labs/solutions")) GTEST_SKIP() << "the solutions were left out";
  const TemporaryFolder folder;
  for (const std::string name : {"tight", "reckless", "heavy", "jitter", "budget"})
    folder.write(name + ".yaml", read_file("labs/solutions/4-delta/" + name + ".yaml"));
  folder.write("rubric.yaml", read_file("tests/labs/fixtures/lab-4-without-tcp.yaml"));
  EXPECT_THAT(run_shell(folder.path(), "sleepysim grade").out,
              ::testing::EndsWith("Score: 100 of 100\n"));
  folder.write("rubric.yaml", read_file("labs/4-delta/rubric.yaml"));
  EXPECT_THAT(run_shell(folder.path(), "sleepysim grade").out,
              ::testing::EndsWith("Score: 70 of 100\n"));
}

}  // namespace
}  // namespace sleepysim::testing
