// Child processes, and the calls that differ between systems.
#include "support/process.hpp"

#include <gmock/gmock.h>
#include <sched.h>
#include <unistd.h>

#include <csignal>

#include "support/system.hpp"

namespace sleepysim::testing {
namespace {

TEST(ChildProcess, GetsItsStreamsAndNoOtherDescriptor) {
  const ScratchFile in("in ");
  const ScratchFile channel("channel");
  const ScratchFile out;
  const ScratchFile other;
  const std::string script =
      "cat - /dev/fd/3; test -e /dev/fd/" + std::to_string(other.descriptor()) + " || exit 7";
  ChildProcess child(
      {"sh", "-c", script},
      {.in = in.descriptor(), .out = out.descriptor(), .channel = channel.descriptor()});
  EXPECT_EQ(child.wait().code, 7);
  EXPECT_EQ(out.content(), "in channel");
}

TEST(ChildProcess, TellsHowItEnded) {
  EXPECT_EQ(ChildProcess({"./no such program"}, {}).wait().code, ExitStatus::cannot_start);
  EXPECT_EQ(ChildProcess([] { return raise(SIGTERM); }, {}).wait().signal, SIGTERM);
  EXPECT_TRUE(ChildProcess([] { return 0; }, {}).wait().succeeded());
}

TEST(ChildProcess, IsStoppedOnTimeThoughItsParentIgnoresAlarms) {
  const auto previous = std::signal(SIGALRM, SIG_IGN);
  EXPECT_TRUE(ChildProcess(pause, {}, {.wall_seconds = 1}).wait().out_of_wall_time());
  std::signal(SIGALRM, previous);
}

/// The status of a child that exits with its number of cores.
int cores_given(const char* variable, const char* value) {
  const auto count = [&] {
    setenv(variable, value, 1);
    return std::min(os::available_cores(), 100);
  };
  return ChildProcess(count, {}).wait().code;
}

TEST(AvailableCores, AreNoMoreThanSlurmGave) {
  EXPECT_EQ(cores_given("SLURM_CPUS_PER_TASK", "1"), 1);
  EXPECT_EQ(cores_given("SLURM_CPUS_ON_NODE", "1"), 1);
  EXPECT_EQ(cores_given("SLURM_CPUS_ON_NODE", "9999"), std::min(os::available_cores(), 100));
}

#if defined(__linux__) && !defined(SLEEPYSIM_POSIX_ONLY)
TEST(AvailableCores, FollowTheAffinity) {
  const auto pinned = [] {
    cpu_set_t one{};
    CPU_SET(sched_getcpu(), &one);
    sched_setaffinity(0, sizeof one, &one);
    return os::available_cores();
  };
  EXPECT_EQ(ChildProcess(pinned, {}).wait().code, 1);
}
#endif

}  // namespace
}  // namespace sleepysim::testing
