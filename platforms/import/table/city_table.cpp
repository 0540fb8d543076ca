// A row for each place, with its coordinates and perhaps a weight. Latencies follow from distance.
#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include <fmt/format.h>

#include "platforms/geography.hpp"
#include "platforms/import/quantities.hpp"
#include "platforms/import/table/table.hpp"
#include "platforms/import/yaml_platform.hpp"
#include "support/cells.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

/// The column headed by the earliest of `names`, alone or else among other words.
std::optional<std::size_t> city_column(const TableRow& header, std::string_view names) {
  for (const bool alone : {true, false}) {
    for (const std::string_view name : split(names, ' ')) {
      for (std::size_t column = 0; column < header.cells.size(); ++column) {
        const Words words(header.cells[column]);
        if (alone ? words.joined() == name : words.has_any(name)) return column;
      }
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> latitude_column(const TableRow& header) {
  return city_column(header, "latitude lat");
}

std::optional<std::size_t> longitude_column(const TableRow& header) {
  return city_column(header, "longitude lon lng long");
}

class CityReader {
 public:
  CityReader(const std::vector<TableRow>& rows, Source& source)
      : source_(source),
        header_(rows[0]),
        latitude_(latitude_column(header_).value_or(0)),
        longitude_(longitude_column(header_).value_or(0)),
        name_(city_column(header_,
                          "city name site location label place town region host node country id")) {
    choose_weight(std::span(rows).subspan(1));
    for (const std::string& heading : header_.cells) {
      if (bears_on_timing(heading) || names_latency(Words(heading)))
        source.warn(fmt::format("the column {} is not applied{}", in_quotes(heading),
                                stand_in_for(heading)));
    }
  }

  void read(const TableRow& row) {
    if (row.cells == header_.cells) return;
    const auto is_blank = [&](std::size_t column) {
      return column >= row.cells.size() || is_blank_cell(row.cells[column]);
    };
    if (is_summary_name(row.cells[0]) ||
        (name_ && !is_blank(*name_) && is_summary_name(row.cells[*name_]))) {
      ++summaries_;
      return;
    }
    check_width(row, header_.used_width(), source_);
    const std::string name = name_ && !row.cells[*name_].empty() ? printable(row.cells[*name_])
                                                                 : std::to_string(sites_.size());
    if (is_blank(latitude_) || is_blank(longitude_)) return unlocated_.push_back(name);
    const double north = degrees(row, latitude_, "n", "s");
    const Coordinates at =
        checked_coordinates(north, degrees(row, longitude_, "e", "w"), source_.place(row.line));
    add({.name = name, .coordinates = at, .weight = weight_ ? weight_in(row, *weight_) : 1},
        row.line);
  }

  std::vector<Site> sites() {
    if (sites_.empty())
      source_.fail(0, "no row has coordinates", "Give each city its own, in degrees");
    source_.warn_count(summaries_, "row", "of totals or averages ignored");
    source_.warn_count(unlocated_.size(), "row",
                       "without coordinates dropped: " + quote_first_few(unlocated_));
    source_.warn_count(merged_, "row", "added to the weight of a site listed before");
    source_.warn_count(renamed_, "site", "with a duplicate name renamed, by adding a number");
    source_.warn_count(blank_weights_, "blank weight", "taken as 0");
    return std::move(sites_);
  }

 private:
  void choose_weight(std::span<const TableRow> rows) {
    if (const Node* option = source_.option("column")) {
      weight_ = option->choice(header_.cells);
      return;
    }
    TableRow numeric = header_;
    std::vector<std::string> candidates;
    for (std::size_t column = 0; column < numeric.cells.size(); ++column) {
      const auto is_number = [&](const TableRow& row) {
        return column < row.cells.size() && is_time_cell(without_percent(row.cells[column]));
      };
      const bool is_free = column != latitude_ && column != longitude_ && column != name_;
      if (!is_free || std::ranges::none_of(rows, is_number)) numeric.cells[column].clear();
      if (!numeric.cells[column].empty()) candidates.push_back(numeric.cells[column]);
    }
    weight_ = city_column(numeric,
                          "weight parties nodes validators peers replicas servers miners relays "
                          "count stake share percent percentage fraction users population pop");
    if (weight_) {
      source_.warn(
          fmt::format("weights taken from the column {}; `placement: weighted` follows them",
                      in_quotes(header_.cells[*weight_])));
    } else if (!candidates.empty()) {
      source_.warn("every site given the weight 1; set `column` to take weights from " +
                   quote_first_few(candidates));
    }
  }

  static std::string_view without_percent(std::string_view cell) {
    return cell.ends_with('%') ? trim(cell.substr(0, cell.size() - 1)) : cell;
  }

  /// As in "-33.9", "33,9" and "33.9° S".
  double degrees(const TableRow& row, std::size_t column, std::string_view plus,
                 std::string_view minus) {
    const std::string cell = lower_case(row.cells[column]);
    const bool is_negated = cell.ends_with(minus);
    std::string_view digits = cell;
    if (is_negated || cell.ends_with(plus)) digits = trim(digits.substr(0, digits.size() - 1));
    if (digits.ends_with("\u00b0")) digits.remove_suffix(std::string_view("\u00b0").size());
    const auto number = parse_cell_number(digits);
    if (!number || number->nanoseconds_per_unit > 0) {
      source_.fail(row.line,
                   fmt::format("the coordinate {} is not a number", in_quotes(row.cells[column])),
                   "Write decimal degrees, such as 48.86 or -74.01");
    }
    if (digits.find(',') != std::string_view::npos) has_decimal_commas_ = true;
    return is_negated ? -number->value : number->value;
  }

  /// The coordinates show which mark groups thousands.
  double weight_in(const TableRow& row, std::size_t column) {
    const std::string_view cell = without_percent(row.cells[column]);
    if (is_blank_cell(cell)) {
      ++blank_weights_;
      return 0;
    }
    const auto number = parse_cell_number(cell);
    if (!number) return read_weight(Node::scalar(std::string(cell), source_.place(row.line)));
    const bool is_grouped = number->mark == (has_decimal_commas_ ? DecimalMark::point_or_thousands
                                                                 : DecimalMark::comma_or_thousands);
    const double weight = is_grouped ? std::round(number->value * 1000) : number->value;
    return read_weight(Node::scalar(fmt::format("{}", weight), source_.place(row.line)));
  }

  void add(Site site, int line) {
    std::vector<std::size_t>& namesakes = sites_named_[site_key(site.name)];
    for (const std::size_t index : namesakes) {
      const Coordinates known = sites_[index].coordinates.value_or(Coordinates{});
      if (great_circle_km(known, site.coordinates.value_or(Coordinates{})) > 0) continue;
      sites_[index].weight += site.weight;
      ++merged_;
      return;
    }
    if (std::ssize(sites_) == most_matrix_sites) {
      source_.fail(line, "the list is past the limit of " + format_count(most_matrix_sites, "site"),
                   "Keep the largest cities");
    }
    namesakes.push_back(sites_.size());
    if (namesakes.size() > 1) {
      site.name += fmt::format(" ({})", namesakes.size());
      ++renamed_;
    }
    sites_.push_back(std::move(site));
  }

  Source& source_;
  TableRow header_;
  std::size_t latitude_;
  std::size_t longitude_;
  std::optional<std::size_t> name_;
  std::optional<std::size_t> weight_;
  bool has_decimal_commas_ = false;
  std::vector<Site> sites_;
  std::map<std::string, std::vector<std::size_t>> sites_named_;
  std::vector<std::string> unlocated_;
  std::size_t summaries_ = 0;
  std::size_t merged_ = 0;
  std::size_t renamed_ = 0;
  std::size_t blank_weights_ = 0;
};

}  // namespace

bool is_city_header(const TableRow& row) {
  // The sites of a matrix may be called Long Beach and the like, so one word must stand alone.
  const auto is_bare = [&](std::optional<std::size_t> column) {
    return column && Words(row.cells[*column])
                         .has_only(
                             "latitude lat longitude lon lng long deg degrees \u00b0 n e geo "
                             "location coordinates coords position city site decimal");
  };
  return row.cells.size() < 200 && is_bare(latitude_column(row)) && is_bare(longitude_column(row));
}

Matrix read_city_table(Table table, Source& source) {
  CityReader reader(table.first_rows(), source);
  table.for_each_row(source, [&](const TableRow& row) { reader.read(row); });
  Matrix matrix{reader.sites(), {}, source.bandwidth_option()};
  const Node* option = source.option("stretch");
  const double stretch = option != nullptr ? read_stretch(*option) : default_stretch;
  for (const Site& from : matrix.sites) {
    for (const Site& to : matrix.sites) {
      const double kilometres = great_circle_km(from.coordinates.value_or(Coordinates{}),
                                                to.coordinates.value_or(Coordinates{}));
      matrix.latencies.push_back(
          &from == &to ? 0 : std::max(fibre_latency(kilometres * stretch), least_derived_latency));
    }
  }
  source.warn(fmt::format(
      "every pair timed from coordinates: {} times the great circle, at 200,000 km/s", stretch));
  return matrix;
}

}  // namespace sleepysim::platforms
