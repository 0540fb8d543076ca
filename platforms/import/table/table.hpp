// Platforms laid out as rows of cells, in a text table or in JSON.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "platforms/import/source.hpp"
#include "support/table_reader.hpp"

namespace sleepysim::platforms {

/// A number, with either decimal mark, and perhaps a unit of time.
bool is_time_cell(std::string_view cell);
/// Neither a time nor blank.
bool is_name_cell(std::string_view cell);
/// From the second cell on: some text, and no time.
bool is_heading_row(const TableRow& row);
/// Equal for spellings of a name that differ in letter case, Latin accents or the kind of space.
std::string site_key(std::string_view name);

/// The rows from the header on, without titles and notes. A long file stays on disk but for its
/// first rows.
class Table {
 public:
  explicit Table(std::vector<TableRow> rows) : rows_(std::move(rows)) {}
  /// Titles and comments become notes of `source`. `reader` must outlive the table.
  static Table read_start(TableReader& reader, Source& source);

  /// Enough to tell the layout by. There is at least one.
  const std::vector<TableRow>& first_rows() const { return rows_; }
  /// Either of these, once.
  void for_each_row(Source& source, const std::function<void(const TableRow&)>& visit);
  std::vector<TableRow> all_rows(Source& source);

  /// A comma for JSON, whose numbers are as free of doubt.
  char separator() const { return reader_ != nullptr ? reader_->separator() : ','; }

 private:
  bool keep(TableRow& row, const TableRow& header, Source& source);

  std::vector<TableRow> rows_;
  TableReader* reader_ = nullptr;
  /// The empty columns on the left.
  std::size_t margin_ = 0;
  std::size_t notes_ = 0;
};

/// Throws InputError unless the row has `width` cells, and perhaps empty ones after them.
void check_width(const TableRow& row, std::size_t width, const Source& source);

/// Tells the layout, sets the format, and reads it. `heading` is what the file calls the times.
Matrix read_table(Table table, Source& source, const Note& heading = {});

/// Whether it names a column of senders and one of recipients.
bool is_pair_header(const TableRow& row);
bool is_pair_table(const Table& table);
Matrix read_pair_table(Table table, Source& source, const Note& heading);

/// Whether it names a column of latitudes and one of longitudes.
bool is_city_header(const TableRow& row);
Matrix read_city_table(Table table, Source& source);

Matrix read_square_table(Table file, Source& source, const Note& heading);

Matrix read_json_matrix(const Node& document, Source& source);

}  // namespace sleepysim::platforms
