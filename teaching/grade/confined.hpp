// Runs a program under limits, so that whatever it does, the caller goes on. It is no sandbox.
#pragma once

#include <string>
#include <vector>

namespace sleepysim::grading {

struct Ending {
  /// What the program wrote to the file whose path it was given.
  std::string result;
  /// How it ended, as in "crashed (Segmentation fault)".
  std::string how;
};

/// Runs `words` with one more: a path to write its result to. Its other output is dropped.
Ending run_confined(std::vector<std::string> words, int cpu_seconds);

}  // namespace sleepysim::grading
