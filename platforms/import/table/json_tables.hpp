// What the readers of tables in JSON share.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "platforms/import/document.hpp"
#include "support/table_reader.hpp"

namespace sleepysim::platforms {

struct JsonTable {
  const Node* table;
  const Node* parent;
  /// The keys that lead to it, as in "data.rtt".
  std::string path;
};

/// A value, with the keys that lead to it from its record.
struct JsonField {
  std::string path;
  const Node* value;
};

/// False if it holds nothing.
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

bool holds_time(const Node& node);
/// Whether an entry among a matrix's rows is no row, as "unit" and "metadata" are not.
bool holds_settings(const Node::Entry& entry);

std::string join_keys(const std::string& path, const std::string& key);
void flatten(const Node& node, const std::string& path, std::vector<JsonField>& fields);
std::vector<JsonField> fields_of(const Node& node);
/// Null if there is none.
const Node* field_at(const std::vector<JsonField>& fields, const std::string& path);
void add_new_paths(const std::vector<JsonField>& fields, std::vector<std::string>& paths);

/// Its cells are times, lists of samples or maps of statistics.
Matrix read_map_of_maps(const JsonTable& found, Source& source);

/// The names are the keys of the rows, or those of a list beside the matrix.
std::vector<TableRow> rows_of_lists(const JsonTable& found);
/// The first row holds the records' keys.
std::vector<TableRow> rows_of_records(const JsonTable& found, const Source& source);
/// As in {"Paris": {"lat": 48.86, "lon": 2.35}}. Empty if the rows are something else.
std::vector<TableRow> rows_of_cities(const Node& map);

}  // namespace sleepysim::platforms
