// The times of an availability trace, whose unit any part of the file may give.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "adversaries/schedules/trace_file.hpp"
#include "adversaries/schedules/trace_layout.hpp"

namespace sleepysim::schedules {

/// A bare number, until the unit is known, or else microseconds.
struct TraceTime {
  double amount = 0;
  bool is_bare = false;
};

/// A number, perhaps with a unit, or a date. Throws InputError at `place`.
TraceTime read_trace_time(const std::string& cell, const Place& place);

/// Microseconds in a bare 1, in the column of starts and in that of ends or durations.
struct TraceUnits {
  double start = 1e6;
  double end = 1e6;
  bool are_assumed = false;
};

/// The option comes first, then a column's heading, then the other column's, then the file's titles
/// and comments. Without any it is seconds. Throws InputError if the notes disagree.
TraceUnits find_trace_units(const TraceLayout& layout, const std::vector<TableRow>& notes,
                            const TraceOptions& options, const std::string& file,
                            std::vector<std::string>& warnings);

}  // namespace sleepysim::schedules
