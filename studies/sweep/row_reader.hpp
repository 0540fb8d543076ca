// Reads a sweep's CSV a row at a time, however long it is.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "studies/sweep/grid.hpp"
#include "support/table_reader.hpp"

namespace sleepysim::sweep {

struct Row {
  RunId run = 0;
  std::vector<std::string> cells;
  /// Where its line starts in the file.
  std::int64_t offset = 0;
};

/// Throws InputError for what no sweep wrote, or for rows of more than one grid.
class RowReader {
 public:
  explicit RowReader(const std::filesystem::path& path);

  const std::vector<std::string>& columns() const { return columns_; }
  std::size_t column(std::string_view name) const;
  /// Empty at the end, and at a last line that was cut short.
  std::optional<Row> next();
  /// For an offset that `next` gave.
  Row row_at(std::int64_t offset);

  /// These two are known from the first row on.
  const std::string& stamp() const { return stamp_; }
  RunId grid_runs() const { return grid_runs_; }
  /// Where the last whole line that was read ends, for a sweep to write on from there. Throws
  /// InputError if another program has encoded it anew, or added to it.
  std::int64_t whole_bytes() const;
  char separator() const { return table_.separator(); }
  Place place() const { return table_.file().place(line_.line); }

 private:
  std::optional<Row> parse_line();

  TableReader table_;
  TableRow line_;
  std::vector<std::string> columns_;
  /// With any columns that were added after the last.
  std::size_t width_ = 0;
  bool has_additions_ = false;
  std::string stamp_;
  RunId grid_runs_ = 0;
  std::int64_t whole_bytes_ = 0;
};

}  // namespace sleepysim::sweep
