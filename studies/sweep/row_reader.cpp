#include "studies/sweep/row_reader.hpp"

#include <algorithm>
#include <limits>

#include "studies/sweep/row.hpp"
#include "support/cells.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"

namespace sleepysim::sweep {

namespace {

// A spreadsheet may turn 374000 into 374.000, a seed into 1.12E+14, and 0.4 into 0,4.
bool is_as_written(const std::string& column, const std::string& cell, char separator) {
  const bool is_count =
      column == "seed" || column == "repeat" || std::ranges::count(common_figures, column) > 0;
  if (column.ends_with("_seconds") || is_further_figure(column))
    return cell.empty() || parse_real(cell).has_value();
  if (is_count) return cell.find_first_not_of("0123456789") == std::string::npos;
  const bool has_decimal_comma =
      separator != ',' && cell.find(',') != std::string::npos && parse_cell_number(cell);
  return !has_decimal_comma && printable(cell) == cell;
}

// A spreadsheet writes TRUE. A protocol's name and a note keep their letter case.
void restore_keywords(const std::vector<std::string>& columns, std::vector<std::string>& cells) {
  bool is_result = false;
  for (std::size_t at = 0; at < columns.size(); ++at) {
    is_result = (is_result || columns[at] == "status") && columns[at] != "note";
    if (is_result || cells[at] == "TRUE" || cells[at] == "FALSE") cells[at] = lower_case(cells[at]);
  }
}

TextFile open_rows(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored)) {
    TextFile file(path, std::numeric_limits<std::uint64_t>::max());
    file.allow_cut_letter();
    return file;
  }
  throw InputError({printable(path.string())},
                   std::filesystem::exists(path, ignored) ? "this is not a file that can be read"
                                                          : "there is no such file",
                   "Name a CSV file that sweep wrote");
}

}  // namespace

RowReader::RowReader(const std::filesystem::path& path) : table_(open_rows(path)) {
  constexpr int most_title_rows = 20;
  for (int rows = 0; rows <= most_title_rows && table_.next(line_); ++rows) {
    columns_.clear();
    for (const std::string& cell : line_.cells) columns_.push_back(lower_case(cell));
    const auto last = std::ranges::find(columns_, "grid");
    if (columns_.front() != "run" || last == columns_.end()) continue;
    columns_.erase(last + 1, columns_.end());
    has_additions_ = rows > 0 || line_.used_width() > columns_.size();
    width_ = line_.used_width();
    whole_bytes_ = line_.is_whole ? line_.end : 0;
    return;
  }
  throw InputError(table_.file().place(1), "this is not a CSV file as sweep writes it",
                   "Name another file; a sweep's has its columns in order, from 'run' to 'grid'");
}

std::size_t RowReader::column(std::string_view name) const {
  const auto found = std::ranges::find(columns_, name);
  if (found == columns_.end()) {
    throw InputError(table_.file().place(1), "the column " + in_quotes(name) + " is missing",
                     "Use the file as sweep wrote it");
  }
  return found - columns_.begin();
}

std::int64_t RowReader::whole_bytes() const {
  if (table_.file().is_utf8() && !has_additions_) return whole_bytes_;
  throw InputError(table_.file().place(),
                   has_additions_
                       ? "it has been given titles, comments or columns, which a sweep would lose"
                       : "it was saved again in another encoding",
                   "Write it back with 'merge FILE --partial --out NEW.csv', and resume that");
}

std::optional<Row> RowReader::parse_line() {
  // Guessing the code page could garble the labels by which runs are grouped.
  if (const int line = table_.file().first_legacy_line(); line > 0) {
    throw InputError(table_.file().place(line),
                     "another program has saved this line in a code page",
                     "Save the file as UTF-8, as sweep wrote it");
  }
  const std::size_t used = line_.used_width();
  line_.cells.resize(used <= width_ ? std::min(used, columns_.size()) : used);
  Row row{.cells = line_.cells, .offset = line_.offset};
  const auto stamp = parse_stamp(row.cells.back());
  if (stamp && stamp->version > format_version::sweep)
    format_version::check(Node::scalar(std::to_string(stamp->version), place()),
                          format_version::sweep);
  row.run = parse_integer(row.cells.front()).value_or(-1);
  if (row.cells.size() != columns_.size() || !stamp || row.run < 0 || row.run >= stamp->runs)
    return std::nullopt;
  restore_keywords(columns_, row.cells);
  for (std::size_t at = 0; at < columns_.size(); ++at) {
    if (is_as_written(columns_[at], row.cells[at], separator())) continue;
    throw InputError(place(),
                     "another program has changed " + in_quotes(columns_[at]) + " to " +
                         in_quotes(row.cells[at]),
                     "Use the file as sweep wrote it, or delete the line to run it again");
  }
  if (stamp_.empty()) {
    stamp_ = row.cells.back();
    grid_runs_ = stamp->runs;
  }
  if (row.cells.back() != stamp_) {
    throw InputError(place(), "this row is from a different grid than the rows above",
                     "Keep each sweep in a file of its own");
  }
  return row;
}

std::optional<Row> RowReader::next() {
  while (table_.next(line_)) {
    if (line_.is_whole) whole_bytes_ = line_.end;
    has_additions_ = has_additions_ || line_.is_comment;
    // Shards that were joined with cat repeat the header.
    if (line_.is_comment || equal_ignoring_case(line_.cells.front(), "run")) continue;
    std::optional<Row> row = parse_line();
    if (row || !line_.is_whole) return row;
    throw InputError(place(), "this row is damaged",
                     "Delete the line, and sweep will run it again");
  }
  return std::nullopt;
}

Row RowReader::row_at(std::int64_t offset) {
  table_.seek(offset);
  std::optional<Row> row = table_.next(line_) ? parse_line() : std::nullopt;
  if (!row) {
    throw InputError(table_.file().place(), "the file changed while it was being read",
                     "Try again");
  }
  return std::move(*row);
}

}  // namespace sleepysim::sweep
