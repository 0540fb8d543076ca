#include "support/table_reader.hpp"

#include <algorithm>
#include <optional>

#include "support/cells.hpp"
#include "support/text.hpp"
#include "support/time_unit.hpp"
#include "support/words.hpp"

namespace sleepysim {
namespace {

/// The comma comes last, since it may be a decimal mark.
constexpr std::string_view table_separators = ";\t|,";
constexpr std::size_t sampled_line_bytes = 2'000;

void trim_cell(std::string& cell) {
  if (const std::string_view bare = trim(cell); bare.size() < cell.size()) cell = std::string(bare);
}

void split_at(std::string_view line, char separator, std::vector<std::string>& cells) {
  std::size_t count = 0;
  for (std::size_t at = 0; at <= line.size(); ++at) {
    if (count == cells.size()) cells.emplace_back();
    std::string& cell = cells[count];
    cell.clear();
    bool quoted = false;
    for (; at < line.size(); ++at) {
      const char letter = line[at];
      if (!quoted && (letter == separator || (separator == ' ' && letter == '\t'))) break;
      if (letter != '"' || (quoted && line.substr(at + 1).starts_with('"'))) {
        cell += letter;
        at += letter == '"' ? 1 : 0;
      } else {
        quoted = !quoted;
      }
    }
    trim_cell(cell);
    if (separator != ' ' || !cell.empty()) ++count;
  }
  cells.resize(std::max<std::size_t>(count, 1));
}

// A unit, a remark in brackets, or the time after a date.
bool belongs_to_cell_before(const std::string& before, const std::string& cell) {
  if (cell.starts_with('(') || cell.starts_with('[')) return true;
  if (cell.size() > 4 && cell[2] == ':') return before.size() == 10 && before[4] == '-';
  return is_one_of(cell, "ms us \u00b5s \u03bcs ns msec usec sec") && parse_cell_number(before);
}

void split_into(std::string_view line, char separator, std::vector<std::string>& cells) {
  split_at(line, separator, cells);
  if (separator != ' ') return;
  std::size_t last = 0;
  for (std::size_t next = 1; next < cells.size(); ++next) {
    if (belongs_to_cell_before(cells[last], cells[next])) {
      cells[last] += ' ' + cells[next];
    } else if (++last != next) {
      cells[last] = std::move(cells[next]);
    }
  }
  cells.resize(last + 1);
}

void remove_markup(std::string& cell) {
  std::string_view text = cell;
  const auto is_wrapped = [&] {
    return text.size() > 2 && text.front() == text.back() && text.find_first_of("*_`") == 0;
  };
  while (is_wrapped()) text = text.substr(1, text.size() - 2);
  if (text.starts_with('[') && text.ends_with(')') && text.find("](") != std::string_view::npos)
    text = text.substr(1, text.find("](") - 1);
  std::string plain(trim(text));
  for (const auto& [mark, meaning] :
       {std::pair{"**", ""}, {"`", ""}, {"\\_", "_"}, {"<br>", " "}}) {
    for (auto at = plain.find(mark); at != std::string::npos; at = plain.find(mark, at))
      plain.replace(at, std::string_view(mark).size(), meaning);
  }
  cell = std::move(plain);
}

bool is_comment_line(std::string_view line) {
  line = trim(line);
  const bool is_spreadsheet_error =
      line.starts_with('#') && is_blank_cell(line.substr(0, line.find_first_of(" \t,;|")));
  return (line.starts_with('#') && !is_spreadsheet_error) || line.starts_with("//") ||
         line.starts_with("% ");
}

// An empty row, or a fence or a rule of Markdown or of a database's output.
bool is_decoration(std::string_view line) {
  const std::size_t content = line.find_first_not_of(" \t,;|\"");
  if (content == std::string_view::npos || line.starts_with("```")) return true;
  const bool is_rule = line.find("--") != std::string_view::npos ||
                       line.find("==") != std::string_view::npos || line[content] == ':' ||
                       line.starts_with("|-");
  return is_rule && line.find_first_not_of(" |:+-=") == std::string_view::npos;
}

bool is_number_or_date(const std::string& cell) {
  return parse_cell_number(cell) || parse_date_time(cell);
}

// What a wrong separator leaves in one cell: "A 0 12", or "a,b,c,1".
bool holds_several_cells(const std::string& cell) {
  if (parse_cell_number(cell)) return false;
  const std::vector<std::string> words = split_cells(cell, ' ');
  const bool ends_in_numbers = words.size() > 1 && parse_cell_number(words.back()) &&
                               parse_cell_number(words[words.size() - 2]);
  return ends_in_numbers ||
         (std::ranges::count(cell, ',') > 2 && cell.find(", ") == std::string::npos);
}

bool separates_numbers(std::string_view line, char separator) {
  if (separator != ' ' && line.find(separator) == std::string_view::npos) return false;
  std::vector<std::string> cells = split_cells(line, separator);
  if (separator == '|') std::ranges::for_each(cells, remove_markup);
  const bool is_quoted = line.find('"') != std::string_view::npos;
  return cells.size() > 1 && std::ranges::any_of(cells, is_number_or_date) &&
         (is_quoted || 3 * std::ranges::count_if(cells, holds_several_cells) < std::ssize(cells));
}

// The commas in "A B 2,5" part nothing if the header above is "from to rtt".
bool lines_up_under_blank_header(const std::vector<std::string_view>& lines) {
  if (lines.size() < 2 || lines[0].find_first_of(table_separators) != std::string_view::npos)
    return false;
  const std::vector<std::string> header = split_cells(lines[0], ' ');
  return std::all_of(lines.begin() + 1, lines.end(), [&](std::string_view line) {
    const std::vector<std::string> cells = split_cells(line, ' ');
    return line.find_first_of(";|") == std::string_view::npos && cells.size() == header.size() &&
           is_number_or_date(cells.back()) && line.find(", ") == std::string_view::npos &&
           line.find('\t') == std::string_view::npos;
  });
}

// `lines` are the first that hold something and are no comments.
char guess_separator(const std::vector<std::string_view>& lines) {
  if (lines_up_under_blank_header(lines)) return ' ';
  const auto count_where = [&](char separator) {
    return std::ranges::count_if(
        lines, [&](std::string_view line) { return separates_numbers(line, separator); });
  };
  const auto with_digits = std::ranges::count_if(lines, [](std::string_view line) {
    return line.find_first_of("0123456789") != std::string_view::npos;
  });
  for (const char separator : table_separators) {
    const auto count = count_where(separator);
    if (count > 0 && 3 * count >= with_digits) return separator;
  }
  if (count_where(' ') > 0) return ' ';
  // A header with no numbers under it.
  for (auto line = lines.rbegin(); line != lines.rend(); ++line) {
    const std::size_t first = line->find_first_of(table_separators);
    if (first != std::string_view::npos) return (*line)[first];
  }
  return ' ';
}

// Excel's "sep=;".
std::optional<char> declared_separator(std::string_view line) {
  if (line.starts_with('"') && line.ends_with('"')) line = line.substr(1, line.size() - 2);
  if (line.size() != 5 || lower_case(line.substr(0, 4)) != "sep=") return std::nullopt;
  return line.back();
}

bool is_markdown_row(std::string_view line) {
  return trim(line).starts_with('|') && std::ranges::count(line, '|') > 2;
}

}  // namespace

std::size_t TableRow::used_width() const {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

std::string TableRow::text() const {
  return std::string(trim(join(cells, " ")));
}

TableRow TableRow::uncommented() const {
  TableRow row = *this;
  row.is_comment = false;
  if (!is_comment) return row;
  std::string& first = row.cells.front();
  first.erase(0, first.find_first_not_of("#%/ "));
  return row;
}

bool take_row_of_units(const TableRow& row, TableRow& header) {
  const auto is_unit = [](const std::string& cell) {
    return Words(cell).list().size() == 1 && !stated_time_units(cell).empty();
  };
  const std::string& first = row.cells[0];
  const bool starts_with_name =
      !is_blank_cell(first) && !is_unit(first) && !Words(first).has_only("unit units");
  // Beside "avg" and "max", "min" is no unit.
  const bool has_only_units = std::ranges::all_of(row.cells, [](const std::string& cell) {
    return is_blank_cell(cell) || time_unit_named(Words(cell).joined());
  });
  if (starts_with_name || row.used_width() > header.cells.size() ||
      std::ranges::any_of(row.cells, is_number_or_date) ||
      !(has_only_units || std::ranges::any_of(row.cells, is_unit))) {
    return false;
  }
  for (std::size_t column = 0; column < row.used_width(); ++column) {
    const std::string& cell = row.cells[column];
    if (is_blank_cell(cell) || (column == 0 && !is_unit(cell))) continue;
    header.cells[column] += cell.find_first_of("([") == 0 ? ' ' + cell : " (" + cell + ')';
  }
  return true;
}

std::vector<std::string> split_cells(std::string_view line, char separator) {
  std::vector<std::string> cells;
  split_into(line, separator, cells);
  return cells;
}

TableReader::TableReader(TextFile file) : file_(std::move(file)) {
  constexpr std::size_t most_sampled = 40;
  constexpr std::size_t most_ahead = 2'000;
  std::vector<std::string_view> sample;
  while (sample.size() < most_sampled && ahead_.size() < most_ahead && look_ahead()) {
    const std::string_view line = ahead_.back().text;
    if (!is_decoration(line) && !is_comment_line(line))
      sample.push_back(line.substr(0, sampled_line_bytes));
  }
  is_markdown_ = std::ranges::count_if(sample, is_markdown_row) > 1;
  const auto declared = ahead_.empty() ? std::nullopt : declared_separator(ahead_.front().text);
  separator_ = is_markdown_ ? '|' : declared.value_or(guess_separator(sample));
  if (declared) ahead_.pop_front();
}

bool TableReader::look_ahead() {
  TextLine line;
  if (!file_.read_line(line)) return false;
  ahead_.push_back(std::move(line));
  return true;
}

bool TableReader::take_line(TextLine& line) {
  if (ahead_.empty()) return file_.read_line(line);
  line = std::move(ahead_.front());
  ahead_.pop_front();
  return true;
}

// A quoted cell may run over a few lines. A quote that is not closed by then is a stray one.
void TableReader::take_rest_of_quoted_cell() {
  const auto has_odd_quotes = [](const TextLine& line) {
    return line.text.find('"') != std::string::npos && std::ranges::count(line.text, '"') % 2 == 1;
  };
  if (!has_odd_quotes(line_)) return;
  for (std::size_t more = 1; more <= 3 && (ahead_.size() >= more || look_ahead()); ++more) {
    if (!has_odd_quotes(ahead_[more - 1])) continue;
    for (TextLine rest; more > 0 && take_line(rest); --more) {
      line_.text += ' ' + rest.text;
      line_.end = rest.end;
      line_.is_whole = rest.is_whole;
    }
    return;
  }
}

void TableReader::split_line(TableRow& row) const {
  std::string_view text = line_.text;
  if (is_markdown_) {
    text = trim(text);
    row.is_comment = !text.starts_with('|');
    if (!row.is_comment) text.remove_prefix(1);
    if (text.ends_with('|')) text.remove_suffix(1);
  }
  split_into(text, separator_, row.cells);
  if (separator_ == '|') std::ranges::for_each(row.cells, remove_markup);
  // A lone mark in front is no cell, unless it stands for the corner of a matrix.
  const bool is_mark = row.is_comment && row.cells.size() > 1 && is_one_of(row.cells[0], "# % //");
  if (is_mark && separator_ == ' ') {
    row.cells[1].insert(0, row.cells[0] + ' ');
    row.cells.erase(row.cells.begin());
  }
}

bool TableReader::next(TableRow& row) {
  while (take_line(line_)) {
    row.is_comment = is_comment_line(line_.text);
    if (!row.is_comment && !is_markdown_) take_rest_of_quoted_cell();
    if (is_decoration(line_.text)) continue;
    split_line(row);
    row.line = line_.number;
    row.offset = line_.offset;
    row.end = line_.end;
    row.is_whole = line_.is_whole;
    if (row.used_width() > 0) return true;
  }
  return false;
}

void TableReader::seek(std::int64_t offset) {
  if (!ahead_.empty() && ahead_.front().offset == offset) return;
  ahead_.clear();
  file_.seek(offset);
}

}  // namespace sleepysim
