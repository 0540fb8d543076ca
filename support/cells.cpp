#include "support/cells.hpp"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <string>

#include "support/text.hpp"
#include "support/time_unit.hpp"
#include "support/words.hpp"

namespace sleepysim {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

// As in "1,250,000", for the mark ",".
bool is_grouped_by(std::string_view digits, std::string_view mark) {
  const std::size_t first = digits.find(mark);
  if (first == 0 || first > 3 || digits[0] == '0') return false;
  for (digits.remove_prefix(first); !digits.empty(); digits.remove_prefix(mark.size() + 3)) {
    if (!digits.starts_with(mark) || digits.size() < mark.size() + 3 ||
        digits.substr(mark.size(), 3).find_first_not_of(decimal_digits) != std::string_view::npos) {
      return false;
    }
  }
  return true;
}

std::optional<double> parse_plain(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

// Leaves the digits and a decimal point. Empty if the marks make no sense.
std::optional<DecimalMark> remove_grouping(std::string& number) {
  for (const std::string_view space : {" ", "\u00a0", "\u202f", "'", "\u2019"}) {
    const std::string_view whole = std::string_view(number).substr(0, number.find_first_of(".,"));
    if (!is_grouped_by(whole, space)) continue;
    for (auto at = number.find(space); at != std::string::npos; at = number.find(space))
      number.erase(at, space.size());
  }
  const std::size_t last = number.find_last_of(".,");
  if (last == std::string::npos) return DecimalMark::none;
  const bool is_comma = number[last] == ',';
  const std::string mark = is_comma ? "," : ".";
  const std::string other = is_comma ? "." : ",";
  if (number.find(mark) != last) {
    if (!is_grouped_by(number, mark)) return std::nullopt;
    std::erase(number, mark[0]);
    return is_comma ? DecimalMark::point : DecimalMark::comma;
  }
  const bool has_other = number.find(other) != std::string::npos;
  if (has_other && !is_grouped_by(std::string_view(number).substr(0, last), other))
    return std::nullopt;
  const bool may_group = is_grouped_by(number, mark);
  std::erase(number, other[0]);
  std::ranges::replace(number, ',', '.');
  if (may_group)
    return is_comma ? DecimalMark::comma_or_thousands : DecimalMark::point_or_thousands;
  return is_comma ? DecimalMark::comma : DecimalMark::point;
}

std::optional<CellNumber> parse_unsigned_cell(std::string_view cell) {
  if (const auto plain = parse_plain(cell)) {
    if (cell.find('.') == std::string_view::npos) return CellNumber{*plain};
    return CellNumber{
        *plain, is_grouped_by(cell, ".") ? DecimalMark::point_or_thousands : DecimalMark::point};
  }
  const std::size_t digits_end = cell.find_last_of(decimal_digits) + 1;
  const std::string_view unit_name = trim(cell.substr(digits_end));
  const auto unit = unit_name.empty() ? std::nullopt : time_unit_named(unit_name);
  // A letter after a number is more often part of a name, as in "1d", than a unit.
  if (!unit_name.empty() && (!unit || is_one_of(lower_case(unit_name), "m d"))) return std::nullopt;
  std::string number(cell.substr(0, digits_end));
  const auto mark = remove_grouping(number);
  const auto value = mark ? parse_plain(number) : std::nullopt;
  if (!mark || !value) return std::nullopt;
  return CellNumber{*value, *mark, unit ? unit->nanoseconds : 0};
}

// Takes fields off the front of a date or a time.
class DateScanner {
 public:
  explicit DateScanner(std::string_view text) : rest_(text) {}

  bool skip(std::string_view any_of) {
    const bool found = rest_.find_first_of(any_of) == 0;
    if (found) rest_.remove_prefix(1);
    return found;
  }

  int number(std::size_t most_digits, int most) {
    const std::string_view digits =
        rest_.substr(0, std::min(rest_.find_first_not_of(decimal_digits), most_digits));
    rest_.remove_prefix(digits.size());
    const auto value = static_cast<int>(parse_integer(digits).value_or(most + 1));
    is_sound_ = is_sound_ && value <= most;
    return value;
  }

  std::int64_t days() {
    const std::chrono::year year(number(4, 9999));
    skip("-/");
    const std::chrono::month month(number(2, 12));
    skip("-/");
    const std::chrono::year_month_day date(year, month, std::chrono::day(number(2, 31)));
    is_sound_ = is_sound_ && date.ok();
    return std::chrono::sys_days(date).time_since_epoch().count();
  }

  double seconds_of_day() {
    double seconds = number(4, 9999) * 3600.0;
    is_sound_ = skip(":") && is_sound_;
    seconds += number(2, 59) * 60;
    if (skip(":")) seconds += number(2, 60);
    if (!skip(".,")) return seconds;
    const std::string_view digits = rest_.substr(0, rest_.find_first_not_of(decimal_digits));
    rest_.remove_prefix(digits.size());
    return seconds + parse_plain("0." + std::string(digits)).value_or(0);
  }

  int zone_seconds() {
    skip(" ");
    if (rest_ == "Z" || rest_ == "UTC" || rest_ == "GMT") rest_ = {};
    const int sign = rest_.starts_with('-') ? -1 : 1;
    if (!skip("+-")) return 0;
    const int hours = number(2, 23);
    skip(":");
    return sign * (hours * 3600 + (rest_.empty() ? 0 : number(2, 59) * 60));
  }

  bool is_done() const { return is_sound_ && rest_.empty(); }

 private:
  std::string_view rest_;
  bool is_sound_ = true;
};

}  // namespace

std::optional<CellNumber> parse_cell_number(std::string_view cell) {
  constexpr std::string_view minus_sign = "\u2212";
  if (cell.starts_with('\xef')) {
    if (const std::string narrow = narrowed(cell); narrow != cell) return parse_cell_number(narrow);
  }
  const bool is_negative = cell.starts_with('-') || cell.starts_with(minus_sign);
  if (is_negative || cell.starts_with('+'))
    cell.remove_prefix(cell.starts_with(minus_sign) ? minus_sign.size() : 1);
  if (cell.empty() || ((cell[0] < '0' || cell[0] > '9') && cell[0] != '.')) return std::nullopt;
  std::optional<CellNumber> number = parse_unsigned_cell(cell);
  if (number && is_negative) number->value = -number->value;
  return number;
}

bool is_blank_cell(std::string_view cell) {
  if (cell.empty()) return true;
  if (cell[0] >= '0' && cell[0] <= '9') return false;
  const std::string word = lower_case(cell);
  return word == "timed out" ||
         is_one_of(
             word,
             "- -- --- \u2013 \u2014 ? * . na n/a n.a. #n/a nan null nil none \\n inf infinity "
             "\u221e timeout lost unreachable #div/0! #ref! #value! #num! #name?");
}

bool is_summary_name(std::string_view cell) {
  static const std::string summaries =
      "total totals sum average averages avg mean median min max minimum maximum std stdev stddev";
  const Words words(cell);
  return words.has_any(summaries) &&
         words.has_only(summaries + " grand overall row column col all latency rtt delay ms us s");
}

std::optional<std::int64_t> parse_date_time(std::string_view cell) {
  const bool has_date = cell.size() >= 8 && cell.find_first_not_of(decimal_digits) == 4 &&
                        (cell[4] == '-' || cell[4] == '/');
  // "12:30" alone could be hours or minutes.
  if (!has_date && std::ranges::count(cell, ':') != 2) return std::nullopt;
  DateScanner scanner(cell);
  std::int64_t microseconds = has_date ? scanner.days() * 86'400'000'000 : 0;
  if (!has_date || scanner.skip("T ")) microseconds += std::llround(scanner.seconds_of_day() * 1e6);
  microseconds -= scanner.zone_seconds() * std::int64_t{1'000'000};
  return scanner.is_done() ? std::optional(microseconds) : std::nullopt;
}

}  // namespace sleepysim
