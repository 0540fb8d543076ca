// Runs tasks in child processes, for a protocol that cannot run on other threads. A child tells
// only what it covered and whether it found something; this process then finds that again.
#include <unistd.h>

#include <deque>

#include "studies/search/executor.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"

namespace sleepysim::search {
namespace {

class ForkedTask {
 public:
  ForkedTask(Task task, const KeepGoing& keep_going)
      : task_(std::move(task)),
        child_([&] { return answer(keep_going); },
               {.err = STDERR_FILENO, .channel = answer_.descriptor()}) {}

  int parties() const { return task_.parties; }

  TaskResult wait() {
    const bool has_ended_well = child_.wait().succeeded();
    const std::string bytes = answer_.content();
    if (!has_ended_well || bytes.empty()) return task_.run([] { return true; });
    return {deserialize_coverage(bytes.substr(1)), std::nullopt, bytes.front() == 'y'};
  }

 private:
  /// A finding, an exception and a crash all leave no answer.
  int answer(const KeepGoing& keep_going) {
    try {
      const TaskResult found = task_.run(keep_going);
      const std::string bytes = (found.complete ? 'y' : 'n') + serialize(found.coverage);
      return !found.finding && write_fully(ProcessStreams::channel_descriptor, bytes) ? 0 : 1;
    } catch (...) {
      return 1;
    }
  }

  Task task_;
  ScratchFile answer_;
  ChildProcess child_;
};

}  // namespace

void Executor::run_in_children(const std::function<std::optional<Task>()>& next,
                               const std::function<bool(TaskResult)>& accept) {
  // Tasks differ in length and end in order, so a few more than the cores keep those busy.
  const int most_running = options_.jobs == 1 ? 1 : 2 * options_.jobs;
  const KeepGoing keep_going = [this] { return !must_stop(); };
  std::deque<ForkedTask> running;
  for (bool has_more = true;; running.pop_front()) {
    while (has_more && std::ssize(running) < most_running && !must_stop()) {
      std::optional<Task> task = next();
      has_more = task.has_value();
      if (task) running.emplace_back(std::move(*task), keep_going);
    }
    if (running.empty()) return;
    TaskResult done = running.front().wait();
    executions_ += done.coverage.executions;
    if (options_.progress) options_.progress({executions_, seconds(), running.front().parties()});
    const bool has_finding = done.finding.has_value();
    if (!accept(std::move(done)) || has_finding) return;
  }
}

}  // namespace sleepysim::search
