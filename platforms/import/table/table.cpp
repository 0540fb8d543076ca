// Finds a table among the titles, comments and notes around it.
#include "platforms/import/table/table.hpp"

#include <algorithm>
#include <optional>
#include <span>

#include <fmt/format.h>

#include "platforms/import/other_formats.hpp"
#include "platforms/import/quantities.hpp"
#include "support/cells.hpp"
#include "support/text.hpp"
#include "support/time_unit.hpp"

namespace sleepysim::platforms {
namespace {

using Rows = std::vector<TableRow>;

bool has_time(const TableRow& row) {
  return std::ranges::any_of(row.cells, is_time_cell);
}

bool has_cell_named(const TableRow& row, std::string_view name) {
  return std::ranges::any_of(row.cells,
                             [&](const auto& cell) { return equal_ignoring_case(cell, name); });
}

bool names_a_row(const TableRow& header, std::span<const TableRow> rows) {
  return std::ranges::any_of(
      rows.first(std::min<std::size_t>(rows.size(), 10)), [&](const auto& row) {
        return is_name_cell(row.cells[0]) && has_cell_named(header, row.cells[0]);
      });
}

bool speaks_of_times(const TableRow& row) {
  const std::string text = row.text();
  return names_latency(Words(text)) || !stated_time_units(text).empty();
}

/// Whether a comment right above the data is their header.
bool is_commented_header(const TableRow& comment, std::span<const TableRow> rows, char separator) {
  if (is_heading_row(rows[0])) return false;
  const TableRow header = comment.uncommented();
  if (is_pair_header(header) || is_city_header(header))
    return header.used_width() == rows[0].used_width() ||
           header.cells.size() == rows[0].cells.size();
  if (header.used_width() < 2) return false;
  if (names_a_row(header, rows))
    return is_heading_row(header) && header.cells.size() + 1 >= rows[0].cells.size();
  return separator != ' ' && header.cells.size() == rows[0].cells.size() &&
         (header.cells[0].empty() || !speaks_of_times(header) || is_name_cell(rows[0].cells[1]));
}

/// The first row of a lower triangle, which is as short as a title.
bool starts_triangle(std::span<const TableRow> rows) {
  const std::size_t width = rows[0].used_width();
  return (width == 1 || is_time_cell(rows[0].cells[1])) && rows[1].used_width() == width + 1 &&
         has_time(rows[1]) && is_name_cell(rows[1].cells[0]) &&
         (rows.size() == 2 ? width == 2 : rows[2].used_width() == width + 2);
}

/// A sentence looks like a header where its blanks or its commas part the cells.
bool is_sentence(std::span<const TableRow> rows, char separator) {
  const TableRow& row = rows[0];
  if (!speaks_of_times(row) || is_pair_header(row) || names_a_row(row, rows.subspan(1)))
    return false;
  const std::size_t width = rows[1].cells.size();
  if (separator == ' ' && row.cells.size() != width) return true;
  // In "a b rtt" only the last word does.
  const bool opens_with_times =
      speaks_of_times({.cells = {row.cells.begin(), row.cells.end() - 1}});
  return opens_with_times && is_heading_row(row) && is_time_cell(rows[1].cells[0]) &&
         rows.size() == width + 1 && std::ranges::none_of(rows[1].cells, is_name_cell);
}

/// Of the first of two rows or more.
bool is_title(std::span<const TableRow> rows, std::size_t table_width, char separator) {
  const TableRow& row = rows[0];
  const TableRow& next = rows[1];
  const bool is_header_of_next =
      is_heading_row(row) && row.used_width() == table_width && next.used_width() < table_width;
  const bool is_above_header = is_heading_row(next) && !is_header_of_next &&
                               !(is_pair_header(row) && row.cells.size() == next.cells.size());
  if (is_above_header && (!has_time(row) || row.cells.size() != next.cells.size())) return true;
  // PHYLIP's matrices start with their size.
  if (row.used_width() == 1 && row.cells[0] == std::to_string(rows.size() - 1) && rows.size() > 2)
    return is_name_cell(next.cells[0]);
  if (!is_name_cell(row.cells[0]) || starts_triangle(rows)) return false;
  // A comma or a date may have split it in two.
  if (row.used_width() == 1 || (row.used_width() == 2 && table_width > 3)) return true;
  return is_sentence(rows, separator);
}

void take_titles(Rows& rows, char separator, Source& source) {
  std::size_t width = 0;
  for (const TableRow& row : rows) width = std::max(width, row.used_width());
  std::size_t first = 0;
  for (; first + 1 < rows.size() && is_title(std::span(rows).subspan(first), width, separator);
       ++first)
    source.note(rows[first].text(), rows[first].line);
  rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(first));
}

void drop_cells(TableRow& row, std::size_t count) {
  count = std::min(count, row.cells.size() - 1);
  row.cells.erase(row.cells.begin(), row.cells.begin() + static_cast<std::ptrdiff_t>(count));
}

std::size_t empty_cells_in_front(const TableRow& row) {
  return std::ranges::find_if_not(row.cells, &std::string::empty) - row.cells.begin();
}

std::size_t drop_empty_margin(Rows& rows) {
  // The upper half of a matrix with no names has an empty first column.
  if (std::ranges::none_of(rows, is_heading_row)) return 0;
  std::size_t margin = rows.front().cells.size();
  for (const TableRow& row : rows) margin = std::min(margin, empty_cells_in_front(row));
  for (TableRow& row : rows) drop_cells(row, margin);
  return margin;
}

/// Where blanks part the cells, a corner of several words makes the header too long.
void join_corner(Rows& rows) {
  std::size_t width = 0;
  for (const TableRow& row : std::span(rows).subspan(1)) {
    if (has_time(row)) width = std::max(width, row.cells.size());
  }
  TableRow& header = rows[0];
  while (header.cells.size() > std::max<std::size_t>(width, 2) &&
         names_a_row(header, std::span(rows).subspan(1)) &&
         !names_a_row({.cells = {header.cells[0], header.cells[1]}}, std::span(rows).subspan(1))) {
    header.cells[1].insert(0, header.cells[0] + ' ');
    drop_cells(header, 1);
  }
}

/// Prose under or among the rows. A lone name from the header is a row that was cut short.
bool is_prose(const TableRow& row, const TableRow& header, char separator) {
  const std::string& first = row.cells[0];
  const std::size_t width = row.used_width();
  if (separator != ' ' && width > 2) return false;
  if (separator == ' ' && (has_time(row) || is_blank_cell(row.cells.back()))) return false;
  if (!is_name_cell(first) || has_cell_named(header, first)) return false;
  const Words words(first);
  if (separator == ' ' || words.has_only("unit units note notes")) return width > 1;
  if (width == 1) return first.find_first_of(" :") != std::string::npos;
  return header.used_width() > 2 && (first.find(": ") != std::string::npos || !has_time(row)) &&
         words.list().size() > 2 && row.cells.size() == 2;
}

/// Comments become notes, but for one that is the header.
Rows read_first_rows(TableReader& reader, Source& source) {
  constexpr std::size_t most_rows = 200;
  std::optional<TableRow> comment;
  TableRow row;
  bool has_row = reader.next(row);
  for (; has_row && row.is_comment; has_row = reader.next(row)) {
    if (comment) source.note(comment->text(), comment->line);
    comment = row;
  }
  Rows rows;
  for (; has_row; has_row = rows.size() < most_rows && reader.next(row)) {
    if (row.is_comment && !has_cell_named(rows[0], row.cells[0])) {
      source.note(row.text(), row.line);
    } else {
      rows.push_back(row);
    }
  }
  if (comment && !rows.empty() && is_commented_header(*comment, rows, reader.separator())) {
    rows.insert(rows.begin(), comment->uncommented());
  } else if (comment) {
    source.note(comment->text(), comment->line);
  }
  return rows;
}

void check_is_table(const Rows& rows, char separator, const Source& source) {
  const bool is_delimited = separator != ' ' && !rows.empty();
  if (is_delimited && rows.size() == 1 && is_heading_row(rows[0]))
    source.fail(rows[0].line, "the table has a header, but no rows",
                "Check that it is the whole file");
  const bool holds_times =
      std::ranges::count_if(rows, has_time) * (is_delimited ? 10 : 2) >= std::ssize(rows);
  const bool has_header =
      std::ranges::any_of(rows, is_city_header) || (is_delimited && is_pair_header(rows[0]));
  if (rows.size() < 2 || !(holds_times || has_header))
    refuse_format(source, "this is not a platform in any known format");
}

}  // namespace

bool is_time_cell(std::string_view cell) {
  return parse_cell_number(cell).has_value();
}

bool is_name_cell(std::string_view cell) {
  return !is_blank_cell(cell) && !is_time_cell(cell);
}

bool is_heading_row(const TableRow& row) {
  return std::none_of(row.cells.begin() + 1, row.cells.end(), is_time_cell) &&
         !std::all_of(row.cells.begin() + 1, row.cells.end(), is_blank_cell);
}

std::string site_key(std::string_view name) {
  // For U+00C0 to U+00DF, and their small letters 32 places on. A dot keeps the letter as it is.
  constexpr std::string_view unaccented = "aaaaaa.ceeeeiiii.nooooo.ouuuuy..";
  const std::string lower = lower_case(trim(name));
  std::string key;
  for (std::string_view rest = lower; !rest.empty();) {
    const std::string_view letter = rest.substr(0, std::max(utf8_length(rest), 1));
    rest.remove_prefix(letter.size());
    const char plain = letter[0] == '\xc3' ? unaccented[letter.back() & 0x1f] : '.';
    const bool is_combining_accent = letter[0] == '\xcc';
    if (letter == "_" || letter == "\u00a0") {
      key += ' ';
    } else if (plain != '.') {
      key += plain;
    } else if (!is_combining_accent) {
      key += letter;
    }
  }
  // A data frame with a gap in it writes its ids as 3.0.
  if (key.ends_with(".0") && is_time_cell(key)) key.resize(key.size() - 2);
  return key;
}

Table Table::read_start(TableReader& reader, Source& source) {
  const char separator = reader.separator();
  Rows rows = read_first_rows(reader, source);
  check_is_table(rows, separator, source);
  std::size_t margin = drop_empty_margin(rows);
  take_titles(rows, separator, source);
  margin += drop_empty_margin(rows);
  const bool has_names =
      rows.size() > 2 && is_heading_row(rows[0]) &&
      (is_pair_header(rows[0]) || std::ranges::any_of(rows[2].cells, is_name_cell));
  if (has_names && take_row_of_units(rows[1], rows[0])) rows.erase(rows.begin() + 1);
  if (separator == ' ' && is_heading_row(rows[0])) join_corner(rows);

  Table table({rows[0]});
  table.reader_ = &reader;
  for (TableRow& row : std::span(rows).subspan(1)) {
    row.is_comment = false;
    if (table.keep(row, rows[0], source)) table.rows_.push_back(std::move(row));
  }
  table.margin_ = margin;
  return table;
}

bool Table::keep(TableRow& row, const TableRow& header, Source& source) {
  if (margin_ > 0) drop_cells(row, std::min(margin_, empty_cells_in_front(row)));
  const bool is_comment = row.is_comment && !has_cell_named(header, row.cells[0]);
  if (!is_comment && !is_prose(row, header, reader_->separator())) return true;
  notes_ += is_comment ? 0 : 1;
  source.note(row.text(), row.line);
  return false;
}

void Table::for_each_row(Source& source, const std::function<void(const TableRow&)>& visit) {
  for (const TableRow& row : rows_) visit(row);
  for (TableRow row; reader_ != nullptr && reader_->next(row);) {
    if (keep(row, rows_[0], source)) visit(row);
  }
  source.warn_count(notes_, "line", "of text taken as notes");
}

std::vector<TableRow> Table::all_rows(Source& source) {
  if (reader_ == nullptr) return std::move(rows_);
  Rows rows;
  std::size_t cells = 0;
  for_each_row(source, [&](const TableRow& row) {
    source.check_value_count(cells += row.cells.size(), row.line);
    rows.push_back(row);
  });
  return rows;
}

void check_width(const TableRow& row, std::size_t width, const Source& source) {
  if (row.cells.size() >= width && row.used_width() <= width) return;
  source.fail(
      row.line,
      fmt::format(
          "the matrix is ragged: this row has {}, not {}",
          format_count(row.cells.size() < width ? row.cells.size() : row.used_width(), "cell"),
          width),
      "Give every row the same number, with an empty cell where nothing was measured");
}

Matrix read_table(Table table, Source& source, const Note& heading) {
  // JSON has been given its name already.
  const auto named = [&](const char* layout) {
    return source.format().empty() ? layout : source.format();
  };
  const TableRow& first = table.first_rows().front();
  if (is_city_header(first) && !is_pair_header(first)) {
    source.set_format("list of cities", {"column", "bandwidth", "stretch"});
    return read_city_table(std::move(table), source);
  }
  if (is_pair_table(table)) {
    source.set_format(named("list of pairs"), {"times", "unit", "column", "bandwidth"});
    return read_pair_table(std::move(table), source, heading);
  }
  if (source.format().empty()) source.set_format("square matrix", {"times", "unit", "bandwidth"});
  return read_square_table(std::move(table), source, heading);
}

}  // namespace sleepysim::platforms
