// A YAML, JSON or GML document whose every part remembers its file and line.
#pragma once

#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "support/input_error.hpp"

namespace sleepysim {

/// Every reading throws InputError, naming this node's place, if the node is something else. Keys
/// and choices match in any letter case.
class Node {
 public:
  enum class Type { null, scalar, list, map };
  struct Entry;

  // Defined where Entry is complete.
  Node();
  /// For the readers of large documents, whose nodes on one line share their place.
  Node(Type type, std::shared_ptr<const Place> place, std::string text = {});
  Node(const Node& other);
  Node(Node&& other) noexcept;
  Node& operator=(const Node& other);
  Node& operator=(Node&& other) noexcept;
  ~Node();

  static Node null(Place place);
  static Node scalar(std::string text, Place place = {});
  static Node list(std::vector<Node> items = {}, Place place = {});
  static Node map(Place place = {});

  Type type() const { return static_cast<Type>(value_.index()); }
  bool is_null() const { return type() == Type::null; }
  bool is_scalar() const { return type() == Type::scalar; }
  bool is_list() const { return type() == Type::list; }
  bool is_map() const { return type() == Type::map; }
  const Place& place() const;
  /// Whether it was laid over a document: by `set_path`, or as the value of an option.
  bool is_override() const { return laid_over_ || place().file.starts_with("--"); }
  [[noreturn]] void fail(const std::string& cause, const std::string& remedy) const;

  const std::string& text() const;
  bool boolean() const;
  std::int64_t integer(std::int64_t least, std::int64_t most) const;
  /// Any 64-bit number, such as a seed.
  std::uint64_t unsigned_integer() const;
  double real() const;
  /// "30%" or 0.3, from 0 to 1.
  double share() const;
  /// These three need a unit: "250ms", "1Gbps", "32B".
  std::int64_t nanoseconds() const;
  double bytes_per_second() const;
  std::uint64_t bytes() const;
  /// The index of the matching name. Otherwise the error suggests the nearest.
  int choice(const std::vector<std::string>& names) const;

  const std::vector<Node>& items() const;
  const std::vector<Entry>& entries() const;
  /// Null if the key is absent.
  const Node* find(std::string_view key) const;
  const Node& at(std::string_view key) const;
  /// Refuses any other key, and suggests the nearest.
  void allow_only(std::initializer_list<std::string_view> keys) const;

  void append(Node item);
  /// Replaces the key's value, or adds the key.
  void set(std::string_view key, Node value);
  /// In constant time. The key may be there already, as GML allows; `find` gives the first.
  void add(Node key, Node value);
  void erase(std::string_view key);
  /// As in "network.delta", making maps on the way. A number picks an item of a list.
  void set_path(std::string_view path, Node value);

  /// For messages: the text in quotes, "a list", "a map" or "nothing".
  std::string describe() const;

 private:
  std::vector<Entry>& own_entries();
  Node& slot(std::string_view key, const Place& place);

  /// In the order of `Type`.
  std::variant<std::monostate, std::string, std::vector<Node>, std::vector<Entry>> value_;
  std::shared_ptr<const Place> place_;
  bool laid_over_ = false;
};

struct Node::Entry {
  Node key;
  Node value;
};

namespace yaml_limits {
inline constexpr std::uint64_t bytes = 8'000'000;
inline constexpr int nesting = 64;
/// How many values, and how much text, aliases may add to a document.
inline constexpr std::uint64_t aliased_values = 200'000;
inline constexpr std::uint64_t aliased_bytes = bytes;
}  // namespace yaml_limits

/// Both refuse duplicate keys, and nesting and aliases past the limits.
Node parse_yaml(const std::string& text, const std::string& file);
Node load_yaml(const std::filesystem::path& path);
/// Lists and maps stand on one line where they fit.
std::string to_yaml(const Node& node);
/// On one line, with no line end.
std::string to_flow_yaml(const Node& node);

}  // namespace sleepysim
