#include "sim/model/user_code.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <charconv>
#include <csignal>
#include <map>
#include <string_view>
#include <vector>

#include "support/sanitizer.hpp"

namespace sleepysim {
namespace {

struct FatalSignal {
  int number;
  const char* cause;
  struct sigaction earlier {};
};

std::array<FatalSignal, 6> fatal_signals{{
    {SIGSEGV, "a bad memory access or a stack overflow"},
    {SIGBUS, "a bad memory access"},
    {SIGFPE, "a division by zero"},
    {SIGILL, "an illegal instruction, as after a missing return"},
    {SIGTRAP, "a trap, as after a missing return"},
    {SIGABRT, "an abort, as after a failed assertion"},
}};
std::atomic<bool> tells_crashes = false;

void on_fatal_signal(int number) {
  for (const FatalSignal& fatal : fatal_signals) {
    if (fatal.number != number) continue;
    RunningCode::exit_if_running(fatal.cause);
    sigaction(number, &fatal.earlier, nullptr);
    std::raise(number);
  }
}

/// Gathers a line without allocating.
class CrashNotice {
 public:
  CrashNotice& operator<<(std::string_view text) {
    used_ += text.copy(line_.data() + used_, line_.size() - used_);
    return *this;
  }
  CrashNotice& operator<<(int number) {
    used_ =
        std::to_chars(line_.data() + used_, line_.data() + line_.size(), number).ptr - line_.data();
    return *this;
  }
  bool print() const { return write(STDERR_FILENO, line_.data(), used_) >= 0; }

 private:
  std::array<char, 1000> line_{};
  std::size_t used_ = 0;
};

class SignalStack {
 public:
  SignalStack() {
    stack_t stack{};
    stack.ss_sp = memory_.data();
    stack.ss_size = memory_.size();
    sigaltstack(&stack, &earlier_);
  }
  SignalStack(const SignalStack&) = delete;
  SignalStack& operator=(const SignalStack&) = delete;
  ~SignalStack() { sigaltstack(&earlier_, nullptr); }

 private:
  std::vector<char> memory_ = std::vector<char>(65'536);
  stack_t earlier_{};
};

const void* module_of(const void* address) {
  Dl_info found{};
  return dladdr(address, &found) != 0 ? found.dli_fbase : nullptr;
}

}  // namespace

[[gnu::tls_model(
    "initial-exec")]] constinit thread_local const RunningCode* RunningCode::innermost_ = nullptr;

bool is_built_in(const std::type_info& type) {
  static const void* const library = module_of(&fatal_signals);
  // Every run asks, and dladdr goes through all of the library's symbols.
  thread_local std::map<const void*, bool> answers;
  const auto [answer, is_new] = answers.try_emplace(&type);
  if (is_new) answer->second = module_of(&type) == library;
  return answer->second;
}

void tell_crashes_of_user_code() {
  // The sanitizer's own report says more.
  if (address_sanitizer || tells_crashes.exchange(true)) return;
  struct sigaction action {};
  action.sa_handler = on_fatal_signal;
  action.sa_flags = SA_ONSTACK;
  for (FatalSignal& fatal : fatal_signals) sigaction(fatal.number, &action, &fatal.earlier);
  prepare_thread_for_crashes();
}

void prepare_thread_for_crashes() {
  if (!tells_crashes.load(std::memory_order_relaxed)) return;
  static thread_local const SignalStack stack;
}

void RunningCode::exit_if_running(const char* cause) {
  const RunningCode* code = innermost_;
  if (code == nullptr) return;
  CrashNotice notice;
  notice << "error in the " << code->role_ << ": `" << code->name_ << "` crashed";
  if (code->party_ != no_party) notice << " at party " << code->party_;
  if (code->round_ == setting_up) notice << " as it was set up";
  if (code->round_ == validating) notice << " in a kind's validity test";
  if (code->round_ >= 0) notice << " in round " << code->round_;
  notice << ", with " << cause
         << ". Look for an empty optional, an index out of range, a large local array, a Turn kept "
            "after its call or state that threads share; a debugger shows the line.\n";
  notice.print();
  _exit(crash_status);
}

}  // namespace sleepysim
