// Which column of an availability trace holds what.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "support/node.hpp"
#include "support/table_reader.hpp"

namespace sleepysim::schedules {

struct TraceLayout {
  enum class Form {
    /// A start, and an end or a duration.
    intervals,
    /// A time and the state that begins then.
    events,
    /// `id count start end start end ...`, to which the columns do not apply.
    counted,
  };

  Form form = Form::intervals;
  std::size_t party = 0;
  std::size_t start = 1;
  std::size_t end = 2;
  bool end_is_duration = false;
  std::optional<std::size_t> state{};
  /// As for a column "offline", in which true means that the party is away.
  bool state_is_negated = false;
  /// A column that gives each row's unit.
  std::optional<std::size_t> unit{};
  std::size_t width = 3;
  /// Its line is 0 if there is none.
  TableRow header{};
  /// The rows before this line are the header, or stand above it.
  int first_data_line = 0;
};

/// From the file's first rows. `state_option` may be null. Throws InputError.
TraceLayout find_trace_layout(std::span<const TableRow> rows, char separator,
                              const Node* state_option, const std::string& file);

/// Whether a cell such as "up", "leave" or "0" means online. Empty if it is no state.
std::optional<bool> parse_state(std::string_view cell, bool is_negated = false);
/// Whether a heading or a title speaks of outages, and not of being online.
bool speaks_of_outages(std::string_view text);
/// The files of the counted form mix tabs and spaces.
std::vector<std::string> counted_cells(const TableRow& row, char separator);

}  // namespace sleepysim::schedules
