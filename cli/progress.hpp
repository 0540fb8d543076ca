// What a long command needs: a progress line on standard error, and a clean stop on Ctrl-C.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <mutex>
#include <string>
#include <thread>

namespace sleepysim {

/// While one lives, standard error shows that the command is at work. On a terminal that is one
/// line with the time so far, which rewrites itself and is erased at the end. Elsewhere it is what
/// `report` was last given, every ten seconds. A quick command prints nothing.
class Progress {
 public:
  /// `label` is shown until there is a report. There is one Progress at a time.
  explicit Progress(std::string label);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// May be called often, and from any thread.
  static void report(const std::string& line);
  /// Erases the line for good, before something else is printed.
  static void finish();

 private:
  using Clock = std::chrono::steady_clock;

  void redraw_until_finished();

  static inline Progress* current_ = nullptr;

  std::mutex mutex_;
  std::condition_variable finished_changed_;
  bool finished_ = false;
  std::string line_;
  Clock::time_point last_logged_ = Clock::now();
  /// Runs on a terminal only.
  std::thread painter_;
};

/// While it lives, the first Ctrl-C sets a flag in place of ending the program. A second ends it.
class Interrupt {
 public:
  Interrupt();
  Interrupt(const Interrupt&) = delete;
  Interrupt& operator=(const Interrupt&) = delete;
  ~Interrupt();

  const std::atomic<bool>& flag() const { return flag_; }
  bool requested() const { return flag_; }

 private:
  std::atomic<bool>& flag_;
  struct sigaction previous_ {};
};

}  // namespace sleepysim
