// A scenario before it is read: opening its file, and overriding its settings.
#include <fmt/format.h>

#include <algorithm>

#include "platforms/platform.hpp"
#include "runner/scenario/scenario.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace sleepysim {
namespace notation {
namespace {

constexpr std::uint64_t most_result_bytes = 100'000'000;

std::size_t closing_quote(std::string_view json, std::size_t opening) {
  std::size_t at = opening + 1;
  while (at < json.size() && json[at] != '"') at += json[at] == '\\' ? 2 : 1;
  return at;
}

// The text of one member of a JSON object. A result for many parties is too large to parse as
// YAML, and a JSON parser would forget the lines.
std::optional<std::string_view> member_text(std::string_view json, std::string_view quoted_key) {
  int depth = 0;
  bool at_key = false;
  std::optional<std::size_t> start;
  for (std::size_t at = 0; at < json.size(); ++at) {
    const char letter = json[at];
    if (letter == '"') {
      at_key = depth == 1 && json.substr(at).starts_with(quoted_key);
      at = closing_quote(json, at);
    } else if (letter == ':' && at_key) {
      start = at + 1;
    } else if (start && depth == 1 && (letter == ',' || letter == '}')) {
      return json.substr(*start, at - *start);
    } else if (letter == '{' || letter == '[') {
      ++depth;
    } else if (letter == '}' || letter == ']') {
      --depth;
    }
  }
  return std::nullopt;
}

Node parse_in_place(std::string_view whole, std::string_view part, const std::string& file) {
  const auto lines_before = std::count(whole.data(), part.data(), '\n');
  return parse_yaml(std::string(lines_before, '\n').append(trim(part)), file);
}

Node map_with(std::string_view key, const Node& value) {
  Node map = Node::map(value.place());
  map.set(key, value);
  return map;
}

// The long form of a setting that was given as one word, so that `key` can be set inside it.
std::optional<Node> as_map(const std::string& path, const Node& setting, const std::string& key) {
  if (path == "adversary.corrupt" && key != "leader") {
    const Node* leader = setting.is_map() ? setting.find("leader") : nullptr;
    return leader != nullptr ? map_with("leader", *leader) : Node::map(setting.place());
  }
  if (!setting.is_scalar()) return std::nullopt;
  const std::string& word = setting.text();
  if (path == "adversary.corrupt") {
    if (word.ends_with('%')) return map_with("share", setting);
    if (equal_ignoring_case(word, "max")) return map_with("count", setting);
  }
  if (path == "network.bandwidth") {
    Node both = map_with("up", setting);
    both.set("down", setting);
    return both;
  }
  if (path == "adversary.backlog") return map_with("order", setting);
  if (path == "network.platform") return platform_as_map(setting, {});
  if (path == "adversary.strategy" || path == "adversary.participation" ||
      path == "network.placement" || path == "network.spread") {
    return map_with("kind", setting);
  }
  return std::nullopt;
}

}  // namespace
}  // namespace notation

Node load_scenario_document(const std::filesystem::path& file) {
  const std::string text = read_text_file(file, notation::most_result_bytes);
  const std::string name = printable(file.string());
  const auto stored =
      trim(text).starts_with('{') ? notation::member_text(text, "\"scenario\"") : std::nullopt;
  if (stored) {
    if (const auto version = notation::member_text(text, "\"version\"")) {
      format_version::check(notation::parse_in_place(text, *version, name), format_version::result);
    }
  }
  Node document = stored ? notation::parse_in_place(text, *stored, name) : parse_yaml(text, name);
  if (!document.is_map()) {
    document.fail("expected a scenario, but found " + document.describe(),
                  "Start it with a line such as 'protocol: bb2'");
  }
  return document;
}

Scenario load_scenario(const std::filesystem::path& file) {
  return read_scenario(load_scenario_document(file), file.parent_path());
}

void override_setting(Node& document, std::string_view path, Node value) {
  const auto keys = split(path, '.');
  const Node* load = keys.size() > 1 && document.is_map() && equal_ignoring_case(keys[0], "load")
                         ? document.find("load")
                         : nullptr;
  if (load != nullptr && load->is_scalar()) document.set("load", notation::map_with("rate", *load));
  const Node* parent = keys.size() > 2 && document.is_map() ? document.find(keys[0]) : nullptr;
  const Node* setting = parent != nullptr && parent->is_map() ? parent->find(keys[1]) : nullptr;
  if (setting != nullptr) {
    const std::string setting_path = lower_case(fmt::format("{}.{}", keys[0], keys[1]));
    if (auto map = notation::as_map(setting_path, *setting, lower_case(keys[2]))) {
      document.set_path(setting_path, std::move(*map));
    }
  }
  document.set_path(path, std::move(value));
}

}  // namespace sleepysim
