#include "studies/search/executor.hpp"

#include <condition_variable>
#include <exception>
#include <limits>
#include <map>
#include <mutex>
#include <thread>

#include "sim/simgrid/main_stack.hpp"

namespace sleepysim::search {

/// What the threads share during one call to `run`.
class Executor::Batch {
 public:
  Batch(Executor& executor, const std::function<std::optional<Task>()>& next,
        const std::function<bool(TaskResult)>& accept)
      : executor_(executor), next_(next), accept_(accept), working_(executor.options_.jobs) {}

  void work() {
    std::unique_lock lock(mutex_);
    try {
      while (started_ < wanted_ && !executor_.must_stop()) {
        const std::optional<Task> task = next_();
        if (!task) break;
        const std::uint64_t index = started_++;
        parties_ = task->parties;
        lock.unlock();
        TaskResult task_result = perform(*task, index);
        lock.lock();
        submit(index, std::move(task_result));
      }
    } catch (...) {
      if (!lock.owns_lock()) lock.lock();
      failure_ = std::current_exception();
      wanted_ = 0;
    }
    --working_;
    finished_.notify_one();
  }

  /// Reports progress until every thread has finished.
  void supervise() {
    std::unique_lock lock(mutex_);
    while (
        !finished_.wait_for(lock, std::chrono::milliseconds(100), [&] { return working_ == 0; })) {
      report();
    }
    if (failure_) std::rethrow_exception(failure_);
    report();
  }

 private:
  TaskResult perform(const Task& task, std::uint64_t index) {
    constexpr int between_reports = 8;
    int unreported = 0;
    return task.run([&] {
      if (++unreported < between_reports) return true;
      executor_.executions_ += std::exchange(unreported, 0);
      return index < wanted_ && !executor_.must_stop();
    });
  }

  void submit(std::uint64_t index, TaskResult task_result) {
    if (task_result.finding && index < wanted_) wanted_ = index + 1;
    waiting_.emplace(index, std::move(task_result));
    while (accepted_ < wanted_ && waiting_.contains(accepted_)) {
      if (!accept_(std::move(waiting_.extract(accepted_++).mapped()))) wanted_ = 0;
    }
  }

  void report() const {
    if (!executor_.options_.progress) return;
    executor_.options_.progress({executor_.executions_, executor_.seconds(), parties_});
  }

  Executor& executor_;
  const std::function<std::optional<Task>()>& next_;
  const std::function<bool(TaskResult)>& accept_;
  std::mutex mutex_;
  std::condition_variable finished_;
  int working_;
  int parties_ = 0;
  std::uint64_t started_ = 0;
  std::uint64_t accepted_ = 0;
  /// Tasks from this index on no longer matter.
  std::atomic<std::uint64_t> wanted_ = std::numeric_limits<std::uint64_t>::max();
  std::map<std::uint64_t, TaskResult> waiting_;
  std::exception_ptr failure_;
};

Executor::Executor(SearchOptions options) : options_(std::move(options)) {}

void Executor::run(const std::function<std::optional<Task>()>& next,
                   const std::function<bool(TaskResult)>& accept) {
  if (is_user_code_on_main_thread()) return run_in_children(next, accept);
  Batch batch(*this, next, accept);
  std::vector<std::jthread> threads;
  threads.reserve(options_.jobs);
  for (int job = 0; job < options_.jobs; ++job) threads.emplace_back([&] { batch.work(); });
  batch.supervise();
}

bool Executor::must_stop() const {
  return interrupted() || (options_.seconds && seconds() >= *options_.seconds);
}

double Executor::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

}  // namespace sleepysim::search
