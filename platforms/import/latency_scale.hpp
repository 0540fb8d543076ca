// What a time in a file means: its unit, and whether it is there and back.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "platforms/import/source.hpp"
#include "support/time_unit.hpp"

namespace sleepysim::platforms {

enum class Times { round_trip, one_way };

/// How to read times of which nothing else is said.
struct TimeDefaults {
  Times times = Times::one_way;
  std::string_view unit = "ms";
  /// Set where the file's format defines them, as in "BRITE", so that they are no assumption.
  std::string_view defined_by{};
};

/// The options `times` and `unit` come first, then the heading (as in "rtt_us"), then the file's
/// notes, then the defaults. Throws InputError where the file's words disagree.
class LatencyScale {
 public:
  LatencyScale(const Source& source, Note heading, TimeDefaults defaults);

  /// `nanoseconds_per_unit` is 0 for a bare number. Throws InputError if it is over an hour.
  Time one_way(double amount, double nanoseconds_per_unit, int line);
  /// Reads "12.5" or "12.5ms". Throws InputError too if it is no time, or negative.
  Time one_way(std::string_view text, int line);

  /// Says what was assumed of the times so far, or taken from notes. `prefix` starts each warning.
  void warn(Source& source, const std::string& prefix = "") const;
  bool has_assumed_unit() const { return unit_ && unit_basis_ == Basis::assumption; }

 private:
  enum class Basis { statement, note, assumption };

  void settle_times();
  void settle_unit();

  const Source* source_;
  Note heading_;
  TimeDefaults defaults_;
  Times times_;
  Basis times_basis_ = Basis::statement;
  /// Settled at the first bare number.
  std::optional<TimeUnit> unit_;
  Basis unit_basis_ = Basis::statement;
  Note deciding_note_;
};

[[noreturn]] void refuse_negative_latency(std::string_view text, const Place& place);

}  // namespace sleepysim::platforms
