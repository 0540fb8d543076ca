// The set-up scripts, on a machine where CMake lacks something and nothing may be installed.
#include <gmock/gmock.h>

#include "tests/harness/shell.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;

/// Runs `configure_or_install` after `stand_ins`, which redefine the commands that it calls.
Finished set_up_with(const std::string& stand_ins) {
  const TemporaryFolder folder;
  return run_shell(folder.path(),
                   "set -euo pipefail; source " +
                       shell_quote(std::filesystem::absolute("scripts/setup.bash").string()) +
                       "\nas_root() { false; }\n" + stand_ins + "\nconfigure_or_install build");
}

const std::string all_but_fmt =
    "dpkg-query() { printf 'installed %s\\n' \"$@\" | grep -v libfmt-dev; }\n";

TEST(SetUp, NeedsNoRootIfCMakeFindsEverything) {
  const Finished finished = set_up_with(all_but_fmt + "cmake() { true; }");
  EXPECT_EQ(finished.status, 0) << finished.err;
}

TEST(SetUp, PrintsExactlyWhatToInstall) {
  const Finished finished = set_up_with(all_but_fmt + "cmake() { false; }");
  EXPECT_EQ(finished.status, 2);
  EXPECT_THAT(finished.err, ::testing::EndsWith("  sudo apt-get install libfmt-dev\n"));
}

TEST(SetUp, SpeaksOfHomebrewWhereThereIsNoApt) {
  const Finished finished =
      set_up_with("has() { [[ $1 == brew ]]; }; cmake() { echo 'Not found: fmt'; false; }");
  EXPECT_EQ(finished.status, 2);
  EXPECT_THAT(finished.err,
              HasSubstr("Not found: fmt\nInstall what is missing with: brew install"));
}

}  // namespace
}  // namespace sleepysim::testing
