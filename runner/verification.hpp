// A scenario file held against its `expect`.
#pragma once

#include <string>
#include <vector>

namespace sleepysim {

struct VerifiedFile {
  std::string file;
  /// A sentence for each part of `expect` that the run does not meet.
  std::vector<std::string> unmet;
  /// The command that runs it.
  std::string replay;
  std::vector<std::string> warnings{};
};

}  // namespace sleepysim
