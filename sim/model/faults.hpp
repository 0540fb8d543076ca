// Mistakes in a user's protocol or strategy. Each text starts in lower case, gives the cause and
// then the remedy, and has no final full stop.
#pragma once

#include <stdexcept>
#include <string>

namespace sleepysim {

/// A protocol threw, sent a malformed message, passed a limit or shared state between parties.
class ProtocolFault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A wrong call that a protocol and a strategy can both make. Whoever ran the caller names it.
class ApiMisuse : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

/// Inside a `catch (...)` around a user's code: what went wrong there, as in "it threw: oops".
std::string describe_current_exception();

}  // namespace sleepysim
