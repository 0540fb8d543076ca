// The one reader of tables: CSV with any separator, columns parted by blanks, and Markdown.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "support/text_file.hpp"

namespace sleepysim {

struct TableRow {
  int line = 0;
  /// Trimmed, without quotes or Markdown's emphasis. There is at least one.
  std::vector<std::string> cells{};
  /// It starts with #, % or //, or is prose around a Markdown table.
  bool is_comment = false;
  /// As in TextLine.
  std::int64_t offset = 0;
  std::int64_t end = 0;
  bool is_whole = true;

  /// Without the empty cells at its end.
  std::size_t used_width() const;
  /// Its cells as one text, for a title or a note.
  std::string text() const;
  /// Without the mark of a comment, behind which many tools put the header.
  TableRow uncommented() const;
};

/// Finds the separator from the first lines, and then reads a row at a time.
class TableReader {
 public:
  explicit TableReader(TextFile file);

  /// Passes over empty rows and rules. False at the end. It reuses the memory of `row`.
  bool next(TableRow& row);
  /// To the offset of a row.
  void seek(std::int64_t offset);

  /// A space stands for any run of blanks.
  char separator() const { return separator_; }
  const TextFile& file() const { return file_; }

 private:
  bool look_ahead();
  bool take_line(TextLine& line);
  void take_rest_of_quoted_cell();
  void split_line(TableRow& row) const;

  TextFile file_;
  std::deque<TextLine> ahead_;
  TextLine line_;
  char separator_ = ' ';
  bool is_markdown_ = false;
};

/// Instruments put the units in a row under the header. If `row` is one, they go into the headings.
bool take_row_of_units(const TableRow& row, TableRow& header);

/// The cells of one line. With a space as the separator, "12 ms" and "rtt (ms)" stay one cell.
std::vector<std::string> split_cells(std::string_view line, char separator = ',');

}  // namespace sleepysim
