// A row for each pair, or for each ping: source, destination, and one or more statistics.
#include <algorithm>
#include <set>
#include <span>
#include <unordered_set>

#include <fmt/format.h>

#include "platforms/import/quantities.hpp"
#include "platforms/import/table/measurements.hpp"
#include "platforms/import/table/table.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

struct PairColumns {
  std::size_t from = 0;
  std::size_t to = 1;
  std::size_t time = 2;
  std::size_t width = 3;
  /// These say, row by row, what the number is.
  std::optional<std::size_t> unit{};
  std::optional<std::size_t> metric{};
};

template <typename Test>
std::optional<std::size_t> first_column(const TableRow& header, const Test& test) {
  for (std::size_t column = 0; column < header.used_width(); ++column) {
    if (test(Words(header.cells[column]))) return column;
  }
  return std::nullopt;
}

std::optional<std::size_t> end_column(const TableRow& header, std::string_view wanted,
                                      std::string_view unwanted) {
  return first_column(header, [&](const Words& words) {
    return words.has_any(wanted) && !words.has_any(unwanted) && !names_latency(words) &&
           !words.has_any("port lat lon lng latitude longitude time date timestamp");
  });
}

std::optional<PairColumns> named_ends(const TableRow& header) {
  if (header.used_width() < 2 || !is_heading_row(header)) return std::nullopt;
  const auto to = end_column(header, recipient_words, sender_words);
  auto from = end_column(header, sender_words, recipient_words);
  // As in "region" and "regionTo".
  if (!from && to) {
    from = first_column(header, [&](const Words& words) {
      const std::string recipient = Words(header.cells[*to]).joined();
      return !words.empty() &&
             (recipient == words.joined() + "to" || recipient == "to" + words.joined());
    });
  }
  if (!from || !to) return std::nullopt;
  return PairColumns{*from, *to};
}

/// The first two columns that are not measurements, as in "timestamp,node1,node2,rtt".
PairColumns unnamed_ends(const TableRow& header) {
  std::vector<std::size_t> ends;
  for (std::size_t column = 0; column < header.used_width(); ++column) {
    const Words words(header.cells[column]);
    if (!words.has_only("time timestamp ts date datetime epoch index seq") && !names_latency(words))
      ends.push_back(column);
  }
  return ends.size() < 2 ? PairColumns{} : PairColumns{ends[0], ends[1]};
}

bool holds_no_number(std::span<const TableRow> rows, std::size_t column) {
  const auto cell_is = [&](const auto& test) {
    return
        [&](const TableRow& row) { return column < row.cells.size() && test(row.cells[column]); };
  };
  return std::ranges::any_of(rows, cell_is(is_name_cell)) &&
         std::ranges::none_of(rows, cell_is(is_time_cell));
}

PairColumns headed_columns(std::span<const TableRow> rows, Source& source) {
  const TableRow& header = rows[0];
  PairColumns columns = named_ends(header).value_or(unnamed_ends(header));
  columns.width = header.used_width();
  columns.unit = first_column(header, [](const Words& words) {
    return words.has_any("unit units") && words.has_only("unit units time latency rtt delay value");
  });
  columns.metric = first_column(header, [](const Words& words) {
    return words.has_any("metric measure quantity") &&
           words.has_only("metric measure quantity name");
  });
  std::vector<std::size_t> candidates;
  std::vector<std::string> headings;
  for (std::size_t column = 0; column < columns.width; ++column) {
    const bool is_text = columns.width > 3 && holds_no_number(rows.subspan(1), column) &&
                         !bears_on_timing(header.cells[column]) &&
                         !names_time_statistic(header.cells[column]);
    if (column == columns.from || column == columns.to || is_text) continue;
    candidates.push_back(column);
    headings.push_back(header.cells[column]);
  }
  if (candidates.empty()) {
    source.fail(header.line, "this list of pairs has no column of times",
                "Add one, as in source,destination,rtt_ms");
  }
  columns.time = candidates[choose_time(headings, "column", header.line, source)];
  return columns;
}

bool is_id(const std::string& cell) {
  return !cell.empty() && cell.find_first_not_of("0123456789") == std::string::npos;
}

/// Three columns of numbers that are too many rows, or too few, to be a matrix.
bool is_numbered_pair_list(const std::vector<TableRow>& rows) {
  const auto is_pair = [](const TableRow& row) {
    return row.used_width() == 3 && is_id(row.cells[0]) && is_id(row.cells[1]);
  };
  if (rows.size() == 3 || !std::ranges::all_of(rows, is_pair)) return false;
  return rows.size() < 2 || rows[0].cells[0] != "0" || rows[1].cells[1] != "0" ||
         (rows.size() > 3 && rows[2].cells[2] != "0");
}

/// Whether two columns that are not called source and destination seem to hold sites: they have
/// headings such as "node1" and "node2", or a name in common.
bool has_like_ends(const std::vector<TableRow>& rows) {
  const TableRow& header = rows[0];
  const PairColumns ends = unnamed_ends(header);
  const std::string& from = header.cells[ends.from];
  const std::string& to = header.cells[ends.to];
  if (!from.empty() && from.size() == to.size() && to.starts_with(from.substr(0, from.size() - 1)))
    return true;
  std::set<std::string> senders;
  for (const TableRow& row : rows) {
    if (ends.from < row.cells.size()) senders.insert(row.cells[ends.from]);
  }
  return std::ranges::any_of(rows, [&](const TableRow& row) {
    return ends.to < row.cells.size() && senders.contains(row.cells[ends.to]);
  });
}

class PairReader {
 public:
  PairReader(const Table& table, const Note& heading, Source& source)
      : source_(source),
        header_(header_of(table, source)),
        columns_(header_ ? headed_columns(table.first_rows(), source) : PairColumns{}),
        measurements_(source,
                      header_ ? Note{header_->cells[columns_.time], header_->line} : heading,
                      table.separator()) {
    if (header_ && !heading.text.empty()) source.note(heading.text, heading.line);
  }

  void read(const TableRow& row) {
    // Logs that were joined repeat their header.
    if (header_ && row.cells == header_->cells) return;
    if (is_summary(row)) {
      ++summaries_;
      return;
    }
    check_width(row, columns_.width, source_);
    if (columns_.metric && !is_latency_metric(row.cells[*columns_.metric], row.line)) return;
    const SiteId from = measurements_.site(row.cells[columns_.from], row.line);
    const SiteId to = measurements_.site(row.cells[columns_.to], row.line);
    const std::string& cell = row.cells[columns_.time];
    if (columns_.unit && is_time_cell(cell)) {
      measurements_.add(from, to, trim(cell + ' ' + row.cells[*columns_.unit]), row.line);
    } else {
      measurements_.add(from, to, cell, row.line);
    }
  }

  Matrix complete() {
    source_.warn_count(summaries_, "row", "of totals or averages ignored");
    const bool names_time = header_ && names_time_statistic(header_->cells[columns_.time]);
    if (!names_time) refuse_other_quantity("", 0, source_);
    return measurements_.complete();
  }

 private:
  static std::optional<TableRow> header_of(const Table& table, const Source& source) {
    const TableRow& first = table.first_rows().front();
    if (is_pair_header(first) ||
        (is_heading_row(first) && first.used_width() > 2 && is_name_cell(first.cells[2]))) {
      return first;
    }
    if (first.used_width() <= 3) return std::nullopt;
    source.fail(first.line, "this list of pairs has more than three columns and no header",
                "Add one, such as source,destination,min,avg,max");
  }

  bool is_summary(const TableRow& row) {
    const auto names_summary = [&](std::size_t column) {
      if (column >= row.cells.size() || site_names_.contains(row.cells[column])) return false;
      if (is_summary_name(row.cells[column])) return true;
      if (site_names_.size() < most_matrix_sites) site_names_.insert(row.cells[column]);
      return false;
    };
    const bool has_ends = row.used_width() > columns_.to && !row.cells[columns_.to].empty();
    return names_summary(columns_.from) || names_summary(columns_.to) ||
           (!has_ends && is_summary_name(row.cells[0]));
  }

  bool is_latency_metric(const std::string& metric, int line) {
    const bool is_latency = !names_other_quantity(metric);
    if (metrics_.size() > 100 || !metrics_.insert(metric).second) return is_latency;
    if (is_latency) {
      source_.note(metric, line);
    } else {
      source_.warn(
          fmt::format("the rows of {} are not applied{}", in_quotes(metric), stand_in_for(metric)));
    }
    return is_latency;
  }

  Source& source_;
  std::optional<TableRow> header_;
  PairColumns columns_;
  Measurements measurements_;
  std::unordered_set<std::string> site_names_;
  std::set<std::string> metrics_;
  std::size_t summaries_ = 0;
};

}  // namespace

bool is_pair_header(const TableRow& row) {
  return named_ends(row).has_value();
}

bool is_pair_table(const Table& table) {
  const std::vector<TableRow>& rows = table.first_rows();
  const TableRow& header = rows.front();
  // The sites of a matrix may be called "client" and "server".
  const auto is_matrix_row = [&](const TableRow& row) {
    return row.cells.size() > 1 && !row.cells[0].empty() && !is_name_cell(row.cells[1]) &&
           std::ranges::count(header.cells, row.cells[0]) > 0;
  };
  if (is_heading_row(header) && std::any_of(rows.begin() + 1, rows.end(), is_matrix_row))
    return false;
  if (is_pair_header(header) || is_numbered_pair_list(rows)) return true;
  const auto starts_with_two_names = [](const TableRow& row) {
    return row.cells.size() > 2 && is_name_cell(row.cells[0]) && is_name_cell(row.cells[1]);
  };
  if (std::ranges::count_if(rows, starts_with_two_names) * 4 > std::ssize(rows) * 3) return true;
  const auto names_a_column = [&](const TableRow& row) {
    return row.cells != header.cells &&
           std::ranges::any_of(row.cells, [&](const std::string& cell) {
             return !cell.empty() && std::ranges::count(header.cells, cell) > 0;
           });
  };
  return header.used_width() > 2 && is_heading_row(header) && has_like_ends(rows) &&
         std::none_of(rows.begin() + 1, rows.end(), names_a_column) &&
         std::any_of(header.cells.begin() + 2, header.cells.end(),
                     [](const std::string& cell) { return names_latency(Words(cell)); });
}

Matrix read_pair_table(Table table, Source& source, const Note& heading) {
  PairReader reader(table, heading, source);
  if (is_numbered_pair_list(table.first_rows()))
    source.warn("the three columns assumed to be a source, a destination and a time");
  table.for_each_row(source, [&](const TableRow& row) { reader.read(row); });
  return reader.complete();
}

}  // namespace sleepysim::platforms
