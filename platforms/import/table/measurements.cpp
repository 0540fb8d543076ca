#include "platforms/import/table/measurements.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "platforms/import/graph/repairs.hpp"
#include "platforms/import/latency_scale.hpp"
#include "platforms/import/table/table.hpp"
#include "platforms/topology/topologies.hpp"
#include "support/text.hpp"
#include "support/words.hpp"

namespace sleepysim::platforms {
namespace {

/// A cell of the matrix, and a time that was measured for it.
using Repeat = std::pair<std::size_t, Time>;

/// Returns how many cells it changed.
std::size_t take_medians(const std::vector<Repeat>& repeats, std::vector<Time>& latencies) {
  std::vector<std::vector<Time>> times;
  std::vector<std::size_t> cells;
  std::vector<int> index(repeats.empty() ? 0 : latencies.size(), -1);
  for (const auto& [cell, time] : repeats) {
    if (index[cell] < 0) {
      index[cell] = static_cast<int>(cells.size());
      cells.push_back(cell);
      times.push_back({latencies[cell]});
    }
    times[index[cell]].push_back(time);
  }
  for (const std::size_t cell : cells) {
    std::vector<Time>& all = times[index[cell]];
    std::ranges::sort(all);
    latencies[cell] = (all[(all.size() - 1) / 2] + all[all.size() / 2]) / 2;
  }
  return cells.size();
}

/// Some collections hold microseconds, and do not say so.
void warn_if_implausible(const std::vector<Time>& latencies, Source& source) {
  constexpr Time second = 1'000'000'000;
  const auto measured = std::ranges::count_if(latencies, [](Time time) { return time > 0; });
  if (2 * std::ranges::count_if(latencies, [](Time time) { return time > second; }) <= measured)
    return;
  source.warn("most latencies are over a second; if the file is in microseconds, set `unit` to us");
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
      if (*latency > 0) graph.edges.push_back({from, to, *latency, std::nullopt, true});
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

Measurements::Measurements(Source& source, Note heading, char separator)
    : source_(source), heading_(std::move(heading)), separator_(separator) {}

SiteId Measurements::site(const std::string& name, int line) {
  if (const auto known = id_of_spelling_.find(name); known != id_of_spelling_.end())
    return known->second;
  if (trim(name).empty()) source_.fail(line, "a site has no name", "Name every row and column");
  const auto [entry, is_new] = id_of_key_.try_emplace(site_key(name), sites_.size());
  if (is_new) sites_.push_back({printable(trim(name))});
  if (std::ssize(sites_) > most_matrix_sites) {
    source_.fail(line, "the matrix is past the limit of " + format_count(most_matrix_sites, "site"),
                 "Import a part of it");
  }
  return id_of_spelling_[name] = entry->second;
}

void Measurements::add(SiteId from, SiteId to, std::string_view cell, int line) {
  const std::optional<CellNumber> number = parse_cell_number(cell);
  if (!number) {
    if (is_blank_cell(cell) || (from == to && is_one_of(lower_case(cell), "x \u00d7 \\ /"))) return;
    source_.fail(
        line,
        fmt::format("the cell from {} to {} is {}, which is not a time",
                    in_quotes(sites_[from].name), in_quotes(sites_[to].name), in_quotes(cell)),
        "Write a number such as 12.5 or 12.5ms, or leave it blank");
  }
  if (number->value < 0) {
    const bool is_marker = number->value == -1 || number->value == -999 || number->value == -9999;
    if (!is_marker) refuse_negative_latency(cell, source_.place(line));
    ++marked_unmeasured_;
    return;
  }
  if (samples_.size() == most_measurements) {
    source_.fail(line, "the file is past the limit of " + format_count(most_measurements, "time"),
                 "Keep a shorter stretch of the log");
  }
  Spelling& spelling = spellings_.at(static_cast<std::size_t>(number->mark));
  if (spelling.cells++ == 0) spelling.example = {std::string(cell), line};
  samples_.push_back({number->value, number->nanoseconds_per_unit, line,
                      static_cast<std::uint32_t>(from * most_matrix_sites + to) & 0xffffffU,
                      number->mark == DecimalMark::comma_or_thousands});
}

bool Measurements::commas_group_thousands() const {
  const auto spelling = [&](DecimalMark mark) -> const Spelling& {
    return spellings_.at(static_cast<std::size_t>(mark));
  };
  const auto refuse_if_rare = [&](const Spelling& doubtful, const char* mark) {
    if (doubtful.cells == 0 || 2 * doubtful.cells >= samples_.size()) return;
    source_.fail(
        doubtful.example.line,
        fmt::format("the {} in {} could mark decimals or thousands", mark,
                    in_quotes(doubtful.example.text)),
        "Write thousands with no separator, and decimals with a point and not three digits");
  };
  const Spelling& sure_point = spelling(DecimalMark::point);
  const Spelling& point =
      sure_point.cells > 0 ? sure_point : spelling(DecimalMark::point_or_thousands);
  const Spelling& doubtful_comma = spelling(DecimalMark::comma_or_thousands);
  if (spelling(DecimalMark::comma).cells > 0) {
    if (point.cells == 0) return false;
    source_.fail(
        point.example.line,
        in_quotes(point.example.text) + " has a point, but other cells have a decimal comma",
        "Use one decimal mark throughout, and no thousands separator");
  }
  // Semicolons are the custom where a point groups thousands, and commas where it does not.
  if (sure_point.cells == 0 && separator_ == ';') refuse_if_rare(point, "point");
  if (sure_point.cells == 0 && separator_ != ',' && point.cells > 0 &&
      (separator_ == ';' || 2 * point.cells < samples_.size()))
    source_.warn(
        fmt::format("points, as in {}, assumed to mark decimals", in_quotes(point.example.text)));
  if (point.cells > 0 || doubtful_comma.cells == 0) return true;
  refuse_if_rare(doubtful_comma, "comma");
  source_.warn(fmt::format("commas, as in {}, assumed to mark decimals",
                           in_quotes(doubtful_comma.example.text)));
  return false;
}

std::vector<Time> Measurements::read_samples() {
  const double comma_factor = commas_group_thousands() ? 1000 : 1;
  LatencyScale scale(source_, heading_, {Times::round_trip});
  std::vector<Time> latencies(sites_.size() * sites_.size(), unknown_latency);
  std::vector<Repeat> repeats;
  std::size_t zeros = 0;
  for (const Sample& sample : samples_) {
    const double amount = sample.amount * (sample.has_doubtful_comma ? comma_factor : 1);
    const Time latency = scale.one_way(amount, sample.nanoseconds_per_unit, sample.line);
    const std::size_t from = sample.pair / most_matrix_sites;
    const std::size_t to = sample.pair % most_matrix_sites;
    const std::size_t cell = from * sites_.size() + to;
    if (latency == 0 && from != to) {
      ++zeros;
    } else if (latencies[cell] == unknown_latency) {
      latencies[cell] = latency;
    } else {
      repeats.emplace_back(cell, latency);
    }
  }
  samples_.clear();
  const std::size_t repeated = take_medians(repeats, latencies);
  scale.warn(source_);
  if (scale.has_assumed_unit()) warn_if_implausible(latencies, source_);
  source_.warn_count(repeated, "pair", "measured more than once given the median");
  source_.warn_count(zeros, "zero", "between different sites taken as blank");
  source_.warn_count(marked_unmeasured_, "negative mark", "such as -1 taken as blank");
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
