#include <gmock/gmock.h>

#include <algorithm>

#include "tests/harness/shell.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

TEST(Install, AnOutsideProjectWorksWithEveryCommand) {
  const TemporaryFolder folder;
  const auto shell = [&](const std::string& script) {
    return shell_output(folder.path(), script, folder.path("a prefix/bin"));
  };
  // It is moved after installing, so no path of the old place or of the build tree can serve.
  shell("cmake --install " + shell_quote(build_directory().string()) +
        " --prefix \"$PWD/first\" && mv first 'a prefix'");
  EXPECT_THAT(shell("sleepysim demo"), HasSubstr("decided in 2 rounds"));
  EXPECT_THAT(shell("sleepysim platform europe --out e.xml >&2 && sleepysim platform e.xml"),
              HasSubstr("Paris"));
  EXPECT_EQ(shell("ls 'a prefix/include'"), "sleepysim\n");

  shell("sleepysim new mine && cmake -S mine -B build && cmake --build build");
  EXPECT_THAT(shell("ldd build/mine"), HasSubstr("a prefix/lib"));
  EXPECT_LT(std::ranges::count(read_file(folder.path("mine/protocol.cpp")), '\n'), 60);

  EXPECT_THAT(shell("build/mine list"), HasSubstr("mine-attack"));
  EXPECT_THAT(shell("build/mine run mine/scenario.yaml --platform world --report r.html"),
              HasSubstr("mine-attack"));
  EXPECT_THAT(read_file(folder.path("r.html")), HasSubstr("propose"));
  EXPECT_THAT(shell("build/mine search --protocol mine --executions 5000 --json"),
              HasSubstr("\"verdict\": \"holds\""));
  EXPECT_THAT(shell("! build/mine search --protocol mine --rho 1/3 --out attack.yaml && "
                    "build/mine verify attack.yaml"),
              HasSubstr("1 passed"));
  EXPECT_THAT(shell("build/mine delta-check mine/scenario.yaml --deltas 2 --json"),
              HasSubstr("\"verdict\": \"holds\""));
  folder.write("grid.yaml", "protocol: mine\nsweep: {parties: [4, 8]}\n");
  EXPECT_EQ(shell("build/mine sweep grid.yaml --out grid.csv >&2 && grep -c mine grid.csv"), "2\n");
}

TEST(Install, TheDebianPackageIsCompleteAndHasNoSolutions) {
#ifdef SLEEPYSIM_SANITIZE
  GTEST_SKIP() << "a sanitized build is not packaged";
#endif
  const TemporaryFolder folder;
  shell_output(folder.path(), "cpack -B \"$PWD\" --config " +
                                  shell_quote((build_directory() / "CPackConfig.cmake").string()));
  const std::string depends = shell_output(folder.path(), "dpkg-deb -f sleepysim_*.deb Depends");
  EXPECT_THAT(depends, HasSubstr("libsimgrid"));
  EXPECT_THAT(depends, Not(HasSubstr("-dev")));

  const std::string files = shell_output(folder.path(), "dpkg-deb -X sleepysim_*.deb root");
  for (const char* file : {"cmake/sleepysim/sleepysimConfig.cmake", "platforms/world.yaml",
                           "bash-completion/completions/sleepysim", "labs/1-quorums/README.md",
                           "doc/sleepysim/copyright", "include/sleepysim/protocol.hpp"}) {
    EXPECT_THAT(files, HasSubstr(file));
  }
  EXPECT_THAT(files, Not(HasSubstr("solutions")));
  EXPECT_THAT(shell_output(folder.path(), "root/usr/bin/sleepysim demo"),
              HasSubstr("decided in 2 rounds"));
  if (std::filesystem::exists(build_directory() / "python")) {
    EXPECT_THAT(files, HasSubstr("usr/lib/python3/dist-packages/sleepysim/__init__.py"));
    EXPECT_THAT(shell_output(folder.path(),
                             "PATH=root/usr/bin; sleepysim new mine --python && "
                             "sleepysim run --load mine/protocol.py --protocol mine"),
                HasSubstr("decided in"));
  }
}

}  // namespace
}  // namespace sleepysim::testing
