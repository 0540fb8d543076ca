// From CSV, TSV and their kin to rows of cells.
#include <algorithm>

#include <fmt/format.h>

#include "platforms/import/measurements.hpp"
#include "platforms/import/table.hpp"
#include "support/csv.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

struct TextLine {
  int number;
  std::string_view text;
};

/// A quoted cell may run over a few lines. A quote that is not closed by then is a stray one.
std::size_t end_of_row(std::string_view text, std::size_t start) {
  const std::size_t line_end = std::min(text.find('\n', start), text.size());
  std::size_t end = line_end;
  for (int lines = 1; lines <= 4; ++lines) {
    if (std::ranges::count(text.substr(start, end - start), '"') % 2 == 0) return end;
    end = std::min(text.find('\n', end + 1), text.size());
  }
  return line_end;
}

/// An empty row, or Markdown's fence or rule.
bool is_decoration(std::string_view line) {
  const bool is_rule = line.find("---") != std::string_view::npos;
  return line.starts_with("```") ||
         line.find_first_not_of(is_rule ? " |:+-" : " \t,;|\"") == std::string_view::npos;
}

std::vector<TextLine> content_lines(const Source& source) {
  std::vector<TextLine> lines;
  const std::string_view text = source.text();
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = end_of_row(text, start);
    const std::string_view line = text.substr(start, end - start);
    if (!is_decoration(line))
      lines.push_back({source.line_at(static_cast<std::ptrdiff_t>(start)), line});
  }
  return lines;
}

/// The comma comes late, since it may be a decimal mark.
char separator_of(const std::vector<TextLine>& lines) {
  const std::size_t sampled = std::min<std::size_t>(lines.size(), 20);
  for (const char separator : {';', '\t', '|', ','}) {
    const auto separates_a_time = [&](const TextLine& line) {
      if (line.text.find(separator) == std::string_view::npos) return false;
      const std::vector<std::string> cells = split_csv_row(line.text.substr(0, 10'000), separator);
      return std::count_if(cells.begin(), cells.end(),
                           [](const std::string& cell) { return !trim(cell).empty(); }) > 1 &&
             std::ranges::any_of(cells,
                                 [](const std::string& cell) { return is_time_cell(trim(cell)); });
    };
    const auto middle = lines.begin() + static_cast<std::ptrdiff_t>((lines.size() - sampled) / 2);
    if (3 * std::count_if(middle, middle + static_cast<std::ptrdiff_t>(sampled),
                          separates_a_time) >=
        static_cast<std::ptrdiff_t>(sampled)) {
      return separator;
    }
  }
  return ' ';
}

Row split_line(const TextLine& line, char separator) {
  Row row{line.number, split_csv_row(line.text, separator)};
  for (std::string& cell : row.cells) {
    std::ranges::replace(cell, '\n', ' ');
    if (const std::string_view bare = trim(cell); bare.size() < cell.size())
      cell = std::string(bare);
  }
  if (separator == ' ') std::erase(row.cells, "");
  return row;
}

bool has_time(const Row& row) {
  return std::ranges::any_of(row.cells, is_time_cell);
}

/// One cell of text alone, or two where a comma or a date has split it.
bool is_title(const Row& row, std::size_t table_width) {
  if (is_time_cell(row.cells[0]) || is_blank_cell(row.cells[0])) return false;
  return row.used_width() == 1 || (row.used_width() == 2 && table_width > 3);
}

void drop_titles(Table& table) {
  std::size_t width = 0;
  for (const Row& row : table) width = std::max(width, row.used_width());
  std::size_t first = 0;
  for (; first + 1 < table.size(); ++first) {
    const Row& row = table[first];
    const Row& next = table[first + 1];
    const bool above_header =
        next.is_heading() &&
        !(row.is_heading() && row.used_width() == width && next.used_width() < width);
    const bool is_comment = row.cells[0].starts_with('#') && row.cells.size() != next.cells.size();
    if (!is_title(row, width) && !is_comment && !(above_header && !has_time(row))) break;
  }
  table.erase(table.begin(), table.begin() + static_cast<std::ptrdiff_t>(first));
}

/// A lone cell of several words is a note. A lone name is a row that was cut short.
void drop_notes(Table& table, Source& source) {
  const auto is_note = [](const Row& row) {
    return row.cells[0].starts_with("# ") ||
           (row.used_width() == 1 && std::ranges::count(row.cells[0], ' ') > 0 &&
            row.cells.size() == 1);
  };
  const auto kept_end = std::remove_if(table.begin() + 1, table.end(), is_note);
  source.warn_count(table.end() - kept_end, "line", "of notes ignored");
  table.erase(kept_end, table.end());
}

void drop_empty_margin(Table& table) {
  std::ptrdiff_t margin = std::ssize(table.front().cells);
  for (const Row& row : table) {
    margin = std::min(margin,
                      std::ranges::find_if_not(row.cells, &std::string::empty) - row.cells.begin());
  }
  // The upper half of a matrix with no names has an empty first column.
  if (std::ranges::none_of(table, &Row::is_heading)) return;
  for (Row& row : table) row.cells.erase(row.cells.begin(), row.cells.begin() + margin);
}

}  // namespace

std::size_t Row::used_width() const {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

bool Row::is_heading() const {
  return std::none_of(cells.begin() + 1, cells.end(), is_time_cell) &&
         !std::all_of(cells.begin() + 1, cells.end(), is_blank_cell);
}

Table read_delimited(Source& source) {
  const std::vector<TextLine> lines = content_lines(source);
  const char separator = separator_of(lines);
  Table table;
  std::size_t cells = 0;
  for (const TextLine& line : lines) {
    if (separator != ' ') cells += std::ranges::count(line.text, separator);
    source.check_value_count(++cells, line.number);
    Row row = split_line(line, separator);
    if (row.used_width() > 0) table.push_back(std::move(row));
  }
  const auto with_times = std::ranges::count_if(table, has_time);
  if (table.size() < 2 || with_times * (separator == ' ' ? 2 : 10) < std::ssize(table)) return {};
  drop_empty_margin(table);
  drop_titles(table);
  drop_empty_margin(table);
  drop_notes(table, source);
  return table;
}

void check_width(const Row& row, std::size_t width, const Source& source) {
  if (row.cells.size() >= width && row.used_width() <= width) return;
  source.fail(
      row.line,
      fmt::format(
          "the matrix is ragged: this row has {}, not {}",
          format_count(row.cells.size() < width ? row.cells.size() : row.used_width(), "cell"),
          width),
      "Give every row the same number, with an empty cell where nothing was measured");
}

}  // namespace sleepysim::platforms
