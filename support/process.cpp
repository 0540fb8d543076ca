#include "support/process.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "support/output_file.hpp"
#include "support/sanitizer.hpp"
#include "support/system.hpp"

namespace sleepysim {
namespace {

[[noreturn]] void throw_errno(const char* what) {
  throw std::system_error(errno, std::generic_category(), what);
}

void attach_streams(const ProcessStreams& streams) {
  std::array sources{streams.in, streams.out, streams.err, streams.channel};
  const int count = static_cast<int>(sources.size());
  const int nowhere = open("/dev/null", O_RDWR);
  // Moved out of the way first, since a source may itself be one of 0 to 3.
  for (int& source : sources) source = fcntl(source < 0 ? nowhere : source, F_DUPFD, count);
  for (int target = 0; target < count; ++target) dup2(sources[target], target);
  os::close_descriptors_from(count);
}

void apply_limits(const ProcessLimits& limits) {
  const auto limit = [](auto resource, rlim_t soft, rlim_t hard) {
    const rlimit bounds{soft, hard};
    setrlimit(resource, &bounds);
  };
  limit(RLIMIT_CORE, 0, 0);
  if (limits.cpu_seconds > 0) limit(RLIMIT_CPU, limits.cpu_seconds, limits.cpu_seconds + 1);
  if (limits.file_bytes > 0) limit(RLIMIT_FSIZE, limits.file_bytes, limits.file_bytes);
  // The sanitizer reserves terabytes, so no limit can hold under it.
  if (limits.memory_bytes > 0 && !address_sanitizer) {
    limit(RLIMIT_DATA, limits.memory_bytes, limits.memory_bytes);
  }
  // The time limits are signals, which the parent may have blocked or ignored.
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGALRM, SIGXCPU}) {
    sigaddset(&signals, signal);
    std::signal(signal, SIG_DFL);
  }
  sigprocmask(SIG_UNBLOCK, &signals, nullptr);
  alarm(limits.wall_seconds);
}

/// An exception must not unwind into the parent's frames.
[[noreturn]] void exit_with(const std::function<int()>& work) noexcept {
  _exit(work());
}

}  // namespace

ScratchFile::ScratchFile(std::string_view content) : descriptor_(os::open_unnamed_file()) {
  if (descriptor_ < 0) throw_errno("cannot open a temporary file");
  if (!write_fully(descriptor_, content) || lseek(descriptor_, 0, SEEK_SET) != 0) {
    close(descriptor_);
    throw_errno("cannot write a temporary file");
  }
}

ScratchFile::~ScratchFile() {
  close(descriptor_);
}

std::string ScratchFile::content() const {
  std::string bytes;
  std::vector<char> block(65'536);
  while (true) {
    const ssize_t count = pread(descriptor_, block.data(), block.size(), std::ssize(bytes));
    if (count < 0) throw_errno("cannot read a temporary file");
    if (count == 0) return bytes;
    bytes.append(block.data(), count);
  }
}

bool ExitStatus::out_of_cpu_time() const {
  return signal == SIGXCPU;
}

bool ExitStatus::out_of_wall_time() const {
  return signal == SIGALRM;
}

ChildProcess::ChildProcess(const std::function<int()>& work, const ProcessStreams& streams,
                           const ProcessLimits& limits) {
  start(work, streams, limits);
}

ChildProcess::ChildProcess(std::vector<std::string> words, const ProcessStreams& streams,
                           const ProcessLimits& limits) {
  std::vector<char*> argv(words.size() + 1);
  for (std::size_t index = 0; index < words.size(); ++index) argv[index] = words[index].data();
  const auto execute = [&] {
    execvp(argv[0], argv.data());
    return ExitStatus::cannot_start;
  };
  start(execute, streams, limits);
}

ChildProcess::~ChildProcess() {
  if (id_ <= 0) return;
  kill(id_, SIGKILL);
  wait();
}

void ChildProcess::start(const std::function<int()>& work, const ProcessStreams& streams,
                         const ProcessLimits& limits) {
  const pid_t parent = getpid();
  std::fflush(nullptr);  // or the child would print it again
  id_ = fork();
  if (id_ < 0) throw_errno("cannot start a process");
  if (id_ > 0) return;
  os::end_with_parent();
  if (getppid() != parent) _exit(0);
  attach_streams(streams);
  apply_limits(limits);
  exit_with(work);
}

ExitStatus ChildProcess::wait() {
  int status = 0;
  while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
  }
  id_ = 0;
  if (WIFSIGNALED(status)) return {.signal = WTERMSIG(status)};
  return {.code = WEXITSTATUS(status)};
}

}  // namespace sleepysim
