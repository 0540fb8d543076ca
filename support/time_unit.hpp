// Units of time, as values, headings and titles name them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sleepysim {

struct TimeUnit {
  /// As in "ms", or "100 us" for a multiple.
  std::string symbol;
  double nanoseconds = 0;
};

/// "ms", "msec" or "Milliseconds", from ns to days.
std::optional<TimeUnit> time_unit_named(std::string_view name);

/// For an option: a unit's name, or a multiple such as "100us".
std::optional<TimeUnit> parse_time_unit(std::string_view text);

/// The different units that a heading or a sentence gives its numbers, as "rtt_us", "Delay (s)" and
/// "in units of 0.1 ms" do, and "US regions" and "every 5 seconds" do not.
std::vector<TimeUnit> stated_time_units(std::string_view written);

}  // namespace sleepysim
