// Finds the table in a JSON document: a map of maps, a list of lists or a list of records.
#include <algorithm>

#include "platforms/import/quantities.hpp"
#include "platforms/import/table/json_tables.hpp"
#include "platforms/import/table/table.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

bool is_list_of_scalars(const Node& node) {
  return node.is_list() && (node.items().empty() || holds_only(node, &Node::is_scalar));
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

/// Notes the settings that it passes, too.
void find_json_tables(const JsonTable& here, std::vector<JsonTable>& found, Source& source) {
  const Node& node = *here.table;
  if (!node.is_map() && !node.is_list()) return;
  const bool is_table = is_json_table(node);
  if (is_table) found.push_back(here);
  if (!node.is_map()) return;
  for (const Node::Entry& entry : node.entries()) {
    const auto& [key, value] = entry;
    const std::string path = join_keys(here.path, key.text());
    if (value.is_scalar()) source.note_setting(path, value.text(), value.place().line);
    if (!is_table || holds_settings(entry)) find_json_tables({&value, &node, path}, found, source);
  }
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
  return read_map_of_maps(found, source);
}

}  // namespace sleepysim::platforms
