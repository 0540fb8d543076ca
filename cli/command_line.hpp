// From the words of a command line to a command and its arguments.
#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace sleepysim {

struct Invocation {
  /// Null if the words ask for help or for the version, which is then `text`.
  const Command* command = nullptr;
  Arguments arguments{};
  std::string text{};
};

/// `words` are those after the program's name. Throws InputError.
Invocation parse_command_line(const std::string& program, std::vector<std::string> words);

}  // namespace sleepysim
