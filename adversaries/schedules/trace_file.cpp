#include "adversaries/schedules/trace_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <unordered_map>
#include <utility>

#include "adversaries/schedules/trace_layout.hpp"
#include "adversaries/schedules/trace_times.hpp"
#include "support/cells.hpp"
#include "support/text.hpp"

namespace sleepysim::schedules {
namespace {

constexpr std::uint64_t max_trace_bytes = 256'000'000;
constexpr std::size_t max_trace_names = 1'000'000;
constexpr double max_trace_microseconds = 1e17;
/// The header is looked for among these, as titles may stand above it.
constexpr std::size_t first_trace_rows = 200;
constexpr const char* both_forms =
    "Write `party,start,end` or `id count start end start end ...` on each line, in seconds";

/// An interval or an event, as the file states it.
struct TraceEntry {
  int name = 0;
  int line = 0;
  TraceTime start;
  /// Empty for an interval that has not ended.
  std::optional<TraceTime> end{};
  bool is_online = true;
};

/// The state of each event lasts until the party's next.
void join_events(AvailabilityTrace& trace) {
  std::deque<TraceInterval>& events = trace.intervals;
  std::ranges::stable_sort(
      events, {}, [](const TraceInterval& event) { return std::pair(event.name, event.start); });
  const std::int64_t beginning = std::ranges::min(events, {}, &TraceInterval::start).start;
  std::vector<TraceInterval> before_first;
  for (std::size_t at = 0; at < events.size(); ++at) {
    TraceInterval& event = events[at];
    const bool is_last = at + 1 == events.size() || events[at + 1].name != event.name;
    event.end = is_last ? TraceInterval::open : events[at + 1].start;
    const bool is_first = at == 0 || events[at - 1].name != event.name;
    if (is_first && !event.is_online && event.start > beginning)
      before_first.push_back({event.name, beginning, event.start});
  }
  events.insert(events.end(), before_first.begin(), before_first.end());
  if (before_first.empty()) return;
  trace.warnings.push_back(format_count(before_first.size(), "party", "parties") +
                           " whose first event is to go offline taken as online until then");
}

void warn_of_the_never_online(AvailabilityTrace& trace) {
  std::vector<bool> is_ever_online(trace.names.size());
  std::vector<bool> has_outage(trace.names.size());
  for (const TraceInterval& interval : trace.intervals)
    (interval.is_online ? is_ever_online : has_outage)[interval.name] = true;
  std::vector<std::string> names;
  for (std::size_t name = 0; name < trace.names.size(); ++name) {
    if (has_outage[name] && !is_ever_online[name]) names.push_back(trace.names[name]);
  }
  if (!names.empty())
    trace.warnings.push_back("no row of the trace has these online, so they never are: " +
                             quote_first_few(names));
}

class TraceReader {
 public:
  TraceReader(const std::filesystem::path& file, const TraceOptions& options)
      : table_(open(file)), options_(options), place_(table_.file().place()) {}

  AvailabilityTrace read() {
    std::vector<TableRow> rows;
    for (TableRow row; rows.size() < first_trace_rows && table_.next(row);) rows.push_back(row);
    if (!rows.empty())
      layout_ = find_trace_layout(rows, table_.separator(), options_.state, place_.file);
    for (const TableRow& row : rows) read_row(row);
    for (TableRow row; table_.next(row);) read_row(row);
    place_.line = 0;
    if (entries_.empty()) fail("the trace holds no interval", both_forms);
    check_points();
    convert_entries();
    settle_states();
    return std::move(trace_);
  }

 private:
  static TextFile open(const std::filesystem::path& path) {
    TextFile file(path, max_trace_bytes);
    const std::string start(trim(file.peek(100)));
    if (start.find_first_of("[{<") != 0) return file;
    throw InputError(file.place(),
                     fmt::format("this is {}, which is not read as a trace",
                                 start[0] == '<' ? "XML or HTML" : "JSON"),
                     "Save it as CSV, with the columns party,start,end");
  }

  void take_note(const TableRow& row) {
    if (notes_.size() < first_trace_rows) notes_.push_back(row);
  }

  /// A line of words under the table, or in a cell of its own.
  bool is_prose(const TableRow& row) const {
    const auto is_number = [](const std::string& cell) {
      return parse_cell_number(cell).has_value();
    };
    if (std::ranges::any_of(row.cells, is_number)) return false;
    if (table_.separator() != ' ')
      return row.used_width() == 1 && row.cells[0].find(' ') != std::string::npos;
    return row.cells.size() > 1 && std::ranges::none_of(row.cells, [](const auto& cell) {
             return parse_date_time(cell).has_value();
           });
  }

  void read_row(const TableRow& row) {
    place_.line = row.line;
    const bool is_header = layout_.header.line > 0 && row.line >= layout_.header.line &&
                           row.line < layout_.first_data_line;
    if (is_header || row.cells == layout_.header.cells) return;
    if (row.line < layout_.first_data_line) refuse_data_above_header(row);
    if (row.is_comment || row.line < layout_.first_data_line || is_prose(row))
      return take_note(row);
    if (!is_known(row.cells[0]) && !parse_cell_number(row.cells[0]) &&
        is_summary_name(row.cells[0]))
      return;
    if (layout_.form == TraceLayout::Form::counted)
      return read_counted(counted_cells(row, table_.separator()));
    if (layout_.header.line > 0 || layout_.state || table_.separator() != '\t')
      return read_columns(row);
    read_columns({.cells = counted_cells(row, '\t')});
  }

  void refuse_data_above_header(const TableRow& row) const {
    if (row.is_comment || layout_.header.line == 0 || row.used_width() != layout_.width ||
        !parse_cell_number(row.cells[layout_.end]) ||
        !parse_cell_number(row.cells[layout_.start])) {
      return;
    }
    fail(fmt::format("this row stands above the header on line {}", layout_.header.line),
         "Put one header at the top");
  }

  void read_columns(const TableRow& row) {
    const std::vector<std::string>& cells = row.cells;
    const std::size_t needed = std::max({layout_.party, layout_.start, layout_.end,
                                         layout_.state.value_or(0), layout_.unit.value_or(0)});
    if (cells.size() <= needed || row.used_width() > layout_.width) {
      fail(fmt::format("this row has {}, not {}", format_count(row.used_width(), "cell"),
                       layout_.width),
           both_forms);
    }
    const auto time_at = [&](std::size_t column) {
      return layout_.unit ? time_in(cells[column] + cells[*layout_.unit]) : time_in(cells[column]);
    };
    TraceEntry entry{name_index(cells[layout_.party]), place_.line, time_at(layout_.start)};
    const bool is_open = layout_.header.line > 0 && is_blank_cell(cells[layout_.end]);
    if (layout_.form == TraceLayout::Form::intervals && !is_open) entry.end = time_at(layout_.end);
    unended_ += is_open ? 1 : 0;
    if (layout_.state) entry.is_online = state_in(cells[*layout_.state]);
    entries_.push_back(entry);
  }

  void read_counted(const std::vector<std::string>& cells) {
    const auto count = cells.size() > 1 ? parse_integer(cells[1]) : std::nullopt;
    if (!count || *count < 0) fail("expected an id and then a count of intervals", both_forms);
    const std::size_t times = cells.size() - 2;
    if (times % 2 != 0 || std::cmp_not_equal(times / 2, *count)) {
      fail(fmt::format("the count is {}, but the line goes on with {}", *count,
                       format_count(times, "time")),
           "Give a start and an end for each interval counted");
    }
    const int name = name_index(cells[0]);
    for (std::size_t at = 2; at < cells.size(); at += 2)
      entries_.push_back({name, place_.line, time_in(cells[at]), time_in(cells[at + 1])});
  }

  TraceTime time_in(const std::string& cell) {
    const TraceTime time = read_trace_time(cell, place_);
    has_bare_times_ = has_bare_times_ || time.is_bare;
    if (table_.separator() == ',' || !time.is_bare || cell.find('.') == std::string::npos)
      return time;
    const DecimalMark mark = parse_cell_number(cell).value_or(CellNumber{}).mark;
    has_decimal_points_ = has_decimal_points_ || mark == DecimalMark::point;
    if (mark == DecimalMark::point_or_thousands) doubtful_point_ = {cell, place_.line};
    return time;
  }

  /// Where semicolons part the cells, points mostly group thousands.
  void check_points() {
    if (has_decimal_points_ || doubtful_point_.second == 0) return;
    if (table_.separator() != ';') {
      return trace_.warnings.push_back(fmt::format("points, as in {}, assumed to mark decimals",
                                                   in_quotes(doubtful_point_.first)));
    }
    throw InputError(
        {place_.file, doubtful_point_.second},
        "the point in " + in_quotes(doubtful_point_.first) + " could mark thousands or decimals",
        "Write thousands with no separator, or part the cells with commas");
  }

  bool state_in(const std::string& cell) const {
    if (const auto state = parse_state(cell, layout_.state_is_negated)) return *state;
    fail(fmt::format("the state {} is neither online nor offline", in_quotes(cell)),
         "Write up or down; if this column holds something else, put `state: none` beside `file`");
  }

  /// A party's rows mostly stand together.
  bool is_latest(const std::string& name) const {
    return !trace_.names.empty() && name == trace_.names.back();
  }

  bool is_known(const std::string& name) const {
    return is_latest(name) || indices_.contains(name);
  }

  int name_index(std::string name) {
    if (is_latest(name)) return static_cast<int>(trace_.names.size()) - 1;
    if (const auto known = indices_.find(name); known != indices_.end()) return known->second;
    // A data frame with a gap in it writes its ids as 3.0.
    if (name.ends_with(".0") && name.find('.') == name.size() - 2 && parse_real(name))
      name.resize(name.size() - 2);
    if (const auto number = decimal_id(name)) {
      if (*number < 0) fail("the party " + name + " is negative", "Number parties from 0");
      name = std::to_string(*number);
    }
    if (name.empty() || (name.starts_with('#') && is_blank_cell(name)))
      fail("this row names no party", both_forms);
    const auto [entry, is_new] = indices_.try_emplace(name, static_cast<int>(indices_.size()));
    if (is_new) trace_.names.push_back(std::move(name));
    if (trace_.names.size() > max_trace_names) {
      fail("the trace names more than " + format_thousands(max_trace_names) + " parties",
           "Cut it down to the parties that you simulate");
    }
    return entry->second;
  }

  std::int64_t microseconds(TraceTime time, double unit) const {
    const double amount = time.is_bare ? time.amount * unit : time.amount;
    if (amount >= 0 && amount <= max_trace_microseconds) return std::llround(amount);
    fail(fmt::format("the time {} is out of range, which is 0 to 100,000,000,000 seconds",
                     time.amount),
         "If the times are in another unit, say so, as with `unit: ms` beside `file`");
  }

  /// A spreadsheet counts days since 1900, which makes the years 2000 to 2050 a narrow band.
  void warn_if_serial_dates() {
    const auto is_in_band = [](const TraceEntry& entry) {
      return entry.start.amount > 36'500 && entry.start.amount < 55'000;
    };
    if (!std::ranges::all_of(entries_, is_in_band)) return;
    trace_.warnings.emplace_back(
        "times read as seconds, though they look like a spreadsheet's dates; `unit: d` reads them "
        "as days");
  }

  void convert_entries() {
    std::vector<std::string> warnings;
    const TraceUnits units =
        find_trace_units(layout_, has_bare_times_ ? notes_ : std::vector<TableRow>{}, options_,
                         place_.file, warnings);
    const bool has_bare_starts = entries_.front().start.is_bare;
    if (has_bare_starts)
      trace_.warnings.insert(trace_.warnings.end(), warnings.begin(), warnings.end());
    if (has_bare_starts && units.are_assumed) warn_if_serial_dates();
    if (!has_bare_times_ && options_.unit != nullptr)
      trace_.warnings.emplace_back("`unit` is not used, as every time in the trace has its own");
    // Each entry is freed in turn, so that the intervals take over the entries' memory.
    for (; !entries_.empty(); entries_.pop_front()) {
      const TraceEntry& entry = entries_.front();
      place_.line = entry.line;
      TraceInterval interval{entry.name, microseconds(entry.start, units.start),
                             TraceInterval::open, entry.is_online};
      if (entry.end)
        interval.end =
            microseconds(*entry.end, units.end) + (layout_.end_is_duration ? interval.start : 0);
      if (interval.end < interval.start)
        fail("this interval ends before it starts",
             "Write the start first; if the second time is a duration, head its column so");
      trace_.intervals.push_back(interval);
    }
    if (unended_ > 0)
      trace_.warnings.push_back(format_count(unended_, "interval") +
                                " without an end taken to last for ever");
  }

  /// What the file says of intervals that have no state of their own.
  bool speaks_of_being_offline() const {
    if (layout_.header.line > 0) {
      const std::vector<std::string>& headings = layout_.header.cells;
      if (speaks_of_outages(headings[layout_.start])) return true;
      if (layout_.end_is_duration && speaks_of_outages(headings[layout_.end])) return true;
    }
    std::string titles;
    for (const TableRow& note : notes_)
      titles += note.line < layout_.first_data_line ? note.text() + ' ' : "";
    return speaks_of_outages(titles);
  }

  void settle_states() {
    const Node* option = options_.intervals;
    if (option != nullptr && layout_.state)
      option->fail("the trace has a state for each row",
                   "Leave out `intervals`, or add `state: none`");
    if (layout_.form == TraceLayout::Form::events) return join_events(trace_);
    const bool are_offline = option != nullptr ? option->choice({"online", "offline"}) == 1
                                               : !layout_.state && speaks_of_being_offline();
    for (TraceInterval& interval : trace_.intervals)
      interval.is_online = interval.is_online && !are_offline;
    trace_.lists_outages = std::ranges::none_of(trace_.intervals, &TraceInterval::is_online);
    if (!trace_.lists_outages) return warn_of_the_never_online(trace_);
    if (option != nullptr) return;
    trace_.warnings.push_back(
        std::string("the trace lists outages, so every party is online at all other times") +
        (layout_.state ? "" : "; `intervals: online` says otherwise"));
  }

  [[noreturn]] void fail(const std::string& cause, const std::string& remedy) const {
    throw InputError(place_, cause, remedy);
  }

  TableReader table_;
  const TraceOptions& options_;
  Place place_;
  TraceLayout layout_;
  std::vector<TableRow> notes_;
  std::deque<TraceEntry> entries_;
  std::unordered_map<std::string, int> indices_;
  std::size_t unended_ = 0;
  bool has_bare_times_ = false;
  bool has_decimal_points_ = false;
  /// A cell and its line.
  std::pair<std::string, int> doubtful_point_;
  AvailabilityTrace trace_;
};

}  // namespace

std::optional<std::int64_t> decimal_id(const std::string& name) {
  return name.find_first_not_of("+-0123456789") == std::string::npos ? parse_integer(name)
                                                                     : std::nullopt;
}

AvailabilityTrace load_availability_trace(const std::filesystem::path& file,
                                          const TraceOptions& options) {
  return TraceReader(file, options).read();
}

}  // namespace sleepysim::schedules
