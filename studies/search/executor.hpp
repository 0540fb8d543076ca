// Runs tasks on several threads or processes, with the result that one thread would get.
#pragma once

#include <chrono>
#include <functional>
#include <optional>

#include "studies/search/campaign.hpp"

namespace sleepysim::search {

struct TaskResult {
  Coverage coverage;
  std::optional<Finding> finding;
  /// For a task with an end of its own: it got there.
  bool complete = false;
};

struct Task {
  int parties = 0;
  std::function<TaskResult(const KeepGoing&)> run;
};

/// Keeps the clock and the count for one command, over any number of calls to `run`.
class Executor {
 public:
  /// Reads `jobs`, `seconds`, `interrupt` and `progress`.
  explicit Executor(SearchOptions options);

  /// Takes tasks from `next` until it has none, and hands their results to `accept` in the same
  /// order, until it returns false or has had a finding. No two of these calls overlap. When time
  /// runs out, the tasks under way return what they have.
  void run(const std::function<std::optional<Task>()>& next,
           const std::function<bool(TaskResult)>& accept);

  bool interrupted() const { return options_.interrupt != nullptr && *options_.interrupt; }
  bool must_stop() const;
  double seconds() const;

 private:
  class Batch;

  void run_in_children(const std::function<std::optional<Task>()>& next,
                       const std::function<bool(TaskResult)>& accept);

  SearchOptions options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<std::uint64_t> executions_ = 0;
};

}  // namespace sleepysim::search
