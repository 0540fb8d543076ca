// Reads a recording of when parties were online. The two forms are in
// docs/reference/adversaries.md.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace sleepysim::schedules {

/// In microseconds, from `start` up to but not including `end`.
struct OnlineInterval {
  /// An index into the trace's names.
  int name = 0;
  std::int64_t start = 0;
  std::int64_t end = 0;
};

struct OnlineTrace {
  /// In order of first appearance.
  std::vector<std::string> names;
  /// They may overlap. There is at least one.
  std::vector<OnlineInterval> intervals;
};

/// Throws InputError.
OnlineTrace load_online_trace(const std::filesystem::path& file);

}  // namespace sleepysim::schedules
