#include "studies/sweep/row_reader.hpp"

#include <algorithm>
#include <limits>

#include "studies/sweep/row.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"

namespace sleepysim::sweep {

namespace {

// A spreadsheet may turn 374000 into 374.000, which must not be read as 374.
bool is_as_written(const std::string& column, const std::string& cell) {
  if (cell.empty() || std::ranges::count(summarized_columns, column) == 0)
    return printable(cell) == cell;
  return column.ends_with("_seconds") ? parse_real(cell).has_value()
                                      : cell.find_first_not_of("0123456789") == std::string::npos;
}

TextFile open_rows(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored))
    return {path, std::numeric_limits<std::uint64_t>::max()};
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
    for (std::size_t at = 0; at < line_.used_width(); ++at)
      columns_.push_back(lower_case(line_.cells[at]));
    if (columns_.front() != "run" || columns_.back() != "grid") continue;
    whole_bytes_ = line_.is_whole ? line_.end : 0;
    return;
  }
  throw InputError(table_.file().place(1), "this is not a CSV file as sweep writes it",
                   "Name another file; a sweep's has the columns from 'run' to 'grid'");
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
  if (table_.file().is_utf8()) return whole_bytes_;
  throw InputError(table_.file().place(), "it was saved again in another encoding",
                   "Write it back with 'merge FILE --partial --out NEW.csv', and resume that");
}

std::optional<Row> RowReader::parse_line() {
  line_.cells.resize(line_.used_width());
  Row row{.cells = line_.cells, .offset = line_.offset};
  const auto stamp = parse_stamp(row.cells.back());
  if (stamp && stamp->version > format_version::sweep)
    format_version::check(Node::scalar(std::to_string(stamp->version), place()),
                          format_version::sweep);
  row.run = parse_integer(row.cells.front()).value_or(-1);
  if (row.cells.size() != columns_.size() || !stamp || row.run < 0 || row.run >= stamp->runs)
    return std::nullopt;
  for (std::size_t at = 0; at < columns_.size(); ++at) {
    if (is_as_written(columns_[at], row.cells[at])) continue;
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
