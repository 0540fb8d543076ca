#include "cli/progress.hpp"

#include <unistd.h>

#include <utility>

#include "support/output_file.hpp"
#include "support/text.hpp"

namespace sleepysim {

namespace {

constexpr const char* erase_terminal_line = "\r\033[K";

std::atomic<bool> interrupt_requested = false;

}  // namespace

Progress::Progress(std::string label) : line_(std::move(label)) {
  current_ = this;
  if (isatty(STDERR_FILENO) != 0) painter_ = std::thread([this] { redraw_until_finished(); });
}

Progress::~Progress() {
  finish();
}

void Progress::report(const std::string& line) {
  if (current_ == nullptr) return;
  const std::lock_guard lock(current_->mutex_);
  current_->line_ = printable(line);
  const auto now = Clock::now();
  if (current_->painter_.joinable() || now - current_->last_logged_ < std::chrono::seconds(10))
    return;
  current_->last_logged_ = now;
  write_fully(STDERR_FILENO, current_->line_ + "\n");
}

void Progress::finish() {
  Progress* progress = std::exchange(current_, nullptr);
  if (progress == nullptr || !progress->painter_.joinable()) return;
  {
    const std::lock_guard lock(progress->mutex_);
    progress->finished_ = true;
  }
  progress->finished_changed_.notify_one();
  progress->painter_.join();
}

// It writes past stdio, whose lock a forked worker could otherwise inherit held.
void Progress::redraw_until_finished() {
  constexpr std::size_t most_columns = 79;  // a line that wraps cannot be rewritten
  const auto start = Clock::now();
  std::unique_lock lock(mutex_);
  const auto finishes_within = [&](std::chrono::milliseconds wait) {
    return finished_changed_.wait_for(lock, wait, [this] { return finished_; });
  };
  if (finishes_within(std::chrono::seconds(1))) return;
  do {
    const auto seconds = (Clock::now() - start) / std::chrono::seconds(1);
    const std::string text = std::to_string(seconds) + " s: " + line_;
    write_fully(STDERR_FILENO, erase_terminal_line + text.substr(0, most_columns));
  } while (!finishes_within(std::chrono::milliseconds(200)));
  write_fully(STDERR_FILENO, erase_terminal_line);
}

Interrupt::Interrupt() : flag_(interrupt_requested) {
  flag_ = false;
  struct sigaction action {};
  action.sa_handler = [](int) { interrupt_requested = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  sigaction(SIGINT, &action, &previous_);
}

Interrupt::~Interrupt() {
  sigaction(SIGINT, &previous_, nullptr);
}

}  // namespace sleepysim
