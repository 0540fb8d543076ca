#include "platforms/import/table/json_tables.hpp"

#include <algorithm>

#include "platforms/import/table/table.hpp"
#include "support/text.hpp"
#include "support/words.hpp"

namespace sleepysim::platforms {

bool holds_time(const Node& node) {
  if (node.is_scalar()) return is_time_cell(node.text());
  bool found = false;
  for_each_child(
      node, [&](const std::string&, const Node& child) { found = found || holds_time(child); });
  return found;
}

bool holds_settings(const Node::Entry& entry) {
  return !entry.value.is_map() ||
         is_one_of(Words(entry.key.text()).joined(),
                   "meta metadata info config settings params parameters units");
}

std::string join_keys(const std::string& path, const std::string& key) {
  return path.empty() ? key : path + '.' + key;
}

void flatten(const Node& node, const std::string& path, std::vector<JsonField>& fields) {
  if (!node.is_map()) return fields.push_back({path, &node});
  for (const auto& [key, value] : node.entries())
    flatten(value, join_keys(path, key.text()), fields);
}

std::vector<JsonField> fields_of(const Node& node) {
  std::vector<JsonField> fields;
  flatten(node, "", fields);
  return fields;
}

const Node* field_at(const std::vector<JsonField>& fields, const std::string& path) {
  const auto found = std::ranges::find_if(
      fields, [&](const JsonField& field) { return equal_ignoring_case(field.path, path); });
  return found != fields.end() ? found->value : nullptr;
}

void add_new_paths(const std::vector<JsonField>& fields, std::vector<std::string>& paths) {
  constexpr std::size_t most_paths = 200;
  for (const JsonField& field : fields) {
    const auto is_same = [&](const auto& path) { return equal_ignoring_case(path, field.path); };
    if (paths.size() < most_paths && std::ranges::none_of(paths, is_same))
      paths.push_back(field.path);
  }
}

}  // namespace sleepysim::platforms
