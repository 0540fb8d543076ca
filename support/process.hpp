// The one place that starts child processes, limits them and waits for them.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace sleepysim {

/// A file without a name, for a child's input or output. Unlike a pipe, it blocks neither process.
class ScratchFile {
 public:
  /// Throws std::system_error. A reader starts at the beginning of `content`.
  explicit ScratchFile(std::string_view content = {});
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  int descriptor() const { return descriptor_; }
  std::string content() const;

 private:
  int descriptor_;
};

/// Zero means no limit. They keep a faulty child from harming its parent, and are no sandbox.
struct ProcessLimits {
  int cpu_seconds = 0;
  int wall_seconds = 0;
  std::uint64_t memory_bytes = 0;
  std::uint64_t file_bytes = 0;
};

/// The parent's descriptors that a child gets as 0 to 3, or -1 for /dev/null. It gets no others.
struct ProcessStreams {
  static constexpr int channel_descriptor = 3;
  static constexpr const char* channel_path = "/dev/fd/3";

  int in = -1;
  int out = -1;
  int err = -1;
  int channel = -1;
};

struct ExitStatus {
  /// As in a shell.
  static constexpr int cannot_start = 127;

  int code = 0;
  /// The signal that ended it, or 0.
  int signal = 0;

  bool succeeded() const { return code == 0 && signal == 0; }
  bool out_of_cpu_time() const;
  bool out_of_wall_time() const;
};

/// A child never outlives its object.
class ChildProcess {
 public:
  /// Runs `work` in a copy of this process, which exits with what it returns. Both constructors
  /// throw std::system_error if there can be no further process.
  ChildProcess(const std::function<int()>& work, const ProcessStreams& streams,
               const ProcessLimits& limits = {});
  /// Runs a program, which is looked for on PATH unless its name has a slash.
  ChildProcess(std::vector<std::string> words, const ProcessStreams& streams,
               const ProcessLimits& limits = {});
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// Call it once. The status is lost, and reads as success, if the host program ignores SIGCHLD.
  ExitStatus wait();

 private:
  void start(const std::function<int()>& work, const ProcessStreams& streams,
             const ProcessLimits& limits);

  pid_t id_ = 0;
};

}  // namespace sleepysim
