#include "platforms/import/measurements.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/format.h>

#include "platforms/import/graph_repairs.hpp"
#include "platforms/topology/topologies.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

/// Whether its last comma could be a thousands separator, as in "1,250" but not "12,5".
bool comma_may_group(std::string_view cell) {
  const std::size_t comma = cell.rfind(',');
  const std::size_t digits_end =
      std::min(cell.find_first_not_of("0123456789", comma + 1), cell.size());
  return digits_end - comma == 4 && cell.find('.') > comma && !cell.starts_with("0,") &&
         cell.find(',') <= 3;
}

bool has(std::string_view cell, char mark) {
  return cell.find(mark) != std::string_view::npos;
}

std::size_t fill_from_opposites(Matrix& matrix) {
  const std::size_t sites = matrix.sites.size();
  std::size_t filled = 0;
  for (std::size_t from = 0; from < sites; ++from) {
    for (std::size_t to = 0; to < sites; ++to) {
      Time& latency = matrix.latencies[from * sites + to];
      if (latency != unknown_latency) continue;
      latency = from == to ? 0 : matrix.latencies[to * sites + from];
      filled += latency > 0 ? 1 : 0;
    }
  }
  return filled;
}

Graph graph_of_known(const Matrix& matrix) {
  Graph graph{matrix.sites, static_cast<int>(matrix.sites.size()), {}};
  auto latency = matrix.latencies.begin();
  for (SiteId from = 0; from < graph.sites; ++from) {
    for (SiteId to = 0; to < graph.sites; ++to, ++latency) {
      if (*latency > 0) graph.cables.push_back({from, to, *latency, std::nullopt, true});
    }
  }
  return graph;
}

void fill_from_paths(Matrix& matrix, Source& source) {
  if (std::ranges::count(matrix.latencies, unknown_latency) == 0) return;
  Graph graph = graph_of_known(matrix);
  const std::vector<int> kept = keep_largest_component(graph, source);
  const PathFinder paths(graph);
  std::vector<Time> latencies;
  std::size_t filled = 0;
  for (SiteId from = 0; from < graph.sites; ++from) {
    std::vector<Time> least;
    for (SiteId to = 0; to < graph.sites; ++to) {
      latencies.push_back(matrix.latencies[kept[from] * matrix.sites.size() + kept[to]]);
      if (latencies.back() != unknown_latency) continue;
      if (least.empty()) least = paths.least_latencies(from);
      latencies.back() = least[to];
      ++filled;
    }
  }
  matrix.sites = std::move(graph.nodes);
  matrix.latencies = std::move(latencies);
  source.warn_count(filled, "blank", "filled with the fastest path through measured pairs");
}

}  // namespace

bool is_blank_cell(std::string_view cell) {
  static constexpr std::array words = {"",    "-",    "--",   "\u2013", "\u2014",
                                       "?",   "*",    "na",   "n/a",    "#n/a",
                                       "nan", "null", "none", "inf",    "timeout"};
  if (!cell.empty() && cell[0] >= '0' && cell[0] <= '9') return false;
  return std::ranges::any_of(words,
                             [&](const char* word) { return equal_ignoring_case(cell, word); });
}

bool is_time_cell(std::string_view cell) {
  if (cell.starts_with("\u2212")) cell.remove_prefix(std::string_view("\u2212").size());
  const std::size_t last_digit = cell.find_last_of("0123456789");
  if (last_digit == std::string_view::npos) return false;
  const std::string unit = lower_case(trim(cell.substr(last_digit + 1)));
  static constexpr std::array units = {"",        ".",       "ms", "s",    "us",
                                       "\u00b5s", "\u03bcs", "ns", "msec", "sec"};
  std::string number(cell.substr(0, last_digit + 1));
  std::erase(number, ',');
  return std::ranges::count(units, unit) > 0 && parse_real(number);
}

std::string site_key(std::string_view name) {
  // For U+00C0 to U+00DF, and their small letters 32 places on. A dot keeps the letter as it is.
  constexpr std::string_view unaccented = "aaaaaa.ceeeeiiii.nooooo.ouuuuy..";
  const std::string lower = lower_case(trim(name));
  std::string key;
  for (std::string_view rest = lower; !rest.empty();) {
    const std::string_view letter = rest.substr(0, std::max(utf8_length(rest), 1));
    rest.remove_prefix(letter.size());
    const char plain = letter[0] == '\xc3' ? unaccented[letter.back() & 0x1f] : '.';
    const bool is_combining_accent = letter[0] == '\xcc';
    if (letter == "_" || letter == "\u00a0") {
      key += ' ';
    } else if (plain != '.') {
      key += plain;
    } else if (!is_combining_accent) {
      key += letter;
    }
  }
  return key;
}

Measurements::Measurements(Source& source, std::string_view heading)
    : source_(source), scale_(source, heading, Times::round_trip) {}

SiteId Measurements::site(std::string_view name, int line) {
  if (trim(name).empty()) source_.fail(line, "a site has no name", "Name every row and column");
  const auto [entry, is_new] = ids_.try_emplace(site_key(name), sites_.size());
  if (is_new) sites_.push_back({printable(trim(name))});
  if (std::ssize(sites_) > most_matrix_sites) {
    source_.fail(line, "the matrix is past the limit of " + format_count(most_matrix_sites, "site"),
                 "Import a part of it");
  }
  return entry->second;
}

void Measurements::add(SiteId from, SiteId to, std::string_view cell, int line) {
  if (is_blank_cell(cell)) return;
  if (!is_time_cell(cell)) {
    source_.fail(
        line,
        fmt::format("the cell from {} to {} is {}, which is not a time",
                    in_quotes(sites_[from].name), in_quotes(sites_[to].name), in_quotes(cell)),
        "Write a number such as 12.5 or 12.5ms, or leave it blank");
  }
  samples_.push_back({from, to, line, cell});
}

bool Measurements::has_decimal_commas() {
  const Sample* doubtful = nullptr;
  std::size_t with_comma = 0;
  bool any_point = false;
  for (const Sample& sample : samples_) {
    any_point = any_point || has(sample.cell, '.');
    if (!has(sample.cell, ',')) continue;
    if (!comma_may_group(sample.cell)) return true;
    doubtful = &sample;
    ++with_comma;
  }
  if (doubtful == nullptr || any_point) return false;
  if (2 * with_comma < samples_.size()) {
    source_.fail(
        doubtful->line,
        fmt::format("the comma in {} could mark decimals or thousands", in_quotes(doubtful->cell)),
        "Write it with a decimal point, or with no separator");
  }
  source_.warn(
      fmt::format("commas, as in {}, assumed to mark decimals", in_quotes(doubtful->cell)));
  return true;
}

std::string Measurements::plain_number(const Sample& sample, bool decimal_commas) const {
  std::string number(sample.cell);
  if (!decimal_commas) {
    std::erase(number, ',');
    return number;
  }
  if (has(number, '.') && (!has(number, ',') || number.rfind('.') > number.find(','))) {
    source_.fail(
        sample.line,
        fmt::format("{} has a point, but other cells have a decimal comma", in_quotes(number)),
        "Use one decimal mark throughout, and no thousands separator");
  }
  std::erase(number, '.');
  std::ranges::replace(number, ',', '.');
  return number;
}

std::vector<Time> Measurements::read_samples() {
  const bool decimal_commas = has_decimal_commas();
  std::vector<Time> latencies(sites_.size() * sites_.size(), unknown_latency);
  std::map<std::size_t, std::vector<Time>> repeated;
  std::size_t zeros = 0;
  for (const Sample& sample : samples_) {
    const Time latency = scale_.one_way(plain_number(sample, decimal_commas), sample.line);
    const std::size_t cell = sample.from * sites_.size() + sample.to;
    if (latency == 0 && sample.from != sample.to) {
      ++zeros;
    } else if (latencies[cell] == unknown_latency) {
      latencies[cell] = latency;
    } else {
      repeated.try_emplace(cell, 1, latencies[cell]).first->second.push_back(latency);
    }
  }
  for (auto& [cell, times] : repeated) {
    std::ranges::sort(times);
    latencies[cell] = (times[(times.size() - 1) / 2] + times[times.size() / 2]) / 2;
  }
  if (const auto assumption = scale_.assumption()) source_.warn(*assumption);
  source_.warn_count(repeated.size(), "pair", "measured more than once given the median");
  source_.warn_count(zeros, "zero", "between different sites taken as blank");
  return latencies;
}

Matrix Measurements::complete() {
  Matrix matrix{sites_, read_samples(), source_.bandwidth_option()};
  const std::size_t sites = sites_.size();
  bool any_measured = false;
  for (std::size_t cell = 0; cell < matrix.latencies.size(); ++cell) {
    any_measured = any_measured || (matrix.latencies[cell] > 0 && cell % (sites + 1) != 0);
  }
  if (!any_measured) {
    source_.fail(0, "the matrix holds no time between two different sites",
                 "Check that it is the right file");
  }
  source_.warn_count(fill_from_opposites(matrix), "blank", "filled from the opposite direction");
  fill_from_paths(matrix, source_);
  return matrix;
}

}  // namespace sleepysim::platforms
