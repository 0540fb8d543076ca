// A row for each sender and a column for each recipient, with names on either, both or neither.
#include <algorithm>
#include <set>
#include <span>

#include <fmt/format.h>

#include "platforms/import/quantities.hpp"
#include "platforms/import/table/measurements.hpp"
#include "platforms/import/table/table.hpp"
#include "support/text.hpp"
#include "support/time_unit.hpp"

namespace sleepysim::platforms {
namespace {

using Rows = std::vector<TableRow>;

/// As data frames write it: a corner, and then 0, 1, 2 or 1, 2, 3.
bool has_numbered_header(const Rows& table) {
  const TableRow& header = table.front();
  if (table.size() < 3 || header.used_width() < 3 || is_time_cell(header.cells[0])) return false;
  if (is_name_cell(header.cells[0]))
    return !is_heading_row(header) && is_time_cell(table[1].cells[0]);
  const std::size_t first = header.cells[1] == "0" ? 0 : 1;
  for (std::size_t column = 1; column < header.used_width(); ++column) {
    if (header.cells[column] != std::to_string(first + column - 1)) return false;
  }
  return table[1].cells[0] == header.cells[1];
}

struct SquareLayout {
  std::span<TableRow> rows;
  /// 1 if each row starts with its name.
  std::size_t first_time = 0;
  std::vector<std::string> column_names{};
  bool has_header = false;
  std::string corner{};
};

void name_columns_from_header(const TableRow& header, SquareLayout& layout) {
  const auto names_a_row = [&](const TableRow& row) {
    return site_key(row.cells[0]) == site_key(header.cells[0]);
  };
  const bool starts_with_site = std::ranges::any_of(layout.rows, names_a_row);
  const bool has_corner = layout.first_time == 1 && !starts_with_site;
  if (has_corner) layout.corner = header.cells[0];
  layout.column_names.assign(
      header.cells.begin() + (has_corner ? 1 : 0),
      header.cells.begin() + static_cast<std::ptrdiff_t>(header.used_width()));
}

SquareLayout square_layout(Rows& table) {
  const bool numbered = has_numbered_header(table);
  SquareLayout layout{table};
  layout.has_header = numbered || is_heading_row(table.front());
  if (layout.has_header) layout.rows = layout.rows.subspan(1);
  // "NA" is North America where the header has it too.
  const auto named = std::ranges::count_if(layout.rows, [&](const TableRow& row) {
    const std::string& first = row.cells[0];
    return is_name_cell(first) || (layout.has_header && !first.empty() && is_blank_cell(first) &&
                                   std::ranges::count(table[0].cells, first) > 0);
  });
  layout.first_time = numbered || 2 * named > std::ssize(layout.rows) ? 1 : 0;
  if (layout.has_header) {
    name_columns_from_header(table.front(), layout);
    return layout;
  }
  for (const TableRow& row : layout.rows) {
    const std::string number = std::to_string(layout.column_names.size());
    layout.column_names.push_back(layout.first_time == 1 ? row.cells[0] : number);
  }
  return layout;
}

/// The column, not the first, that holds names from the header. 0 if there is none.
std::ptrdiff_t misplaced_name_column(const Rows& table) {
  const std::vector<std::string>& header = table[0].cells;
  if (table.size() < 2 || is_name_cell(table[1].cells[0])) return 0;
  const auto names_a_column = [&](const std::string& cell) {
    return is_name_cell(cell) && std::ranges::count(header, cell) > 0;
  };
  const auto column = std::ranges::find_if(table[1].cells, names_a_column) - table[1].cells.begin();
  const auto reaches = [&](const TableRow& row) { return column < std::ssize(row.cells); };
  return std::ranges::all_of(table, reaches) ? column : 0;
}

void drop_summary_rows(Rows& table, Source& source) {
  const auto kept_end = std::remove_if(table.begin() + 1, table.end(), [](const TableRow& row) {
    return is_summary_name(row.cells[0]);
  });
  source.warn_count(table.end() - kept_end, "row", "of totals or averages ignored");
  table.erase(kept_end, table.end());
}

/// As in "London (ms)".
void take_units_from_names(Rows& table, Source& source) {
  const auto take_unit = [&](std::string& name, int line) {
    const std::size_t bracket = name.find_last_of("([");
    if (bracket == 0 || bracket == std::string::npos || (name.back() != ')' && name.back() != ']'))
      return;
    const std::string remark = name.substr(bracket);
    const std::vector<TimeUnit> units = stated_time_units(remark);
    const bool is_unit =
        remark == lower_case(remark) && !units.empty() && units[0].nanoseconds <= 1e9;
    if (!is_unit && !names_latency(Words(remark))) return;
    source.note(remark, line);
    name = std::string(trim(name.substr(0, bracket)));
  };
  TableRow& header = table[0];
  for (std::string& name : std::span(header.cells).subspan(1)) take_unit(name, header.line);
  for (TableRow& row : std::span(table).subspan(1)) take_unit(row.cells[0], row.line);
}

/// Its columns are statistics and its rows have no names, so no column is a site.
void refuse_list_of_measurements(const Rows& table, const Source& source) {
  const TableRow& header = table[0];
  const auto measures = std::ranges::count_if(header.cells, [](const std::string& heading) {
    return names_time_statistic(heading) || bears_on_timing(heading);
  });
  if (measures == 0) return;
  std::set<std::string> columns;
  for (const std::string& heading : header.cells) columns.insert(site_key(heading));
  const auto names_a_column = [&](const TableRow& row) {
    return std::ranges::any_of(row.cells, [&](const std::string& cell) {
      return is_name_cell(cell) && columns.contains(site_key(cell));
    });
  };
  const bool is_square = table.size() - 1 + measures == header.used_width();
  if (is_square || std::any_of(table.begin() + 1, table.end(), names_a_column)) return;
  source.fail(header.line, "this table has measurements, but no columns that name their two ends",
              "Head two of its columns source and destination");
}

/// Undoes what spreadsheets add: names moved from the first column, totals and remarks.
void tidy_headed_table(Rows& table, Source& source) {
  if (const std::ptrdiff_t column = misplaced_name_column(table); column > 0) {
    for (TableRow& row : table)
      std::rotate(row.cells.begin(), row.cells.begin() + column, row.cells.begin() + column + 1);
  }
  drop_summary_rows(table, source);

  for (std::size_t column = table[0].used_width() - 1; column > 0; --column) {
    const std::string heading = table[0].cells[column];
    const auto is_remark = [&](const TableRow& row) {
      return column < row.cells.size() && !is_time_cell(row.cells[column]) &&
             site_key(row.cells[0]) != site_key(heading);
    };
    const auto has_text = [&](const TableRow& row) { return is_name_cell(row.cells[column]); };
    const bool remarks = std::all_of(table.begin() + 1, table.end(), is_remark) &&
                         std::any_of(table.begin() + 1, table.end(), has_text);
    if (!remarks && !is_summary_name(heading)) continue;
    for (TableRow& row : table) {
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

/// As in "To \\ From".
bool puts_recipients_first(const std::string& corner) {
  const Words words(corner);
  const std::vector<std::string>& list = words.list();
  return list.size() == 2 && is_one_of(list[0], recipient_words) &&
         is_one_of(list[1], sender_words);
}

/// For each row, the column of its own site, which is one past the last if the header has none.
std::vector<std::size_t> diagonal_columns(const SquareLayout& layout) {
  std::vector<std::string> keys(layout.column_names.size());
  std::ranges::transform(layout.column_names, keys.begin(), site_key);
  std::vector<std::size_t> columns;
  for (const TableRow& row : layout.rows) {
    const bool is_named = layout.has_header && layout.first_time == 1;
    columns.push_back(is_named ? std::ranges::find(keys, site_key(row.cells[0])) - keys.begin()
                               : columns.size());
  }
  return columns;
}

struct Triangle {
  bool is_lower = true;
  bool has_diagonal = true;
};

bool has_shape(const SquareLayout& layout, const std::vector<std::size_t>& diagonal,
               Triangle shape) {
  const std::size_t columns = layout.column_names.size();
  for (std::size_t index = 0; index < diagonal.size(); ++index) {
    const TableRow& row = layout.rows[index];
    if (!shape.is_lower && diagonal[index] == columns) return false;
    const std::size_t beside = shape.is_lower ? diagonal[index] : columns - 1 - diagonal[index];
    const std::size_t length = layout.first_time + beside + (shape.has_diagonal ? 1 : 0);
    if (row.used_width() > length || row.cells.size() < length) return false;
  }
  return true;
}

/// Pads the rows of a matrix that gives only its lower or its upper half.
void fill_out_triangle(const SquareLayout& layout, const Source& source) {
  const std::size_t width = layout.first_time + layout.column_names.size();
  if (std::ranges::all_of(layout.rows,
                          [&](const TableRow& row) { return row.cells.size() >= width; }))
    return;
  const std::vector<std::size_t> diagonal = diagonal_columns(layout);
  const std::vector<Triangle> shapes = {{true, true}, {true, false}, {false, true}, {false, false}};
  const auto shape = std::ranges::find_if(
      shapes, [&](Triangle each) { return has_shape(layout, diagonal, each); });
  if (shape == shapes.end()) return;
  for (std::size_t index = 0; index < diagonal.size(); ++index) {
    std::vector<std::string>& cells = layout.rows[index].cells;
    const std::size_t left_out = diagonal[index] + (shape->has_diagonal ? 0 : 1);
    if (!shape->is_lower)
      cells.insert(cells.begin() + static_cast<std::ptrdiff_t>(layout.first_time), left_out, "");
    cells.resize(width);
    if (layout.has_header ||
        parse_cell_number(cells[layout.first_time + index]).value_or(CellNumber{}).value <= 0)
      continue;
    source.fail(layout.rows[index].line,
                "it is not clear whether this triangle takes in its diagonal",
                "Add a header that names the sites, or zeros on the diagonal");
  }
}

/// Where rows or columns have no names, only their order pairs them.
void check_square(const SquareLayout& layout, const Source& source) {
  if (layout.has_header && layout.first_time == 1) return;
  std::size_t columns = layout.column_names.size();
  if (!layout.has_header) {
    std::vector<std::size_t> widths;
    for (const TableRow& row : layout.rows) widths.push_back(row.cells.size() - layout.first_time);
    const bool even = std::ranges::count(widths, widths[0]) == std::ssize(widths);
    if (even && widths[0] != columns + 1) columns = widths[0];
  }
  if (columns == layout.rows.size()) return;
  source.fail(layout.rows.empty() ? 0 : layout.rows.back().line,
              fmt::format("the matrix is not square: it has {} and {}",
                          format_count(layout.rows.size(), "row"), format_count(columns, "column")),
              "Name its rows and columns, or head a list of pairs with source,destination,latency");
}

void keep_only_the_matrix(Rows& table, Source& source) {
  if (!is_heading_row(table.front())) {
    drop_summary_rows(table, source);
    return;
  }
  refuse_list_of_measurements(table, source);
  take_units_from_names(table, source);
  tidy_headed_table(table, source);
}

}  // namespace

Matrix read_square_table(Table file, Source& source, const Note& heading) {
  Rows table = file.all_rows(source);
  keep_only_the_matrix(table, source);
  SquareLayout layout = square_layout(table);
  fill_out_triangle(layout, source);
  check_square(layout, source);
  const Note corner{std::string(trim(heading.text + ' ' + layout.corner)), table.front().line};
  refuse_other_quantity(corner.text, corner.line, source);
  const bool rows_are_recipients = puts_recipients_first(layout.corner);
  if (rows_are_recipients)
    source.warn("rows read as recipients, following " + in_quotes(layout.corner));
  Measurements measurements(source, corner, file.separator());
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
  for (const TableRow& row : layout.rows) {
    check_width(row, layout.first_time + columns, source);
    const SiteId from = layout.first_time == 1 ? measurements.site(row.cells[0], row.line)
                                               : static_cast<SiteId>(senders.size());
    if (!senders.insert(from).second) refuse_twice(row.line, row.cells[0], "rows");
    for (SiteId to = 0; to < columns; ++to) {
      const std::string& cell = row.cells[layout.first_time + to];
      measurements.add(rows_are_recipients ? to : from, rows_are_recipients ? from : to, cell,
                       row.line);
    }
  }
  if (!senders.empty() && *senders.begin() >= columns) {
    source.fail(table.front().line, "no row has the name of a column",
                "Name each site alike in the header and in the first column; a list of cities "
                "needs the columns latitude and longitude");
  }
  warn_of_unpaired(senders, columns, source);
  return measurements.complete();
}

}  // namespace sleepysim::platforms
