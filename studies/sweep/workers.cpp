#include "studies/sweep/workers.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <deque>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "support/input_error.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace sleepysim::sweep {
namespace {

int serve_tasks(const Work& work) {
  // Ctrl-C is the parent's to handle. Blocking it holds even after SimGrid sets its own handler.
  sigset_t interrupt;
  sigemptyset(&interrupt);
  sigaddset(&interrupt, SIGINT);
  sigprocmask(SIG_BLOCK, &interrupt, nullptr);

  constexpr int channel = ProcessStreams::channel_descriptor;
  std::int64_t task = 0;
  while (recv(channel, &task, sizeof task, MSG_WAITALL) == sizeof task) {
    const std::string line = work.perform(task);
    std::fflush(stdout);
    if (!write_fully(channel, line)) break;
  }
  return 0;
}

[[noreturn]] void refuse_more_workers(int error) {
  throw InputError(
      {"--jobs"},
      "cannot start another worker: " + lower_case(std::generic_category().message(error)),
      "Use fewer jobs");
}

class Worker {
 public:
  Worker() = default;
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() {
    if (process_) close(socket_);
  }

  int socket() const { return socket_; }
  /// In the order in which they will be answered.
  std::deque<std::int64_t>& tasks() { return tasks_; }

  void assign(std::int64_t task, const Work& work) {
    if (!process_) start(work);
    tasks_.push_back(task);
    // If the worker has died, `receive` finds out.
    send(socket_, &task, sizeof task, MSG_NOSIGNAL);
  }

  /// False once the worker has died.
  bool receive(const Work& work) {
    std::array<char, 4096> block{};
    const ssize_t count = read(socket_, block.data(), block.size());
    if (count <= 0) return count < 0 && errno == EINTR;
    unread_.append(block.data(), count);
    for (auto end = unread_.find('\n'); end != std::string::npos; end = unread_.find('\n')) {
      tasks_.pop_front();
      work.finished(unread_.substr(0, end + 1));
      unread_.erase(0, end + 1);
    }
    return true;
  }

  ExitStatus reap() {
    close(std::exchange(socket_, -1));
    const ExitStatus status = process_->wait();
    process_.reset();
    unread_.clear();
    return status;
  }

 private:
  void start(const Work& work) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) refuse_more_workers(errno);
    try {
      // What a protocol prints must not spoil --json.
      process_.emplace(
          [&] { return serve_tasks(work); },
          ProcessStreams{.out = STDERR_FILENO, .err = STDERR_FILENO, .channel = ends[1]});
    } catch (const std::system_error& error) {
      for (const int end : ends) close(end);
      refuse_more_workers(error.code().value());
    }
    close(ends[1]);
    socket_ = ends[0];
  }

  std::optional<ChildProcess> process_;
  int socket_ = -1;
  std::deque<std::int64_t> tasks_;
  std::string unread_;
};

class WorkerPool {
 public:
  WorkerPool(const Work& work, int jobs)
      : work_(work), workers_(std::min<std::int64_t>(jobs, work.tasks)), undrawn_(work.tasks) {}

  void run() {
    while (!work_.should_stop() && hand_out()) collect();
  }

 private:
  std::int64_t waiting() const { return undrawn_ + std::ssize(returned_); }

  std::int64_t draw() {
    if (returned_.empty()) {
      --undrawn_;
      return work_.next();
    }
    const std::int64_t task = returned_.back();
    returned_.pop_back();
    return task;
  }

  // A task in reserve keeps a worker busy while its answer is read. Near the end it would only
  // leave another worker idle. False when nothing is left to wait for.
  bool hand_out() {
    for (const std::size_t held : {0, 1}) {
      const std::int64_t kept_back = held == 0 ? 0 : 4 * std::ssize(workers_);
      for (Worker& worker : workers_) {
        if (worker.tasks().size() == held && waiting() > kept_back) worker.assign(draw(), work_);
      }
    }
    return std::ranges::any_of(workers_, [](Worker& worker) { return !worker.tasks().empty(); });
  }

  void collect() {
    std::vector<pollfd> sockets;
    sockets.reserve(workers_.size());
    for (const Worker& worker : workers_) sockets.push_back({worker.socket(), POLLIN, 0});
    if (poll(sockets.data(), sockets.size(), 200) <= 0) return;
    for (std::size_t at = 0; at < sockets.size(); ++at) {
      if (sockets[at].revents != 0 && !workers_[at].receive(work_)) handle_death(workers_[at]);
    }
  }

  void handle_death(Worker& worker) {
    const ExitStatus status = worker.reap();
    const std::deque<std::int64_t> tasks = std::exchange(worker.tasks(), {});
    if (tasks.empty()) return;
    returned_.insert(returned_.end(), tasks.begin() + 1, tasks.end());
    const int signal = status.signal;
    // When a whole job is being ended, our own turn comes next, and the run did not fail.
    if (signal == SIGTERM || signal == SIGKILL || signal == SIGHUP || signal == SIGINT) {
      std::this_thread::sleep_for(std::chrono::milliseconds(300));
      if (work_.should_stop()) return;
    }
    work_.crashed(
        tasks.front(),
        signal != 0 ? fmt::format("the run was ended by signal {} ({})", signal, strsignal(signal))
                    : fmt::format("the worker exited with status {}", status.code));
  }

  const Work& work_;
  std::vector<Worker> workers_;
  std::int64_t undrawn_;
  /// Held in reserve by a worker that died.
  std::vector<std::int64_t> returned_;
};

}  // namespace

void run_in_workers(const Work& work, int jobs) {
  WorkerPool(work, jobs).run();
}

}  // namespace sleepysim::sweep
