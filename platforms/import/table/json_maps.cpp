// A matrix as a map from each sender to a map from each recipient.
#include <algorithm>

#include <fmt/format.h>

#include "platforms/import/quantities.hpp"
#include "platforms/import/table/json_tables.hpp"
#include "platforms/import/table/measurements.hpp"
#include "platforms/import/table/table.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

/// Empty if the cells are plain times.
std::string chosen_statistic(const Node& matrix, Source& source) {
  std::vector<std::string> paths;
  for (const auto& [sender, row] : matrix.entries()) {
    for_each_child(row, [&](const std::string&, const Node& cell) {
      if (cell.is_map()) add_new_paths(fields_of(cell), paths);
    });
  }
  std::erase_if(paths, [](const std::string& path) { return Words(path).has_any("unit units"); });
  return paths.empty() ? "" : paths[choose_time(paths, "key", matrix.place().line, source)];
}

class MapOfMapsReader {
 public:
  MapOfMapsReader(const std::string& statistic, const Note& heading, Source& source)
      : source_(source), statistic_(statistic), measurements_(source, heading) {}

  Matrix read(const Node& matrix) {
    std::vector<bool> senders(most_matrix_sites);
    for (const Node::Entry& row : matrix.entries()) {
      if (!holds_settings(row) && !is_summary_name(row.key.text())) site_once(row.key, senders);
    }
    for (const Node::Entry& row : matrix.entries()) {
      if (!holds_settings(row) && !is_summary(row.key))
        read_row(measurements_.site(row.key.text(), 0), row.value);
    }
    source_.warn_count(summaries_, "key", "of totals or averages ignored");
    return measurements_.complete();
  }

 private:
  bool is_summary(const Node& name) {
    const bool found = is_summary_name(name.text());
    summaries_ += found ? 1 : 0;
    return found;
  }

  SiteId site_once(const Node& name, std::vector<bool>& seen) {
    const SiteId site = measurements_.site(name.text(), name.place().line);
    if (seen[site]) name.fail(fmt::format("the key {} appears twice", name.describe()), "Keep one");
    seen[site] = true;
    return site;
  }

  void read_row(SiteId from, const Node& row) {
    std::vector<bool> recipients(most_matrix_sites);
    for (const auto& [name, cell] : row.entries()) {
      if (!measurements_.has_site(name.text()) && is_summary(name)) continue;
      const SiteId to = site_once(name, recipients);
      if (!cell.is_map()) {
        add(from, to, cell, "");
      } else if (const Node* value = field_at(fields_of(cell), statistic_)) {
        add(from, to, *value, unit_beside(cell));
      }
    }
  }

  std::string unit_beside(const Node& cell) const {
    const std::size_t last_dot = statistic_.rfind('.');
    const std::string parent = last_dot == std::string::npos ? "" : statistic_.substr(0, last_dot);
    const std::vector<JsonField> fields = fields_of(cell);
    for (const std::string& path :
         {join_keys(parent, "unit"), join_keys(parent, "units"), std::string("unit")}) {
      const Node* unit = field_at(fields, path);
      if (unit != nullptr && unit->is_scalar()) return unit->text();
    }
    return "";
  }

  void add(SiteId from, SiteId to, const Node& value, const std::string& unit) {
    if (value.is_list()) {
      for (const Node& sample : value.items()) add(from, to, sample, unit);
    } else if (unit.empty() || !is_time_cell(value.text())) {
      measurements_.add(from, to, trim(value.text()), value.place().line);
    } else {
      measurements_.add(from, to, value.text() + ' ' + unit, value.place().line);
    }
  }

  Source& source_;
  const std::string& statistic_;
  Measurements measurements_;
  std::size_t summaries_ = 0;
};

}  // namespace

Matrix read_map_of_maps(const JsonTable& found, Source& source) {
  const std::string statistic = chosen_statistic(*found.table, source);
  if (statistic.empty()) source.warn_unused("column", "each pair has one time");
  const Note heading{statistic.empty() ? found.path : join_keys(found.path, statistic),
                     found.table->place().line};
  refuse_other_quantity(heading.text, heading.line, source);
  return MapOfMapsReader(statistic, heading, source).read(*found.table);
}

}  // namespace sleepysim::platforms
