// Tables in JSON: a map of maps, a list of lists, or a list of records, perhaps inside other maps.
#include <algorithm>
#include <functional>

#include <fmt/format.h>

#include "platforms/import/document.hpp"
#include "platforms/import/quantities.hpp"
#include "platforms/import/table/measurements.hpp"
#include "platforms/import/table/table.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

template <typename Test>
bool holds_only(const Node& node, const Test& test) {
  bool any = false;
  bool all = true;
  for_each_child(node, [&](const std::string& /*key*/, const Node& child) {
    any = true;
    all = all && std::invoke(test, child);
  });
  return any && all;
}

bool is_list_of_scalars(const Node& node) {
  return node.is_list() && (node.items().empty() || holds_only(node, &Node::is_scalar));
}

bool holds_time(const Node& node) {
  if (node.is_scalar()) return is_time_cell(node.text());
  bool found = false;
  for_each_child(
      node, [&](const std::string&, const Node& child) { found = found || holds_time(child); });
  return found;
}

/// As in {"min": 10, "avg": 12}.
bool is_statistics(const Node& node) {
  return node.is_map() && std::ranges::any_of(node.entries(), [](const Node::Entry& entry) {
           return (names_time_statistic(entry.key.text()) || bears_on_timing(entry.key.text())) &&
                  (!entry.value.is_map() || is_statistics(entry.value));
         });
}

/// A time, repeated samples of one, or statistics of them.
bool is_json_cell(const Node& node) {
  if (node.is_list()) return is_list_of_scalars(node);
  return node.is_scalar() || node.entries().empty() || is_statistics(node);
}

bool is_json_row(const Node& node) {
  return node.is_map() && (node.entries().empty() || holds_only(node, is_json_cell));
}

bool holds_settings(const Node::Entry& entry) {
  return !entry.value.is_map() ||
         is_one_of(Words(entry.key.text()).joined(),
                   "meta metadata info config settings params parameters units");
}

/// Settings such as the unit may stand among the rows.
bool is_map_of_maps(const Node& node) {
  bool any_row = false;
  for (const Node::Entry& entry : node.entries()) {
    const Node& row = entry.value;
    if (!row.is_list() && holds_settings(entry)) continue;
    if (!is_json_row(row)) return false;
    any_row = any_row || (holds_time(row) && !is_statistics(row));
  }
  return any_row;
}

/// As in {"A": [0, 12], "B": [13, 0]}.
bool is_map_of_lists(const Node& node) {
  return node.is_map() && holds_only(node, [&](const Node& row) {
           return is_list_of_scalars(row) && row.items().size() == node.entries().size() &&
                  holds_time(row);
         });
}

bool is_json_table(const Node& node) {
  if (node.is_map()) return is_map_of_maps(node) || is_map_of_lists(node);
  return (holds_only(node, &Node::is_map) || holds_only(node, is_list_of_scalars)) &&
         holds_time(node);
}

struct JsonTable {
  const Node* table;
  const Node* parent;
  /// The keys that lead to it, as in "data.rtt".
  std::string path;
};

std::string inside(const std::string& path, const std::string& key) {
  return path.empty() ? key : path + '.' + key;
}

/// Notes the settings that it passes, too.
void find_json_tables(const JsonTable& here, std::vector<JsonTable>& found, Source& source) {
  const Node& node = *here.table;
  if (!node.is_map() && !node.is_list()) return;
  const bool is_table = is_json_table(node);
  if (is_table) found.push_back(here);
  if (!node.is_map()) return;
  for (const Node::Entry& entry : node.entries()) {
    const auto& [key, value] = entry;
    const std::string path = inside(here.path, key.text());
    if (value.is_scalar()) source.note_setting(path, value.text(), value.place().line);
    if (!is_table || holds_settings(entry)) find_json_tables({&value, &node, path}, found, source);
  }
}

struct Field {
  std::string path;
  const Node* value;
};

void flatten(const Node& node, const std::string& path, std::vector<Field>& fields) {
  if (!node.is_map()) return fields.push_back({path, &node});
  for (const auto& [key, value] : node.entries()) flatten(value, inside(path, key.text()), fields);
}

std::vector<Field> fields_of(const Node& node) {
  std::vector<Field> fields;
  flatten(node, "", fields);
  return fields;
}

const Node* field_at(const std::vector<Field>& fields, const std::string& path) {
  const auto found = std::ranges::find_if(
      fields, [&](const Field& field) { return equal_ignoring_case(field.path, path); });
  return found != fields.end() ? found->value : nullptr;
}

void add_new_paths(const std::vector<Field>& fields, std::vector<std::string>& paths) {
  constexpr std::size_t most_paths = 200;
  for (const Field& field : fields) {
    const auto is_same = [&](const auto& path) { return equal_ignoring_case(path, field.path); };
    if (paths.size() < most_paths && std::ranges::none_of(paths, is_same))
      paths.push_back(field.path);
  }
}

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
    const std::vector<Field> fields = fields_of(cell);
    for (const std::string& path :
         {inside(parent, "unit"), inside(parent, "units"), std::string("unit")}) {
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

TableRow row_of_scalars(const Node& list) {
  TableRow row{list.place().line};
  for (const Node& cell : list.items()) row.cells.emplace_back(trim(cell.text()));
  if (row.cells.empty()) row.cells.emplace_back();
  return row;
}

void name_rows_and_columns(std::vector<TableRow>& rows, TableRow header) {
  for (std::size_t row = 0; row < rows.size(); ++row)
    rows[row].cells.insert(rows[row].cells.begin(), header.cells[row]);
  header.cells.insert(header.cells.begin(), "site");
  rows.insert(rows.begin(), std::move(header));
}

/// The names are the keys of the rows, or those of a list beside the matrix.
std::vector<TableRow> rows_of_lists(const JsonTable& found) {
  std::vector<TableRow> rows;
  TableRow keys{found.table->place().line};
  for_each_child(*found.table, [&](const std::string& key, const Node& row) {
    keys.cells.push_back(key);
    rows.push_back(row_of_scalars(row));
  });
  if (found.table->is_map()) name_rows_and_columns(rows, keys);
  if (found.table->is_map() || !found.parent->is_map()) return rows;
  for (const char* key : {"sites", "names", "labels", "regions", "nodes", "cities", "locations",
                          "hosts", "columns"}) {
    const Node* names = found.parent->find(key);
    if (names == nullptr || !names->is_list() || !holds_only(*names, &Node::is_scalar)) continue;
    const TableRow header = row_of_scalars(*names);
    if (is_pair_header(header) || is_city_header(header)) {
      rows.insert(rows.begin(), header);
    } else if (header.cells.size() == rows.size()) {
      name_rows_and_columns(rows, header);
    } else {
      names->fail(fmt::format("there are {} for {}", format_count(header.cells.size(), "name"),
                              format_count(rows.size(), "row")),
                  "Give a name for each row");
    }
    break;
  }
  return rows;
}

/// A record that holds a list of records, or of samples, stands for one record for each.
void expand_record(std::vector<Field> fields, std::vector<std::vector<Field>>& records) {
  const auto list = std::ranges::find_if(fields, [](const Field& field) {
    return field.value->is_list() && holds_time(*field.value) &&
           (holds_only(*field.value, &Node::is_map) || names_time_statistic(field.path));
  });
  if (list == fields.end()) return records.push_back(std::move(fields));
  const Field expanded = *list;
  fields.erase(list);
  for (const Node& item : expanded.value->items()) {
    records.push_back(fields);
    flatten(item, item.is_map() ? "" : expanded.path, records.back());
  }
}

std::vector<TableRow> rows_of_records(const JsonTable& found, const Source& source) {
  std::vector<std::vector<Field>> records;
  std::size_t values = 0;
  for (const Node& item : found.table->items()) {
    const std::size_t before = records.size();
    expand_record(fields_of(item), records);
    source.check_value_count(values += (records.size() - before) * records.back().size(),
                             item.place().line);
  }
  TableRow header{found.table->place().line};
  for (const std::vector<Field>& fields : records) add_new_paths(fields, header.cells);
  std::vector<TableRow> rows = {header};
  for (const std::vector<Field>& fields : records) {
    TableRow& row =
        rows.emplace_back(TableRow{fields.empty() ? 0 : fields.back().value->place().line});
    for (const std::string& path : header.cells) {
      const Node* value = field_at(fields, path);
      row.cells.emplace_back(value != nullptr && value->is_scalar() ? trim(value->text()) : "");
    }
  }
  return rows;
}

/// As in {"Paris": {"lat": 48.86, "lon": 2.35}}. Empty if the rows are something else.
std::vector<TableRow> rows_of_cities(const Node& map) {
  TableRow header{map.place().line, {"name"}};
  const auto first =
      std::ranges::find_if(map.entries(), [](const auto& entry) { return entry.value.is_map(); });
  add_new_paths(fields_of(first->value), header.cells);
  if (!is_city_header(header)) return {};
  std::vector<TableRow> rows = {header};
  for (const auto& [name, city] : map.entries()) {
    if (!city.is_map()) continue;
    const std::vector<Field> fields = fields_of(city);
    TableRow& row = rows.emplace_back(TableRow{name.place().line, {name.text()}});
    for (std::size_t column = 1; column < header.cells.size(); ++column) {
      const Node* value = field_at(fields, header.cells[column]);
      row.cells.emplace_back(value != nullptr && value->is_scalar() ? trim(value->text()) : "");
    }
  }
  return rows;
}

/// As in [{"site": "A", "A": 0, "B": 12}, ...], which is a matrix.
bool names_its_own_rows(const std::vector<TableRow>& rows) {
  return rows.size() > 1 && !is_pair_header(rows[0]) &&
         std::ranges::count(rows[0].cells, rows[1].cells[0]) > 0;
}

JsonTable choose_json_table(const Node& document, Source& source) {
  // The key under which `platform --json` gives its one-way matrix.
  const Node* ours = document.is_map() ? document.find("latency_seconds") : nullptr;
  if (ours != nullptr && is_json_table(*ours)) return {ours, &document, "one-way seconds"};
  std::vector<JsonTable> found;
  find_json_tables({&document, &document, ""}, found, source);
  if (found.empty()) {
    source.fail(0, "this JSON holds neither a graph nor a latency matrix",
                R"(Give `nodes` and `links`, or times nested as in {"A": {"B": 12.5}})");
  }
  if (found.size() == 1) return found.front();
  std::vector<std::string> paths;
  paths.reserve(found.size());
  for (const JsonTable& table : found) paths.push_back(table.path);
  const std::size_t chosen = choose_time(paths, "key", found[1].table->place().line, source);
  source.use_up_option("column");
  return found[chosen];
}

}  // namespace

Matrix read_json_matrix(const Node& document, Source& source) {
  const JsonTable found = choose_json_table(document, source);
  const Node& table = *found.table;
  const Note heading{found.path, table.place().line};
  const bool has_maps = table.is_map() && !is_map_of_lists(table);
  std::vector<TableRow> rows;
  if (has_maps) {
    rows = rows_of_cities(table);
  } else {
    rows = holds_only(table, &Node::is_map) ? rows_of_records(found, source) : rows_of_lists(found);
  }
  if (rows.empty() || !is_city_header(rows[0]))
    source.set_format("JSON matrix", {"times", "unit", "column", "bandwidth"});
  const bool has_records = table.is_list() && table.items().front().is_map();
  if (has_records && !is_city_header(rows[0]) && !names_its_own_rows(rows))
    return read_pair_table(Table(std::move(rows)), source, heading);
  if (!rows.empty()) return read_table(Table(std::move(rows)), source, heading);

  const std::string statistic = chosen_statistic(table, source);
  if (statistic.empty()) source.warn_unused("column", "each pair has one time");
  refuse_other_quantity(inside(found.path, statistic), heading.line, source);
  return MapOfMapsReader(statistic, {inside(found.path, statistic), heading.line}, source)
      .read(table);
}

}  // namespace sleepysim::platforms
