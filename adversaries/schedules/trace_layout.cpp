#include "adversaries/schedules/trace_layout.hpp"

#include <algorithm>
#include <functional>
#include <set>
#include <tuple>

#include "support/cells.hpp"
#include "support/text.hpp"
#include "support/words.hpp"

namespace sleepysim::schedules {
namespace {

using TraceRows = std::span<const TableRow>;
using TraceColumn = std::optional<std::size_t>;

constexpr std::string_view online_words =
    "up online on available availability avail alive awake active connected connect join joined "
    "joins start started arrive arrival login wake running ok present reachable recover recovered "
    "recovery healthy";
constexpr std::string_view offline_words =
    "down offline off unavailable unavailability unavail dead asleep sleep sleeping inactive "
    "disconnected disconnect leave left leaves stop stopped end depart departure logout absent "
    "unreachable fail failed failure crash crashed outage maintenance";

constexpr const char* trace_headers =
    "Head the columns party,start,end, or party,start,duration, or party,time,state";

bool is_trace_time(const std::string& cell) {
  return parse_cell_number(cell) || parse_date_time(cell);
}

/// The first column whose heading has the earliest of `names`, and none of `unwanted`.
TraceColumn trace_column(const TableRow& header, std::string_view names,
                         std::string_view unwanted) {
  for (const std::string_view name : split(names, ' ')) {
    for (std::size_t column = 0; column < header.cells.size(); ++column) {
      const Words words(header.cells[column]);
      if ((words.has_any(name) || words.joined() == name) && !words.has_any(unwanted))
        return column;
    }
  }
  return std::nullopt;
}

std::vector<std::string> cells_below(TraceRows rows, std::size_t column) {
  std::vector<std::string> cells;
  for (const TableRow& row : rows) {
    if (!row.is_comment && column < row.cells.size() && !row.cells[column].empty())
      cells.push_back(row.cells[column]);
  }
  return cells;
}

bool repeats_a_value(TraceRows rows, std::size_t column) {
  const std::vector<std::string> cells = cells_below(rows, column);
  return std::set<std::string>(cells.begin(), cells.end()).size() < cells.size();
}

TraceColumn party_column(const TableRow& header, TraceRows rows) {
  constexpr std::string_view unwanted =
      "type kind state status count event session row time start end role version region country";
  if (const TraceColumn party = trace_column(header, "party nodeid", unwanted)) return party;
  const TraceColumn named = trace_column(
      header, "node peer host hostname validator replica machine server user client device name ip",
      unwanted);
  const TraceColumn id = trace_column(header, "id", unwanted);
  if (!id || !named) return id ? id : named;
  // An id that never repeats, beside a node that does, numbers the rows.
  const bool is_bare = Words(header.cells[*id]).has_only("id");
  return is_bare && (repeats_a_value(rows, *id) || !repeats_a_value(rows, *named)) ? id : named;
}

bool holds_state_words(TraceRows rows, std::size_t column) {
  const std::vector<std::string> cells = cells_below(rows, column);
  const auto is_state_word = [](const std::string& cell) {
    const std::string word = Words(cell).joined();
    return is_one_of(word, online_words) || is_one_of(word, offline_words);
  };
  // A column with nothing but "crash" and "leave" tells how each interval ended.
  const auto is_no_ending = [](const std::string& cell) {
    const Words words(cell);
    return words.has_any(online_words) || words.has_any("down offline unavailable asleep");
  };
  return 2 * std::ranges::count_if(cells, is_state_word) > std::ssize(cells) &&
         std::ranges::any_of(cells, is_no_ending);
}

TraceColumn state_column(const TraceLayout& layout, TraceRows rows) {
  for (std::size_t column = 0; column < layout.width; ++column) {
    if (column == layout.party || column == layout.start || column == layout.end) continue;
    const Words words(layout.header.line > 0 ? layout.header.cells[column] : "");
    const std::vector<std::string> cells = cells_below(rows, column);
    // Why an interval ended says nothing of the interval.
    if (words.has_any("reason cause end next") || cells.empty()) continue;
    const bool is_flag =
        2 * std::ranges::count_if(cells,
                                  [](const auto& cell) { return parse_state(cell).has_value(); }) >=
        std::ssize(cells);
    const bool names_flag = words.has_any(online_words) || words.has_any(offline_words) ||
                            words.joined() == "eventtype" || words.joined() == "event";
    if (words.has_any("state status") || holds_state_words(rows, column) || (names_flag && is_flag))
      return column;
  }
  return std::nullopt;
}

void find_state(TraceLayout& layout, TraceRows rows, const Node* option) {
  if (option == nullptr) {
    layout.state = state_column(layout, rows);
  } else if (!equal_ignoring_case(option->text(), "none")) {
    layout.state = option->choice(layout.header.cells);
  }
  if (layout.state && layout.header.line > 0)
    layout.state_is_negated = Words(layout.header.cells[*layout.state]).has_any(offline_words) &&
                              !Words(layout.header.cells[*layout.state]).has_any(online_words);
}

std::optional<TraceLayout> layout_under(const TableRow& header, TraceRows rows) {
  constexpr std::string_view unwanted =
      "reason cause type id count state status is pct percent ratio fraction";
  if (std::ranges::any_of(header.cells, is_trace_time)) return std::nullopt;
  const TraceColumn party = party_column(header, rows);
  TraceColumn start = trace_column(header,
                                   "start begin from started starttime join joined arrival "
                                   "arrive connect connected login since first",
                                   unwanted);
  TraceColumn end = trace_column(header,
                                 "end stop to until ended endtime stoptime finish leave left "
                                 "departure depart disconnect disconnected logout last",
                                 unwanted);
  const TraceColumn duration =
      trace_column(header, "duration length uptime downtime dur", unwanted);
  const TraceColumn time = trace_column(
      header, "timestamp time ts datetime date t epoch round seconds", "duration length id");
  // As in "node,up,down", or "node,down_at,up_at" for outages.
  const TraceColumn up = trace_column(header, "up online", unwanted);
  const TraceColumn down = trace_column(header, "down offline", unwanted);
  if (!start && !end && !time && up && down) std::tie(start, end) = std::minmax(up, down);
  const TraceColumn first = start ? start : time;
  if (!party || !first || first == party || first == end) return std::nullopt;
  TraceLayout layout{
      .party = *party, .start = *first, .end = end.value_or(duration.value_or(*first))};
  layout.end_is_duration = !end && duration;
  if (!end && !duration) layout.form = TraceLayout::Form::events;
  if (trace_column(header, "count", "") == 1 && start == 2)
    layout.form = TraceLayout::Form::counted;
  layout.unit = trace_column(header, "unit units", "start end");
  layout.width = header.used_width();
  layout.header = header;
  layout.first_data_line = header.line + 1;
  return layout;
}

/// The Failure Trace Archive's event_trace.tab: event_id, component_id, node_id, platform_id,
/// node_name, event_type, start, stop and the reason for the end.
bool is_archive_event(const std::vector<std::string>& cells) {
  return cells.size() == 9 && is_one_of(cells[5], "0 1") && is_trace_time(cells[6]) &&
         is_trace_time(cells[7]);
}

/// With no header the first row tells.
TraceLayout layout_without_header(TraceRows rows, char separator) {
  const TableRow& first = rows[0];
  TraceLayout layout{.first_data_line = first.line};
  if (is_archive_event(first.cells)) {
    return {
        .party = 2, .start = 6, .end = 7, .state = 5, .width = 9, .first_data_line = first.line};
  }
  if (first.used_width() == 4 && (holds_state_words(rows, 1) || holds_state_words(rows, 3))) {
    const std::size_t shift = holds_state_words(rows, 1) ? 1 : 0;
    return {.start = 1 + shift,
            .end = 2 + shift,
            .state = shift == 1 ? 1 : 3,
            .width = 4,
            .first_data_line = first.line};
  }
  const std::size_t width = counted_cells(first, separator).size();
  if (width > 3 || (width < 3 && (separator == ' ' || separator == '\t')))
    layout.form = TraceLayout::Form::counted;
  return layout;
}

/// A title may have the words of a header too, so the last that fits above the data counts.
std::optional<TraceLayout> layout_from_header(TraceRows rows) {
  std::optional<TraceLayout> layout;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const TableRow& row = rows[at];
    if (layout && !row.is_comment && std::ranges::count_if(row.cells, is_trace_time) > 1) break;
    const TableRow header = row.uncommented();
    const bool is_as_wide =
        at + 1 < rows.size() && header.cells.size() == rows[at + 1].cells.size();
    if (row.is_comment && !is_as_wide) continue;
    if (auto found = layout_under(header, rows.subspan(at + 1))) layout = std::move(found);
  }
  return layout;
}

bool starts_trace_data(const TableRow& row, char separator) {
  if (row.is_comment || std::ranges::none_of(row.cells, is_trace_time)) return false;
  if (row.used_width() < 3 || is_trace_time(row.cells[0])) return is_trace_time(row.cells[0]);
  return separator != ' ' || is_trace_time(row.cells[1]) || parse_state(row.cells[1]);
}

/// Throws InputError for a header whose words are unknown.
TraceLayout layout_below_titles(TraceRows rows, char separator, const std::string& file) {
  const auto refuse = [&](const TableRow& header) {
    throw InputError({file, header.line},
                     "this header does not say which columns hold the party and its times",
                     trace_headers);
  };
  const auto data = std::ranges::find_if(
      rows, [&](const TableRow& row) { return starts_trace_data(row, separator); });
  // Reading the first row will tell what is wrong with it.
  if (data == rows.end()) return {};
  if (Words(data->cells[0]).has_any("time timestamp round")) refuse(*data);
  if (data != rows.begin()) {
    const TableRow& above = *(data - 1);
    const bool is_alone =
        separator != ' ' || std::all_of(rows.begin(), data - 1, std::mem_fn(&TableRow::is_comment));
    if (!above.is_comment && is_alone && above.used_width() == data->used_width() &&
        std::ranges::none_of(above.cells, is_trace_time))
      refuse(above);
  }
  return layout_without_header({data, rows.end()}, separator);
}

}  // namespace

std::optional<bool> parse_state(std::string_view cell, bool is_negated) {
  const std::string word = Words(cell).joined();
  if (const auto number = parse_cell_number(cell)) {
    if (number->value != 0 && number->value != 1) return std::nullopt;
    return (number->value == 1) != is_negated;
  }
  if (is_one_of(word, "true yes y t")) return !is_negated;
  if (is_one_of(word, "false no n f")) return is_negated;
  if (is_one_of(word, online_words)) return true;
  return is_one_of(word, offline_words) ? std::optional(false) : std::nullopt;
}

bool speaks_of_outages(std::string_view text) {
  const Words words(text);
  return words.has_any(
             "outage outages downtime downtimes down offline unavailable unavailability asleep "
             "sleep failure failures") &&
         !words.has_any("up uptime online available availability awake archive");
}

std::vector<std::string> counted_cells(const TableRow& row, char separator) {
  const auto used = row.cells.begin() + static_cast<std::ptrdiff_t>(row.used_width());
  if (separator != '\t' || std::all_of(row.cells.begin() + 1, used, is_trace_time))
    return {row.cells.begin(), used};
  return split_cells(row.text(), ' ');
}

TraceLayout find_trace_layout(TraceRows rows, char separator, const Node* state_option,
                              const std::string& file) {
  std::optional<TraceLayout> layout = layout_from_header(rows);
  if (!layout) {
    if (state_option != nullptr)
      state_option->fail("the trace has no header to find this column in", "Add one");
    return layout_below_titles(rows, separator, file);
  }
  auto below = std::ranges::find_if(
      rows, [&](const TableRow& row) { return row.line > layout->header.line; });
  if (below != rows.end() && take_row_of_units(*below, layout->header)) {
    layout->first_data_line = below->line + 1;
    ++below;
  }
  find_state(*layout, {below, rows.end()}, state_option);
  if (layout->form != TraceLayout::Form::events || layout->state) return *layout;
  throw InputError({file, layout->header.line},
                   "this header has a time, but no end, duration or state to go with it",
                   trace_headers);
}

}  // namespace sleepysim::schedules
