#include "adversaries/schedules/trace_times.hpp"

#include <fmt/format.h>

#include "support/cells.hpp"
#include "support/text.hpp"
#include "support/time_unit.hpp"
#include "support/words.hpp"

namespace sleepysim::schedules {
namespace {

std::optional<TimeUnit> unit_in_heading(const TraceLayout& layout, std::size_t column,
                                        const TraceOptions& options) {
  if (layout.header.line == 0) return std::nullopt;
  const std::string& heading = layout.header.cells[column];
  if (Words(heading).has_any("round rounds"))
    return TimeUnit{"rounds", 1e3 * static_cast<double>(options.round_microseconds)};
  const std::vector<TimeUnit> units = stated_time_units(heading);
  return units.empty() ? std::nullopt : std::optional(units.front());
}

std::optional<TimeUnit> unit_in_notes(const std::vector<TableRow>& notes, const std::string& file,
                                      std::vector<std::string>& warnings) {
  std::optional<TimeUnit> found;
  for (const TableRow& note : notes) {
    for (const TimeUnit& unit : stated_time_units(note.text())) {
      if (!found)
        warnings.push_back(
            fmt::format("times read in {}, following {}", unit.symbol, in_quotes(note.text())));
      if (!found) found = unit;
      if (found->symbol == unit.symbol) continue;
      throw InputError(
          {file, note.line},
          fmt::format("the file gives both {} and {} as its unit", found->symbol, unit.symbol),
          "Say which holds, as with `unit: ms` beside `file`");
    }
  }
  if (found && found->symbol == "s") warnings.pop_back();
  return found;
}

}  // namespace

TraceTime read_trace_time(const std::string& cell, const Place& place) {
  const std::optional<CellNumber> number = parse_cell_number(cell);
  if (!number) {
    if (const auto date = parse_date_time(cell)) return {static_cast<double>(*date)};
    throw InputError(
        place, in_quotes(cell) + " is not a time",
        "Write a number such as 1800.5 or 250ms, or a date such as 2024-03-01 12:30:00");
  }
  if (number->mark == DecimalMark::comma_or_thousands) {
    throw InputError(place, "the comma in " + in_quotes(cell) + " could mark thousands or decimals",
                     "Write a plain number, such as 1800.5");
  }
  if (number->nanoseconds_per_unit == 0) return {number->value, true};
  return {number->value * number->nanoseconds_per_unit / 1e3};
}

TraceUnits find_trace_units(const TraceLayout& layout, const std::vector<TableRow>& notes,
                            const TraceOptions& options, const std::string& file,
                            std::vector<std::string>& warnings) {
  if (options.unit != nullptr) {
    const auto unit = parse_time_unit(options.unit->text());
    if (!unit)
      options.unit->fail("unknown unit " + options.unit->describe(),
                         "Give ns, us, ms, s, min, h or d, or a multiple such as 5min");
    return {unit->nanoseconds / 1e3, unit->nanoseconds / 1e3};
  }
  std::optional<TimeUnit> start = unit_in_heading(layout, layout.start, options);
  std::optional<TimeUnit> end = unit_in_heading(layout, layout.end, options);
  if (!start && !end) start = unit_in_heading(layout, layout.party, options);
  if (!start && !end) start = unit_in_notes(notes, file, warnings);
  const TimeUnit shared = start.value_or(end.value_or(TimeUnit{"s", 1e9}));
  if (layout.end_is_duration && start.has_value() != end.has_value() && shared.symbol != "s") {
    warnings.push_back(fmt::format(
        "bare starts and durations both read in {}; name the unit in each heading to say otherwise",
        shared.symbol));
  }
  return {start.value_or(shared).nanoseconds / 1e3, end.value_or(shared).nanoseconds / 1e3,
          !start && !end};
}

}  // namespace sleepysim::schedules
