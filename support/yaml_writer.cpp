// yaml-cpp's emitter cannot choose between flow and block style by the width of the line.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "support/node.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

constexpr std::size_t yaml_line_width = 100;

bool can_stand_unquoted(const std::string& text) {
  const auto is_word_letter = [](char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
           std::string_view("_./").find(letter) != std::string_view::npos;
  };
  const auto is_plain = [&](char letter) {
    return is_word_letter(letter) ||
           std::string_view("-+%() ").find(letter) != std::string_view::npos;
  };
  return !text.empty() && is_word_letter(text.front()) && text.back() != ' ' &&
         std::all_of(text.begin(), text.end(), is_plain) && lower_case(text) != "null" &&
         !text.starts_with("...");
}

std::string yaml_scalar(const std::string& text) {
  if (can_stand_unquoted(text)) return text;
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    const auto code = static_cast<unsigned char>(letter);
    quoted += code < 0x20 || code == 0x7f ? fmt::format("\\x{:02x}", code) : std::string(1, letter);
  }
  return quoted + '"';
}

bool holds_only_scalars(const Node& node) {
  if (!node.is_list()) return !node.is_map() || node.entries().empty();
  return std::all_of(node.items().begin(), node.items().end(),
                     [](const Node& item) { return !item.is_list() && !item.is_map(); });
}

bool is_list_of_maps(const Node& node) {
  return node.is_list() && !node.items().empty() && node.items().front().is_map();
}

// Whether it reads better in block style even if it would fit on a line.
bool holds_list_of_maps(const Node& node) {
  if (!node.is_map()) return is_list_of_maps(node);
  return std::any_of(node.entries().begin(), node.entries().end(),
                     [](const Node::Entry& entry) { return is_list_of_maps(entry.value); });
}

// `lead` starts the first line, and every other line is indented as far.
void write_block(const Node& node, std::string lead, std::string& out) {
  const std::string indent(lead.size(), ' ');
  const auto write_flow = [&](const std::string& head, const Node& value) {
    const std::string line = head + to_flow_yaml(value);
    if (line.size() > yaml_line_width && !holds_only_scalars(value)) return false;
    out += line + '\n';
    return true;
  };
  if (node.is_list()) {
    for (const Node& item : node.items()) {
      if (!write_flow(lead + "- ", item)) write_block(item, lead + "- ", out);
      lead = indent;
    }
    return;
  }
  for (const auto& [key, value] : node.entries()) {
    const std::string head = lead + yaml_scalar(key.text()) + ":";
    if ((indent.size() <= 2 && holds_list_of_maps(value)) || !write_flow(head + " ", value)) {
      out += head + '\n';
      write_block(value, indent + "  ", out);
    }
    lead = indent;
  }
}

}  // namespace

std::string to_flow_yaml(const Node& node) {
  if (node.is_null()) return "null";
  if (node.is_scalar()) return yaml_scalar(node.text());
  std::vector<std::string> parts;
  if (node.is_list()) {
    for (const Node& item : node.items()) parts.push_back(to_flow_yaml(item));
    return "[" + join(parts, ", ") + "]";
  }
  for (const auto& [key, value] : node.entries()) {
    parts.push_back(yaml_scalar(key.text()) + ": " + to_flow_yaml(value));
  }
  return "{" + join(parts, ", ") + "}";
}

std::string to_yaml(const Node& node) {
  if (holds_only_scalars(node)) return to_flow_yaml(node) + '\n';
  std::string out;
  write_block(node, "", out);
  return out;
}

}  // namespace sleepysim
