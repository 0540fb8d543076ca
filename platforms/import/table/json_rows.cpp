// Lists and records of JSON as the rows of a table.
#include <algorithm>

#include <fmt/format.h>

#include "platforms/import/quantities.hpp"
#include "platforms/import/table/json_tables.hpp"
#include "platforms/import/table/table.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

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

/// A record that holds a list of records, or of samples, stands for one record for each.
void expand_record(std::vector<JsonField> fields, std::vector<std::vector<JsonField>>& records) {
  const auto list = std::ranges::find_if(fields, [](const JsonField& field) {
    return field.value->is_list() && holds_time(*field.value) &&
           (holds_only(*field.value, &Node::is_map) || names_time_statistic(field.path));
  });
  if (list == fields.end()) return records.push_back(std::move(fields));
  const JsonField expanded = *list;
  fields.erase(list);
  for (const Node& item : expanded.value->items()) {
    records.push_back(fields);
    flatten(item, item.is_map() ? "" : expanded.path, records.back());
  }
}

}  // namespace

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

std::vector<TableRow> rows_of_records(const JsonTable& found, const Source& source) {
  std::vector<std::vector<JsonField>> records;
  std::size_t values = 0;
  for (const Node& item : found.table->items()) {
    const std::size_t before = records.size();
    expand_record(fields_of(item), records);
    source.check_value_count(values += (records.size() - before) * records.back().size(),
                             item.place().line);
  }
  TableRow header{found.table->place().line};
  for (const std::vector<JsonField>& fields : records) add_new_paths(fields, header.cells);
  std::vector<TableRow> rows = {header};
  for (const std::vector<JsonField>& fields : records) {
    TableRow& row =
        rows.emplace_back(TableRow{fields.empty() ? 0 : fields.back().value->place().line});
    for (const std::string& path : header.cells) {
      const Node* value = field_at(fields, path);
      row.cells.emplace_back(value != nullptr && value->is_scalar() ? trim(value->text()) : "");
    }
  }
  return rows;
}

std::vector<TableRow> rows_of_cities(const Node& map) {
  TableRow header{map.place().line, {"name"}};
  const auto first =
      std::ranges::find_if(map.entries(), [](const auto& entry) { return entry.value.is_map(); });
  add_new_paths(fields_of(first->value), header.cells);
  if (!is_city_header(header)) return {};
  std::vector<TableRow> rows = {header};
  for (const auto& [name, city] : map.entries()) {
    if (!city.is_map()) continue;
    const std::vector<JsonField> fields = fields_of(city);
    TableRow& row = rows.emplace_back(TableRow{name.place().line, {name.text()}});
    for (std::size_t column = 1; column < header.cells.size(); ++column) {
      const Node* value = field_at(fields, header.cells[column]);
      row.cells.emplace_back(value != nullptr && value->is_scalar() ? trim(value->text()) : "");
    }
  }
  return rows;
}

}  // namespace sleepysim::platforms
