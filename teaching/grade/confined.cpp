#include "teaching/grade/confined.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <system_error>

// The address sanitizer defines this. It reserves terabytes, so no memory limit can hold under it.
extern "C" [[gnu::weak]] void __asan_init();  // NOLINT(bugprone-reserved-identifier)

namespace sleepysim::grading {

namespace {

constexpr rlim_t memory_bytes = 2UL << 30U;
constexpr rlim_t file_bytes = 16UL << 20U;
/// The clock only catches a program that blocks. It is generous, so that load changes no grade.
constexpr int wall_seconds_per_cpu_second = 10;
constexpr int cannot_start_status = 127;

[[noreturn]] void become_confined(const std::vector<char*>& argv, int cpu_seconds) {
  const auto limit = [](auto resource, rlim_t soft, rlim_t hard) {
    const rlimit bounds{soft, hard};
    setrlimit(resource, &bounds);
  };
  limit(RLIMIT_CPU, cpu_seconds, cpu_seconds + 1);
  limit(RLIMIT_CORE, 0, 0);
  limit(RLIMIT_FSIZE, file_bytes, file_bytes);
  if (__asan_init == nullptr) limit(RLIMIT_DATA, memory_bytes, memory_bytes);
  alarm(wall_seconds_per_cpu_second * cpu_seconds);
  prctl(PR_SET_PDEATHSIG, SIGKILL);

  const int nowhere = open("/dev/null", O_RDWR);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, stream);
  execv(argv[0], argv.data());
  _exit(cannot_start_status);
}

std::string describe_ending(int status, int cpu_seconds) {
  if (WIFEXITED(status)) {
    if (WEXITSTATUS(status) == cannot_start_status) return "could not start: build it again";
    return fmt::format("ended with status {} before the check was done", WEXITSTATUS(status));
  }
  switch (WTERMSIG(status)) {
    case SIGXCPU: return fmt::format("was stopped after {} s of CPU time", cpu_seconds);
    case SIGALRM: return "was stopped because it waited and did not finish";
    default: return fmt::format("crashed ({})", strsignal(WTERMSIG(status)));
  }
}

std::string whole_content(int descriptor) {
  std::string content(lseek(descriptor, 0, SEEK_END), '\0');
  return pread(descriptor, content.data(), content.size(), 0) < 0 ? "" : content;
}

}  // namespace

Ending run_confined(std::vector<std::string> words, int cpu_seconds) {
  const int result = memfd_create("result", 0);
  if (result < 0) throw std::system_error(errno, std::generic_category(), "memfd_create");
  words.push_back(fmt::format("/proc/self/fd/{}", result));
  std::vector<char*> argv(words.size() + 1);
  for (std::size_t index = 0; index < words.size(); ++index) argv[index] = words[index].data();

  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "fork");
  if (child == 0) become_confined(argv, cpu_seconds);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  Ending ending{whole_content(result), describe_ending(status, cpu_seconds)};
  close(result);
  return ending;
}

}  // namespace sleepysim::grading
