// Reads a recording of when parties were online. Its forms are in
// docs/reference/availability-traces.md.
#pragma once

#include <cstdint>
#include <deque>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "support/node.hpp"

namespace sleepysim::schedules {

/// In microseconds, from `start` up to but not including `end`.
struct TraceInterval {
  static constexpr std::int64_t open = std::numeric_limits<std::int64_t>::max() / 2;

  /// An index into the trace's names.
  int name = 0;
  std::int64_t start = 0;
  std::int64_t end = 0;
  bool is_online = true;
};

struct AvailabilityTrace {
  /// In order of first appearance. Those that are ids are plain decimal numbers.
  std::vector<std::string> names;
  /// They may overlap, and then offline wins. There is at least one.
  std::deque<TraceInterval> intervals;
  /// Every interval is offline, so a party is online unless one says otherwise.
  bool lists_outages = false;
  std::vector<std::string> warnings;
};

/// The schedule's options that bear on reading. Each may be null.
struct TraceOptions {
  const Node* unit = nullptr;
  const Node* state = nullptr;
  const Node* intervals = nullptr;
  /// For a file that counts in rounds.
  std::int64_t round_microseconds = 1'000'000;
};

/// Empty for a name that is no decimal number, such as a hexadecimal key.
std::optional<std::int64_t> decimal_id(const std::string& name);

/// Throws InputError.
AvailabilityTrace load_availability_trace(const std::filesystem::path& file,
                                          const TraceOptions& options);

}  // namespace sleepysim::schedules
