#include <map>

#include <fmt/format.h>

#include "platforms/import/graph/attributed_graph.hpp"
#include "platforms/import/quantities.hpp"
#include "platforms/import/xml.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

std::vector<pugi::xml_node> children_tagged(pugi::xml_node parent, std::string_view tag) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : parent.children()) {
    if (tag_of(child) == tag) found.push_back(child);
  }
  return found;
}

/// As in " (us)", from the key's `unit` or its description. Empty if it has neither.
std::string unit_of_key(pugi::xml_node key) {
  if (const pugi::xml_attribute unit = key.attribute("unit"))
    return fmt::format(" ({})", unit.value());
  if (!names_latency(Words(key.attribute("attr.name").value()))) return "";
  const std::vector<pugi::xml_node> descriptions = children_tagged(key, "desc");
  return descriptions.empty() ? "" : fmt::format(" ({})", trim(descriptions[0].child_value()));
}

void note_remarks(pugi::xml_node parent, Source& source) {
  for (const pugi::xml_node child : parent.children()) {
    const bool is_comment = child.type() == pugi::node_comment;
    if (!is_comment && tag_of(child) != "desc") continue;
    const std::string text(trim(is_comment ? child.value() : child.child_value()));
    if (names_latency(Words(text))) source.note(text, source.line_at(child.offset_debug()));
  }
}

class GraphmlReader {
 public:
  GraphmlReader(const Source& source, pugi::xml_node root) : source_(source) {
    for (const pugi::xml_node key : children_tagged(root, "key")) {
      const char* id = key.attribute("id").value();
      names_[id] = key.attribute("attr.name").as_string(id) + unit_of_key(key);
      if (!children_tagged(key, "default").empty()) keys_with_defaults_.push_back(key);
    }
  }

  void read(pugi::xml_node graph, AttributedGraph& file) const {
    const bool directed = equal_ignoring_case(graph.attribute("edgedefault").value(), "directed");
    for (const pugi::xml_node child : graph.children()) {
      const std::string tag = tag_of(child);
      if (tag == "hyperedge") {
        source_.fail(line_of(child), "a hyperedge is not a link between two nodes",
                     "Replace it by a node with an edge to each of its ends");
      }
      if (tag == "edge") {
        file.edges.push_back(element(child, {"source", "target"}));
        file.edges.back().directed = child.attribute("directed").as_bool(directed);
      }
      if (tag != "node") continue;
      file.nodes.push_back(element(child, {"id"}));
      for (const pugi::xml_node nested : children_tagged(child, "graph")) read(nested, file);
    }
  }

  Element own_attributes(pugi::xml_node graph) const { return element(graph, {}); }

 private:
  int line_of(pugi::xml_node node) const { return source_.line_at(node.offset_debug()); }

  Element element(pugi::xml_node xml, std::initializer_list<const char*> own_keys) const {
    Element element{line_of(xml)};
    for (const char* key : own_keys) element.add(key, xml.attribute(key).value(), element.line);
    for (const pugi::xml_node data : children_tagged(xml, "data")) {
      const char* key = data.attribute("key").value();
      const auto name = names_.find(key);
      element.add(name != names_.end() ? name->second : key, data.child_value(), line_of(data));
    }
    for (const pugi::xml_node key : keys_with_defaults_) {
      const std::string scope = key.attribute("for").as_string("all");
      if (scope != "all" && scope != tag_of(xml)) continue;
      element.add(names_.at(key.attribute("id").value()),
                  children_tagged(key, "default").front().child_value(), line_of(key));
    }
    return element;
  }

  const Source& source_;
  std::map<std::string, std::string> names_;
  std::vector<pugi::xml_node> keys_with_defaults_;
};

}  // namespace

AttributedGraph read_graphml(Source& source, pugi::xml_node root) {
  const std::vector<pugi::xml_node> graphs = children_tagged(root, "graph");
  if (graphs.size() > 1) {
    source.fail(source.line_at(graphs[1].offset_debug()), "the file holds a second graph",
                "Keep one graph in each file");
  }
  AttributedGraph file;
  if (graphs.empty()) return file;
  const GraphmlReader reader(source, root);
  reader.read(graphs.front(), file);
  file.own = reader.own_attributes(graphs.front());
  for (const pugi::xml_node parent : {root.parent(), root, graphs.front()})
    note_remarks(parent, source);
  for (const Element& node : file.nodes) {
    if (node.find({"bandwidthup", "bandwidthdown"}) != nullptr) file.times.defined_by = "Shadow 1";
  }
  const std::size_t nodes = file.nodes.size();
  if (!file.times.defined_by.empty() && nodes > 2 && file.edges.size() >= nodes * (nodes + 1) / 2)
    source.warn(
        "messages take the path of least latency, where Shadow 1 uses the direct link of a "
        "complete graph");
  return file;
}

}  // namespace sleepysim::platforms
