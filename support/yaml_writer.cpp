// Chooses each value's style, and leaves the writing to yaml-cpp's emitter.
#include <yaml-cpp/emitter.h>

#include <algorithm>
#include <cctype>

#include "support/node.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

constexpr std::size_t yaml_line_width = 100;

// Stricter than the emitter, whose rule differs between versions. Sweeps store this spelling.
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

void emit_flow(const Node& node, YAML::Emitter& out) {
  if (node.is_null()) {
    out << YAML::LowerNull << YAML::Null;
  } else if (node.is_scalar()) {
    if (!can_stand_unquoted(node.text())) out << YAML::DoubleQuoted;
    out << node.text();
  } else if (node.is_list()) {
    out << YAML::Flow << YAML::BeginSeq;
    for (const Node& item : node.items()) emit_flow(item, out);
    out << YAML::EndSeq;
  } else {
    out << YAML::Flow << YAML::BeginMap;
    for (const auto& [key, value] : node.entries()) {
      emit_flow(key, out);
      emit_flow(value, out);
    }
    out << YAML::EndMap;
  }
}

bool fits_on_line(const Node& node, std::size_t column) {
  return holds_only_scalars(node) || column + to_flow_yaml(node).size() <= yaml_line_width;
}

void emit_block(const Node& node, std::size_t indent, YAML::Emitter& out) {
  const auto emit_value = [&](const Node& value, bool in_flow) {
    in_flow ? emit_flow(value, out) : emit_block(value, indent + 2, out);
  };
  if (node.is_list()) {
    out << YAML::BeginSeq;
    for (const Node& item : node.items()) emit_value(item, fits_on_line(item, indent + 2));
    out << YAML::EndSeq;
    return;
  }
  out << YAML::BeginMap;
  for (const auto& [key, value] : node.entries()) {
    emit_flow(key, out);
    const bool is_table = indent <= 2 && holds_list_of_maps(value);
    emit_value(value, !is_table && fits_on_line(value, indent + to_flow_yaml(key).size() + 2));
  }
  out << YAML::EndMap;
}

}  // namespace

std::string to_flow_yaml(const Node& node) {
  YAML::Emitter out;
  emit_flow(node, out);
  return {out.c_str(), out.size()};
}

std::string to_yaml(const Node& node) {
  if (holds_only_scalars(node)) return to_flow_yaml(node) + '\n';
  YAML::Emitter out;
  emit_block(node, 0, out);
  return std::string(out.c_str(), out.size()) + '\n';
}

}  // namespace sleepysim
