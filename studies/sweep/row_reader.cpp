#include "studies/sweep/row_reader.hpp"

#include <algorithm>

#include "studies/sweep/row.hpp"
#include "support/csv.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"

namespace sleepysim::sweep {

namespace {

std::vector<std::string> trimmed_cells(std::string_view line, char separator) {
  std::vector<std::string> cells = split_csv_row(line, separator);
  for (std::string& cell : cells) cell = std::string(trim(cell));
  return cells;
}

// A spreadsheet may turn 374000 into 374.000, which must not be read as 374.
bool is_as_written(const std::string& column, const std::string& cell) {
  if (cell.empty() || std::ranges::count(summarized_columns, column) == 0)
    return printable(cell) == cell;
  return column.ends_with("_seconds") ? parse_real(cell).has_value()
                                      : cell.find_first_not_of("0123456789") == std::string::npos;
}

}  // namespace

RowReader::RowReader(const std::filesystem::path& path) : name_(printable(path.string())) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored))
    file_.open(path, std::ios::in | std::ios::binary);
  if (!file_.is_open()) {
    throw InputError(place(),
                     std::filesystem::exists(path, ignored) ? "this is not a file that can be read"
                                                            : "there is no such file",
                     "Name a CSV file that sweep wrote");
  }
  if (read_line()) {
    if (text_.starts_with("\xef\xbb\xbf")) text_.erase(0, 3);
    const auto separator = text_.find_first_of(",;\t");
    if (separator != std::string_view::npos) separator_ = text_[separator];
    columns_ = trimmed_cells(lower_case(text_), separator_);
  }
  if (columns_.empty() || columns_.front() != "run" || columns_.back() != "grid") {
    throw InputError(
        place(), "this is not a CSV file as sweep writes it",
        "Name another file; a sweep's is UTF-8, with the columns from 'run' to 'grid'");
  }
  whole_bytes_ = line_is_whole_ ? position_ : 0;
}

std::size_t RowReader::column(std::string_view name) const {
  const auto found = std::ranges::find(columns_, name);
  if (found == columns_.end()) {
    throw InputError({name_, 1}, "the column " + in_quotes(name) + " is missing",
                     "Use the file as sweep wrote it");
  }
  return found - columns_.begin();
}

bool RowReader::read_line() {
  // No line is longer than the scenario that it came from, with every quote doubled.
  constexpr std::size_t most_bytes = 2 * yaml_limits::bytes;
  constexpr auto end = std::char_traits<char>::eof();
  text_.clear();
  int letter = file_.sbumpc();
  if (letter == end) return false;
  ++line_;
  for (; letter != end && letter != '\n'; letter = file_.sbumpc()) {
    text_ += static_cast<char>(letter);
    if (text_.size() > most_bytes)
      throw InputError(place(), "this line is longer than any that sweep writes",
                       "Name another file");
  }
  line_is_whole_ = letter != end;
  position_ += std::ssize(text_) + (line_is_whole_ ? 1 : 0);
  if (text_.ends_with('\r')) text_.pop_back();
  return true;
}

std::optional<Row> RowReader::parse_line() {
  Row row{.cells = trimmed_cells(text_, separator_)};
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
  for (std::int64_t offset = position_; read_line(); offset = position_) {
    if (text_.find_first_not_of(" ,;\t") == std::string_view::npos) continue;
    std::optional<Row> row = parse_line();
    if (!row && line_is_whole_) {
      throw InputError(place(), "this row is damaged",
                       "Delete the line, and sweep will run it again");
    }
    if (row) row->offset = offset;
    if (line_is_whole_) whole_bytes_ = position_;
    return row;
  }
  return std::nullopt;
}

Row RowReader::row_at(std::int64_t offset) {
  if (offset != position_) file_.pubseekpos(offset);
  position_ = offset;
  std::optional<Row> row = read_line() ? parse_line() : std::nullopt;
  if (!row) throw InputError({name_}, "the file changed while it was being read", "Try again");
  return std::move(*row);
}

}  // namespace sleepysim::sweep
