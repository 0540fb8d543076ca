// The two graph formats that are documents of nested keys.
#include <algorithm>

#include "platforms/import/document.hpp"
#include "platforms/import/graph/attributed_graph.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

bool says_yes(const Node* flag) {
  return flag != nullptr && flag->is_scalar() &&
         (flag->text() == "1" || equal_ignoring_case(flag->text(), "true"));
}

void add_attribute(const std::string& name, const Node& value, Element& element) {
  const int line = value.place().line;
  if (value.is_scalar()) return element.add(name, value.text(), line);
  if (value.is_map()) {
    for (const auto& [key, part] : value.entries()) {
      const bool is_axis =
          equal_ignoring_case(key.text(), "x") || equal_ignoring_case(key.text(), "y");
      add_attribute(is_axis ? key.text() : name + '.' + key.text(), part, element);
    }
    return;
  }
  std::vector<std::string> texts;
  for (const Node& part : value.items()) texts.push_back(part.is_scalar() ? part.text() : "");
  if (equal_ignoring_case(name, "pos") && texts.size() == 2) {
    element.add("x", texts[0], line);
    element.add("y", texts[1], line);
  } else {
    // NetworkX writes a tuple that names a node as a list.
    element.add(name, join(texts, ","), line);
  }
}

Element element_of(const Node& node, bool directed) {
  Element element{.line = node.place().line, .directed = directed};
  if (node.is_scalar()) element.add("id", node.text());
  for_each_child(
      node, [&](const std::string& key, const Node& value) { add_attribute(key, value, element); });
  return element;
}

bool is_shadow_node(const Element& node) {
  const Attribute* older = node.find({"bandwidthup", "bandwidthdown"});
  return node.find({"hostbandwidthup", "hostbandwidthdown"}) != nullptr ||
         (older != nullptr && (older->text.ends_with("bit") || older->text.ends_with("bits")));
}

}  // namespace

AttributedGraph read_gml(Source& source) {
  AttributedGraph file;
  int graphs = 0;
  const Node document = parse_gml(source);
  for (const auto& [name, graph] : document.entries()) {
    if (!graph.is_map() || !equal_ignoring_case(name.text(), "graph")) continue;
    if (++graphs > 1) name.fail("the file holds a second graph", "Keep one graph in each file");
    const bool directed = says_yes(graph.find("directed"));
    for (const auto& [key, item] : graph.entries()) {
      if (equal_ignoring_case(key.text(), "node")) {
        file.nodes.push_back(element_of(item, false));
      } else if (equal_ignoring_case(key.text(), "edge")) {
        file.edges.push_back(element_of(item, directed));
      } else {
        add_attribute(key.text(), item, file.own);
      }
    }
  }
  if (std::ranges::any_of(file.nodes, is_shadow_node)) file.times = {Times::one_way, "s", "Shadow"};
  return file;
}

AttributedGraph read_node_link(const Node& document) {
  const Node* links = document.find("links");
  if (links == nullptr) links = document.find("edges");
  AttributedGraph file;
  for_each_child(document.at("nodes"), [&](const std::string& key, const Node& item) {
    Element& node = file.nodes.emplace_back(element_of(item, false));
    // Without ids, links name nodes by their key or their position.
    if (node.find({"id"}) == nullptr)
      node.add("id", key.empty() ? std::to_string(file.nodes.size() - 1) : key);
  });
  const bool directed = says_yes(document.find("directed"));
  for_each_child(*links, [&](const std::string&, const Node& item) {
    file.edges.push_back(element_of(item, directed));
  });
  for (const auto& [key, value] : document.entries()) {
    if (value.is_scalar()) add_attribute(key.text(), value, file.own);
    if (!value.is_map() || &value == links || &value == document.find("nodes")) continue;
    for (const auto& [inner, setting] : value.entries())
      add_attribute(inner.text(), setting, file.own);
  }
  return file;
}

}  // namespace sleepysim::platforms
