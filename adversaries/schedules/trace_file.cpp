#include "adversaries/schedules/trace_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "support/csv.hpp"
#include "support/input_error.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace sleepysim::schedules {
namespace {

constexpr std::uint64_t max_trace_bytes = 256'000'000;
constexpr std::size_t max_trace_names = 1'000'000;
constexpr double max_trace_seconds = 1e11;
/// How far down a header is looked for, as a title may stand above it.
constexpr int max_header_line = 20;
constexpr const char* both_forms =
    "Write `party,start,end` or `id count start end start end ...` on each line, in seconds";

using Cells = std::vector<std::string>;

/// A space stands for any run of blanks.
char separator_of(std::string_view line) {
  for (const char separator : {'\t', ';', '|'}) {
    if (line.find(separator) != std::string_view::npos) return separator;
  }
  return line.find(',') != std::string_view::npos ? ',' : ' ';
}

/// Trimmed, and without the empty ones at the end. None for a comment.
Cells cells_of(std::string_view line, char separator) {
  line = trim(line);
  if (line.starts_with('#')) return {};
  Cells cells;
  for (const std::string& cell : split_csv_row(line, separator)) {
    const std::string_view text = trim(cell);
    if (!text.empty() || separator != ' ') cells.emplace_back(text);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

/// For the availability form, whose files mix tabs and spaces.
Cells words_of(std::string_view line) {
  std::string spaced(line);
  std::replace(spaced.begin(), spaced.end(), '\t', ' ');
  return cells_of(spaced, ' ');
}

std::optional<std::size_t> column_named(const Cells& header,
                                        std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    for (std::size_t column = 0; column < header.size(); ++column) {
      const std::string title = lower_case(header[column]);
      if (title.substr(0, title.find_first_of(" _-(")) == name) return column;
    }
  }
  return std::nullopt;
}

struct Layout {
  /// The header's line, or 0.
  int header_line = 0;
  char separator = ',';
  /// `id count start end ...`, to which the columns below do not apply.
  bool counted = false;
  std::size_t party = 0;
  std::size_t start = 1;
  std::size_t end = 2;
  std::size_t width = 3;
};

std::optional<Layout> layout_from_header(std::string_view line, int number) {
  const char separator = separator_of(line);
  const Cells cells = cells_of(line, separator);
  const auto party = column_named(cells, {"party", "id", "node", "peer", "host"});
  const auto start = column_named(cells, {"start", "begin", "from"});
  const auto end = column_named(cells, {"end", "stop", "to"});
  if (!party || !start || !end) return std::nullopt;
  const bool counted = column_named(cells, {"count"}) == 1 && *start == 2;
  return Layout{number, separator, counted, *party, *start, *end, cells.size()};
}

/// With no header the first row tells: only the availability form has an even number of cells.
Layout layout_of(const std::vector<std::string_view>& lines) {
  for (int number = 1; number <= max_header_line && number <= std::ssize(lines); ++number) {
    if (const auto layout = layout_from_header(lines[number - 1], number)) return *layout;
  }
  for (const std::string_view line : lines) {
    const char separator = separator_of(trim(line));
    const bool blank_separated = separator == '\t' || separator == ' ';
    const std::size_t width = (blank_separated ? words_of(line) : cells_of(line, separator)).size();
    if (width == 0) continue;
    return {.separator = blank_separated ? ' ' : separator,
            .counted = width > 3 || (blank_separated && width != 3)};
  }
  return {};
}

class TraceReader {
 public:
  explicit TraceReader(const std::filesystem::path& file) : place_{file.string()} {}

  OnlineTrace read(std::string_view text) {
    const std::vector<std::string_view> lines = split(text, '\n');
    layout_ = layout_of(lines);
    for (place_.line = 1; place_.line <= std::ssize(lines); ++place_.line) {
      const std::string_view line = lines[place_.line - 1];
      const Cells cells =
          layout_.separator == ' ' ? words_of(line) : cells_of(line, layout_.separator);
      if (place_.line <= layout_.header_line) {
        refuse_data_above_header(cells);
      } else if (!cells.empty()) {
        layout_.counted ? read_counted(cells) : read_row(cells);
      }
    }
    place_.line = 0;
    if (trace_.intervals.empty()) fail("the trace holds no interval", both_forms);
    return std::move(trace_);
  }

 private:
  void refuse_data_above_header(const Cells& cells) const {
    if (cells.size() < layout_.width || !parse_real(cells[layout_.end])) return;
    fail(fmt::format("this row stands above the header on line {}", layout_.header_line),
         "Put one header at the top");
  }

  void read_row(const Cells& cells) {
    if (cells.size() <= std::max({layout_.party, layout_.start, layout_.end}) ||
        cells.size() > layout_.width) {
      fail(
          fmt::format("this row has {}, not {}", format_count(cells.size(), "cell"), layout_.width),
          both_forms);
    }
    add(name_index(cells[layout_.party]), cells[layout_.start], cells[layout_.end]);
  }

  void read_counted(const Cells& cells) {
    const auto count = cells.size() > 1 ? parse_integer(cells[1]) : std::nullopt;
    if (!count || *count < 0) fail("expected an id and then a count of intervals", both_forms);
    const std::size_t times = cells.size() - 2;
    if (times % 2 != 0 || std::cmp_not_equal(times / 2, *count)) {
      fail(fmt::format("the count is {}, but the line goes on with {}", *count,
                       format_count(times, "time")),
           "Give a start and an end for each interval counted");
    }
    const int name = name_index(cells[0]);
    for (std::size_t at = 2; at < cells.size(); at += 2) add(name, cells[at], cells[at + 1]);
  }

  void add(int name, const std::string& start, const std::string& end) {
    const OnlineInterval interval{name, microseconds(start), microseconds(end)};
    if (interval.end < interval.start) {
      fail(fmt::format("the interval from {} to {} ends before it starts", start, end),
           "Write the start first");
    }
    trace_.intervals.push_back(interval);
  }

  int name_index(std::string name) {
    if (const auto number = parse_integer(name)) {
      if (*number < 0) fail("the party " + name + " is negative", "Number parties from 0");
      name = std::to_string(*number);
    }
    if (name.empty()) fail("this row names no party", both_forms);
    const auto [entry, is_new] = indices_.try_emplace(name, static_cast<int>(indices_.size()));
    if (is_new) trace_.names.push_back(std::move(name));
    if (trace_.names.size() > max_trace_names) {
      fail("the trace names more than " + format_thousands(max_trace_names) + " parties",
           "Cut it down to the parties that you simulate");
    }
    return entry->second;
  }

  std::int64_t microseconds(const std::string& cell) const {
    std::optional<double> seconds = parse_real(cell);
    if (!seconds) seconds = with_decimal_comma(cell);
    if (!seconds) {
      fail(in_quotes(cell) + " is not a time", "Write seconds as a plain number, such as 1800.5");
    }
    if (*seconds < 0 || *seconds > max_trace_seconds) {
      fail("the time " + cell + " is out of range", "Write seconds, from 0 to 100,000,000,000");
    }
    return std::llround(*seconds * 1e6);
  }

  std::optional<double> with_decimal_comma(std::string cell) const {
    const std::size_t comma = cell.find(',');
    if (comma == std::string::npos) return std::nullopt;
    if (comma <= 3 && cell.size() - comma == 4 && !cell.starts_with('0')) {
      fail("the comma in " + in_quotes(cell) + " could mark thousands or decimals",
           "Write seconds as a plain number, such as 1800.5");
    }
    cell[comma] = '.';
    return parse_real(cell);
  }

  [[noreturn]] void fail(const std::string& cause, const std::string& remedy) const {
    throw InputError(place_, cause, remedy);
  }

  Place place_;
  Layout layout_;
  OnlineTrace trace_;
  std::unordered_map<std::string, int> indices_;
};

}  // namespace

OnlineTrace load_online_trace(const std::filesystem::path& file) {
  return TraceReader(file).read(read_text_file(file, max_trace_bytes));
}

}  // namespace sleepysim::schedules
