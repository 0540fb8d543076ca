// Tells a crash inside a user's protocol or strategy as theirs, where no exception could.
#pragma once

#include <string>
#include <typeinfo>
#include <utility>

#include "sleepysim/basics.hpp"

namespace sleepysim {

/// Whether the type is part of the sleepysim library, and not of a user's program.
bool is_built_in(const std::type_info& type);

/// From now on, a fatal signal inside a RunningCode prints whose code it was, and ends the process
/// with status 2. Any other goes to the handler that was there before.
void tell_crashes_of_user_code();
/// After that call, gives this thread a stack on which to tell of its own stack's overflow.
void prepare_thread_for_crashes();

/// While one lives, this thread runs that protocol's or strategy's code.
class RunningCode {
 public:
  static constexpr PartyId no_party = -1;
  /// In place of a round: a constructor, or a kind's validity test.
  static constexpr Round setting_up = -1;
  static constexpr Round validating = -2;
  /// That of bad input.
  static constexpr int crash_status = 2;

  RunningCode(const char* role, const std::string& name, Round round, PartyId party = no_party)
      : role_(role),
        name_(name),
        round_(round),
        party_(party),
        outer_(std::exchange(innermost_, this)) {}
  RunningCode(const RunningCode&) = delete;
  RunningCode& operator=(const RunningCode&) = delete;
  ~RunningCode() { innermost_ = outer_; }

  /// Safe in a signal handler. It returns only if no such code is running.
  static void exit_if_running(const char* cause);

 private:
  // The default model would cost a call for each turn, and is not safe in a signal handler.
  [[gnu::tls_model("initial-exec")]] static constinit thread_local const RunningCode* innermost_;

  const char* role_;
  const std::string& name_;
  Round round_;
  PartyId party_;
  const RunningCode* outer_;
};

}  // namespace sleepysim
