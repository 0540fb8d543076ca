// A graph as any of the graph formats states it, before its attributes are given a meaning.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "platforms/import/latency_scale.hpp"
#include "platforms/import/source.hpp"

namespace pugi {
class xml_node;
}

namespace sleepysim::platforms {

struct Attribute {
  /// As the file writes it: "Link_Speed".
  std::string name;
  /// Its letters and digits alone, in lower case: "linkspeed".
  std::string key;
  std::string text;
  int line = 0;
  /// So that those which are not can be named in a warning.
  mutable bool is_applied = false;
};

/// A node, an edge or the graph itself. A node has an "id", and an edge a "source" and a "target".
struct Element {
  int line = 0;
  std::vector<Attribute> attributes{};
  bool directed = false;

  /// Passes over an empty value.
  void add(std::string_view name, std::string_view text, int text_line);
  void add(std::string_view name, std::string_view text) { add(name, text, line); }
  /// The first of `keys` that it has. Null if it has none.
  const Attribute* find(std::initializer_list<std::string_view> keys) const;
  /// The same, for an attribute that will be applied.
  const Attribute* take(std::initializer_list<std::string_view> keys) const;
};

struct AttributedGraph {
  std::vector<Element> nodes;
  std::vector<Element> edges;
  Element own;
  TimeDefaults times;

  /// What an attribute such as `delay_unit`, of the edge or else of the graph, says of `value`.
  std::string unit_of(const Attribute& value, const Element& edge) const;
};

AttributedGraph read_graphml(Source& source, pugi::xml_node root);
AttributedGraph read_gml(Source& source);
/// `document` has `nodes`, and `links` or `edges`.
AttributedGraph read_node_link(const Node& document);
AttributedGraph read_sndlib_xml(const Source& source, pugi::xml_node root);
AttributedGraph read_sndlib_native(const Source& source);
AttributedGraph read_brite(const Source& source);

/// Rocketfuel's latencies.intra and weights.intra, and its .cch maps. `start` starts the file.
bool is_rocketfuel_links(std::string_view start, const Source& source);
AttributedGraph read_rocketfuel_links(const Source& source);
bool is_rocketfuel_map(std::string_view start);
AttributedGraph read_rocketfuel_map(const Source& source);

/// The words of a line, without any comment after a #.
std::vector<std::string_view> words_of_line(std::string_view line);

/// Names each attribute that would change a message's time and was not applied, unless it is zero.
void warn_of_unapplied(const AttributedGraph& file, Source& source);

/// Repairs the graph and gives each link a latency, with a warning for each kind of repair.
Graph interpret_graph(const AttributedGraph& file, Source& source);

}  // namespace sleepysim::platforms
