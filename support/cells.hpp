// The numbers and dates in a table's cells, as people and spreadsheets write them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace sleepysim {

/// What a number's spelling says of the file's decimal mark.
enum class DecimalMark : std::uint8_t {
  none,
  /// 12.5, or 1,250.5
  point,
  /// 12,5, or 1.250,5
  comma,
  /// 1,250, which is read as 1.25 but is a thousand times that where commas group digits.
  comma_or_thousands,
  /// 1.250, likewise.
  point_or_thousands,
};

struct CellNumber {
  double value = 0;
  DecimalMark mark = DecimalMark::none;
  /// In the unit of time that follows the number. 0 if there is none.
  double nanoseconds_per_unit = 0;
};

/// "12.5", "1 250,5" or "12.5 ms". Empty for anything else.
std::optional<CellNumber> parse_cell_number(std::string_view cell);
/// Empty, or a word such as "n/a".
bool is_blank_cell(std::string_view cell);
/// "Total", "Row average" and the like.
bool is_summary_name(std::string_view cell);
/// Microseconds since 1970 for "2024-03-01 12:30:00", with or without a time and a zone, and since
/// midnight for "12:30:00". Without a zone it is UTC.
std::optional<std::int64_t> parse_date_time(std::string_view cell);

}  // namespace sleepysim
