// Writes comma-separated values as RFC 4180 has them, one line to a row. TableReader reads them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sleepysim {

/// Text stays text: a cell that a spreadsheet would take for a formula gets a leading apostrophe.
/// Numbers are left alone, and control characters become escapes.
std::string csv_cell(std::string_view text);
/// The cells, each through `csv_cell`, and a line end.
std::string csv_row(const std::vector<std::string>& cells);

}  // namespace sleepysim
