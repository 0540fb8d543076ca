// A row for each pair: source, destination, and one or more statistics.
#include <algorithm>
#include <span>

#include <fmt/format.h>

#include "platforms/import/measurements.hpp"
#include "platforms/import/table.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

using Words = std::initializer_list<std::string_view>;

/// The columns whose heading has one of the `wanted` words and none of the `unwanted`.
std::vector<int> columns_headed(const Row& header, Words wanted, Words unwanted = {}) {
  std::vector<int> columns;
  for (int column = 0; column < std::ssize(header.cells); ++column) {
    const std::vector<std::string> words = words_of(header.cells[column]);
    const auto has_one_of = [&](Words list) {
      return std::ranges::find_first_of(words, list) != words.end();
    };
    if (has_one_of(wanted) && !has_one_of(unwanted)) columns.push_back(column);
  }
  return columns;
}

struct PairColumns {
  int from = 0;
  int to = 1;
};

std::optional<PairColumns> headed_pair_columns(const Row& header) {
  if (!header.is_heading()) return std::nullopt;
  const Words from_words = {"source", "src", "from", "origin", "sender", "sending"};
  const Words to_words = {"destination", "dst", "dest", "to", "target", "receiver", "receiving"};
  const std::vector<int> from = columns_headed(header, from_words, to_words);
  const std::vector<int> to = columns_headed(header, to_words, from_words);
  if (from.empty() || to.empty()) return std::nullopt;
  return PairColumns{from.front(), to.front()};
}

int time_column(const Row& header, PairColumns pair, const Source& source) {
  const auto width = static_cast<int>(header.used_width());
  std::vector<std::string> headings(header.cells.begin(), header.cells.begin() + width);
  if (const Node* column = source.option("column")) return column->choice(headings);
  if (width == 3) return 3 - pair.from - pair.to;
  const Words spread = {"min",    "max",  "stddev", "std", "mdev",
                        "jitter", "loss", "p90",    "p95", "p99"};
  for (const Words& wanted : {Words{"avg", "average", "mean"}, Words{"median", "p50"},
                              Words{"rtt", "latency", "delay", "ping"}}) {
    const std::vector<int> columns = columns_headed(header, wanted, spread);
    if (columns.size() == 1) return columns.front();
  }
  source.fail(header.line, "it is not clear which column holds the latency",
              "Name it: " + option_hint("column", "NAME"));
}

}  // namespace

bool is_long_table(const Table& table) {
  if (headed_pair_columns(table.front())) return true;
  const auto starts_with_two_names = [](const Row& row) {
    return row.cells.size() > 2 && is_name_cell(row.cells[0]) && is_name_cell(row.cells[1]);
  };
  return std::ranges::count_if(table, starts_with_two_names) * 4 > std::ssize(table) * 3;
}

Matrix read_long_table(const Table& table, Source& source) {
  const Row& first = table.front();
  const bool has_header =
      first.is_heading() && first.used_width() > 2 && is_name_cell(first.cells[2]);
  if (!has_header && first.used_width() > 3) {
    source.fail(first.line, "this list of pairs has several columns of numbers and no header",
                "Add one, such as source,destination,min,avg,max");
  }
  const PairColumns pair =
      has_header ? headed_pair_columns(first).value_or(PairColumns{}) : PairColumns{};
  const int column = has_header ? time_column(first, pair, source) : 2;
  const std::size_t width = has_header ? first.used_width() : 3;
  if (width > 3 && source.option("column") == nullptr) {
    source.warn(fmt::format("times taken from the column {}; set `column` to choose another",
                            in_quotes(first.cells[column])));
  }
  Measurements measurements(source, has_header ? first.cells[column] : "");
  for (const Row& row : std::span(table).subspan(has_header ? 1 : 0)) {
    check_width(row, width, source);
    const SiteId from = measurements.site(row.cells[pair.from], row.line);
    const SiteId to = measurements.site(row.cells[pair.to], row.line);
    measurements.add(from, to, row.cells[column], row.line);
  }
  return measurements.complete();
}

}  // namespace sleepysim::platforms
