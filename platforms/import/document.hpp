// JSON and GML as Nodes. Their maps may repeat a key.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "platforms/import/source.hpp"
#include "support/node.hpp"

namespace sleepysim::platforms {

/// Builds a document without recursion, and refuses one that is too deep or too large.
class DocumentBuilder {
 public:
  explicit DocumentBuilder(const Source& source) : source_(source) {}

  /// For the next value of a map.
  void key(std::string text, int line);
  void scalar(std::string text, int line);
  /// What is added until `close` goes into this list or map.
  void open(Node::Type type, int line);
  void close();
  /// The key and the value that were opened last. Null at the top level.
  const Node::Entry* innermost() const { return open_.empty() ? nullptr : &open_.back(); }
  std::size_t depth() const { return open_.size(); }
  /// The value at the top level, or a list if there are several.
  Node take();

 private:
  Node make(Node::Type type, int line, std::string text = {});
  void add(Node key, Node value);

  const Source& source_;
  std::shared_ptr<const Place> place_;
  std::vector<Node::Entry> open_;
  std::vector<Node> top_level_;
  Node key_;
  std::size_t values_ = 0;
};

/// A null is an empty scalar. Several values in a row, as in JSON Lines, make a list.
Node parse_json(const Source& source);
/// Its comments become notes of `source`.
Node parse_gml(Source& source);

/// Calls `visit(key, value)` for each entry of a map, and `visit("", item)` for each item of a
/// list.
template <typename Visit>
void for_each_child(const Node& node, const Visit& visit) {
  if (node.is_map()) {
    for (const auto& [key, value] : node.entries()) visit(key.text(), value);
  } else if (node.is_list()) {
    for (const Node& item : node.items()) visit(std::string(), item);
  }
}

}  // namespace sleepysim::platforms
