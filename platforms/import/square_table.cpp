// A row for each sender and a column for each recipient, with names on either, both or neither.
#include <algorithm>
#include <array>
#include <set>
#include <span>

#include <fmt/format.h>

#include "platforms/import/measurements.hpp"
#include "platforms/import/table.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

/// As data frames write it: a corner, and then 0, 1, 2 or 1, 2, 3.
bool has_numbered_header(const Table& table) {
  const Row& header = table.front();
  if (table.size() < 3 || header.used_width() < 3 || is_time_cell(header.cells[0])) return false;
  if (is_name_cell(header.cells[0])) return !header.is_heading() && is_time_cell(table[1].cells[0]);
  const std::size_t first = header.cells[1] == "0" ? 0 : 1;
  for (std::size_t column = 1; column < header.used_width(); ++column) {
    if (header.cells[column] != std::to_string(first + column - 1)) return false;
  }
  return table[1].cells[0] == header.cells[1];
}

struct SquareLayout {
  std::span<const Row> rows;
  /// 1 if each row starts with its name.
  std::size_t first_time = 0;
  std::vector<std::string> column_names{};
  bool has_header = false;
};

void name_columns_from_header(const Row& header, SquareLayout& layout) {
  const auto names_a_row = [&](const Row& row) {
    return site_key(row.cells[0]) == site_key(header.cells[0]);
  };
  const bool has_corner = layout.first_time == 1 && std::ranges::none_of(layout.rows, names_a_row);
  layout.column_names.assign(
      header.cells.begin() + (has_corner ? 1 : 0),
      header.cells.begin() + static_cast<std::ptrdiff_t>(header.used_width()));
}

SquareLayout square_layout(const Table& table) {
  const bool numbered = has_numbered_header(table);
  SquareLayout layout{table};
  layout.has_header = numbered || table.front().is_heading();
  if (layout.has_header) layout.rows = layout.rows.subspan(1);
  const auto named =
      std::ranges::count_if(layout.rows, [](const Row& row) { return is_name_cell(row.cells[0]); });
  layout.first_time = numbered || 2 * named > std::ssize(layout.rows) ? 1 : 0;
  if (layout.has_header) {
    name_columns_from_header(table.front(), layout);
    return layout;
  }
  for (const Row& row : layout.rows) {
    const std::string number = std::to_string(layout.column_names.size());
    layout.column_names.push_back(layout.first_time == 1 ? row.cells[0] : number);
  }
  return layout;
}

/// The column, not the first, that holds names from the header. 0 if there is none.
std::ptrdiff_t misplaced_name_column(const Table& table) {
  const std::vector<std::string>& header = table[0].cells;
  if (table.size() < 2 || is_name_cell(table[1].cells[0])) return 0;
  const auto names_a_column = [&](const std::string& cell) {
    return is_name_cell(cell) && std::ranges::count(header, cell) > 0;
  };
  const auto column = std::ranges::find_if(table[1].cells, names_a_column) - table[1].cells.begin();
  const auto reaches = [&](const Row& row) { return column < std::ssize(row.cells); };
  return std::ranges::all_of(table, reaches) ? column : 0;
}

bool is_summary_name(const std::string& name) {
  return std::ranges::count(
             std::array{"total", "sum", "average", "avg", "mean", "median", "min", "max"},
             lower_case(name)) > 0;
}

/// Undoes what spreadsheets add: names moved from the first column, totals and remarks.
void tidy_headed_table(Table& table, Source& source) {
  if (const std::ptrdiff_t column = misplaced_name_column(table); column > 0) {
    for (Row& row : table)
      std::rotate(row.cells.begin(), row.cells.begin() + column, row.cells.begin() + column + 1);
  }
  const auto kept_end = std::remove_if(
      table.begin() + 1, table.end(), [](const Row& row) { return is_summary_name(row.cells[0]); });
  source.warn_count(table.end() - kept_end, "row", "of totals or averages ignored");
  table.erase(kept_end, table.end());

  for (std::size_t column = table[0].used_width() - 1; column > 0; --column) {
    const std::string heading = table[0].cells[column];
    const auto is_remark = [&](const Row& row) {
      return column < row.cells.size() && !is_time_cell(row.cells[column]) &&
             site_key(row.cells[0]) != site_key(heading);
    };
    const auto has_text = [&](const Row& row) { return is_name_cell(row.cells[column]); };
    const bool remarks = std::all_of(table.begin() + 1, table.end(), is_remark) &&
                         std::any_of(table.begin() + 1, table.end(), has_text);
    if (!remarks && !is_summary_name(heading)) continue;
    for (Row& row : table) {
      if (column < row.cells.size())
        row.cells.erase(row.cells.begin() + static_cast<std::ptrdiff_t>(column));
    }
    source.warn(fmt::format("the column {} ignored, as it is no site", in_quotes(heading)));
  }
}

/// Often one site spelled in two ways.
void warn_of_unpaired(const std::set<SiteId>& senders, SiteId columns, Source& source) {
  const auto without_column = std::distance(senders.lower_bound(columns), senders.end());
  source.warn_count(without_column, "site", "with a row but no column");
  source.warn_count(columns - (std::ssize(senders) - without_column), "site",
                    "with a column but no row");
}

/// Where rows or columns have no names, only their order pairs them.
void check_square(const SquareLayout& layout, const Source& source) {
  if (layout.has_header && layout.first_time == 1) return;
  std::size_t columns = layout.column_names.size();
  if (!layout.has_header) {
    std::vector<std::size_t> widths;
    for (const Row& row : layout.rows) widths.push_back(row.cells.size() - layout.first_time);
    const bool even = std::ranges::count(widths, widths[0]) == std::ssize(widths);
    if (even && widths[0] != columns + 1) columns = widths[0];
  }
  if (columns == layout.rows.size()) return;
  source.fail(layout.rows.empty() ? 0 : layout.rows.back().line,
              fmt::format("the matrix is not square: it has {} and {}",
                          format_count(layout.rows.size(), "row"), format_count(columns, "column")),
              "Name its rows and columns, or head a list of pairs with source,destination,latency");
}

}  // namespace

Matrix read_square_table(Table table, Source& source, std::string_view heading) {
  if (table.front().is_heading()) tidy_headed_table(table, source);
  const SquareLayout layout = square_layout(table);
  check_square(layout, source);
  Measurements measurements(source, heading);
  const auto refuse_twice = [&](int line, const std::string& name, const char* what) {
    source.fail(line, fmt::format("there are two {} for {}", what, in_quotes(name)), "Keep one");
  };

  const auto columns = static_cast<SiteId>(layout.column_names.size());
  for (SiteId column = 0; column < columns; ++column) {
    const std::string& name = layout.column_names[column];
    const int line = table[layout.has_header ? 0 : column].line;
    if (measurements.site(name, line) != column) {
      refuse_twice(line, name, layout.has_header ? "columns" : "rows");
    }
  }
  std::set<SiteId> senders;
  for (const Row& row : layout.rows) {
    check_width(row, layout.first_time + columns, source);
    const SiteId from = layout.first_time == 1 ? measurements.site(row.cells[0], row.line)
                                               : static_cast<SiteId>(senders.size());
    if (!senders.insert(from).second) refuse_twice(row.line, row.cells[0], "rows");
    for (SiteId to = 0; to < columns; ++to) {
      measurements.add(from, to, row.cells[layout.first_time + to], row.line);
    }
  }
  if (!senders.empty() && *senders.begin() >= columns) {
    source.fail(table.front().line, "no row has the name of a column",
                "Name each site alike in the header and in the first column");
  }
  warn_of_unpaired(senders, columns, source);
  return measurements.complete();
}

}  // namespace sleepysim::platforms
