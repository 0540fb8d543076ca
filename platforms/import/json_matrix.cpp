// Matrices in JSON: a map of maps, a list of lists, or a list of records, perhaps inside other
// maps.
#include <algorithm>

#include <fmt/format.h>

#include "platforms/import/measurements.hpp"
#include "platforms/import/table.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

using Kind = Tree::Kind;

bool holds_only(const Tree& tree, Kind kind) {
  return !tree.children.empty() &&
         std::ranges::all_of(tree.children, [&](const Tree& child) { return child.kind == kind; });
}

/// A list or map of rows, each a list or map of scalars, among which there are times.
bool is_json_matrix(const Tree& tree) {
  if (!holds_only(tree, Kind::map) && !(tree.kind == Kind::list && holds_only(tree, Kind::list))) {
    return false;
  }
  bool any_time = false;
  for (const Tree& row : tree.children) {
    for (const Tree& cell : row.children) {
      if (cell.kind != Kind::scalar) return false;
      any_time = any_time || is_time_cell(cell.text);
    }
  }
  return any_time;
}

struct JsonMatrix {
  const Tree* matrix;
  const Tree* parent;
};

void find_json_matrices(const Tree& tree, const Tree& parent, std::vector<JsonMatrix>& found) {
  if (is_json_matrix(tree)) {
    found.push_back({&tree, &parent});
  } else if (tree.kind == Kind::map) {
    for (const Tree& child : tree.children) find_json_matrices(child, tree, found);
  }
}

Matrix read_map_of_maps(const Tree& matrix, Source& source) {
  Measurements measurements(source, matrix.key);
  const auto site_once = [&](const Tree& entry, std::vector<bool>& seen) {
    const SiteId site = measurements.site(entry.key, entry.line);
    if (seen[site]) {
      source.fail(entry.line, fmt::format("the key {} appears twice", in_quotes(entry.key)),
                  "Keep one");
    }
    seen[site] = true;
    return site;
  };
  std::vector<bool> senders(most_matrix_sites);
  for (const Tree& row : matrix.children) site_once(row, senders);
  for (const Tree& row : matrix.children) {
    const SiteId from = measurements.site(row.key, row.line);
    std::vector<bool> recipients(most_matrix_sites);
    for (const Tree& cell : row.children) {
      measurements.add(from, site_once(cell, recipients), trim(cell.text), cell.line);
    }
  }
  return measurements.complete();
}

Row row_of_scalars(const Tree& list) {
  Row row{list.line, {}};
  for (const Tree& cell : list.children) row.cells.emplace_back(trim(cell.text));
  if (row.cells.empty()) row.cells.emplace_back();
  return row;
}

/// The names are those of a list beside the matrix.
Table table_of_lists(const JsonMatrix& found, const Source& source) {
  Table table;
  for (const Tree& row : found.matrix->children) table.push_back(row_of_scalars(row));
  for (const char* key : {"sites", "names", "labels", "regions", "nodes", "cities", "columns"}) {
    const Tree* names = found.parent->find(key);
    if (names == nullptr || !holds_only(*names, Kind::scalar)) continue;
    if (names->children.size() != table.size()) {
      source.fail(names->line,
                  fmt::format("there are {} for {}", format_count(names->children.size(), "name"),
                              format_count(table.size(), "row")),
                  "Give a name for each row");
    }
    Row header = row_of_scalars(*names);
    for (std::size_t row = 0; row < table.size(); ++row) {
      table[row].cells.insert(table[row].cells.begin(), header.cells[row]);
    }
    header.cells.insert(header.cells.begin(), key);
    table.insert(table.begin(), std::move(header));
    break;
  }
  return table;
}

Table table_of_records(const Tree& records) {
  Row header{records.children.front().line, {}};
  for (const Tree& field : records.children.front().children) header.cells.push_back(field.key);
  if (header.cells.empty()) header.cells.emplace_back();
  Table table = {header};
  for (const Tree& record : records.children) {
    Row& row = table.emplace_back(Row{record.line, {}});
    for (const std::string& key : header.cells) {
      const Tree* field = record.find(key);
      row.cells.emplace_back(field != nullptr ? trim(field->text) : "");
    }
  }
  return table;
}

}  // namespace

Matrix read_json_matrix(const Tree& document, Source& source) {
  std::vector<JsonMatrix> found;
  // The key under which `platform --json` gives its one-way matrix.
  const Tree* ours = document.find("latency_seconds");
  find_json_matrices(ours != nullptr ? *ours : document, document, found);
  if (found.empty()) {
    source.fail(0, "this JSON holds neither a graph nor a latency matrix",
                R"(Give `nodes` and `links`, or times nested as in {"A": {"B": 12.5}})");
  }
  if (found.size() > 1) {
    source.fail(found[1].matrix->line,
                fmt::format("both {} and {} look like the matrix", in_quotes(found[0].matrix->key),
                            in_quotes(found[1].matrix->key)),
                "Keep one in the file");
  }
  const Tree& matrix = *found.front().matrix;
  if (matrix.kind == Kind::map) return read_map_of_maps(matrix, source);
  Table table = holds_only(matrix, Kind::map) ? table_of_records(matrix)
                                              : table_of_lists(found.front(), source);
  if (holds_only(matrix, Kind::map) || is_long_table(table)) return read_long_table(table, source);
  const bool is_ours = &matrix == ours;
  return read_square_table(std::move(table), source, is_ours ? "one-way seconds" : matrix.key);
}

}  // namespace sleepysim::platforms
