#include "support/node.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "support/text.hpp"

namespace sleepysim {
namespace {

std::shared_ptr<const Place> shared_place(Place place) {
  if (place.file.empty() && place.line == 0) return nullptr;
  return std::make_shared<const Place>(std::move(place));
}

// Also 1e6, 30. and 30.0, but not 1.000, which is a thousand in much of the world.
std::optional<std::int64_t> parse_whole_number(const std::string& text) {
  if (const auto plain = parse_integer(text)) return plain;
  const auto real = parse_real(text);
  const bool may_group = text.ends_with(".000") && text.size() <= 8;
  if (!real || may_group || std::abs(*real) > 0x1p53 || *real != std::floor(*real)) return {};
  return static_cast<std::int64_t>(*real);
}

std::optional<double> parse_share(std::string_view text) {
  const auto parts = split(text, '/');
  if (parts.size() == 2) {
    const auto part = parse_real(parts[0]);
    const auto whole = parse_real(parts[1]);
    if (!part || !whole || *whole <= 0) return {};
    return *part / *whole;
  }
  if (!text.ends_with('%')) return parse_real(text);
  const auto percent = parse_real(text.substr(0, text.size() - 1));
  return percent ? std::optional(*percent / 100) : std::nullopt;
}

std::string signed_thousands(std::int64_t number) {
  return number < 0 ? std::to_string(number) : format_thousands(number);
}

}  // namespace

Node::Node() = default;
Node::Node(const Node& other) = default;
Node::Node(Node&& other) noexcept = default;
Node& Node::operator=(const Node& other) = default;
Node& Node::operator=(Node&& other) noexcept = default;
Node::~Node() = default;

Node::Node(Type type, std::shared_ptr<const Place> place, std::string text)
    : place_(std::move(place)) {
  if (type == Type::scalar) value_.emplace<std::string>(std::move(text));
  if (type == Type::list) value_.emplace<std::vector<Node>>();
  if (type == Type::map) value_.emplace<std::vector<Entry>>();
}

Node Node::scalar(std::string text, Place place) {
  return {Type::scalar, shared_place(std::move(place)), std::move(text)};
}

Node Node::null(Place place) {
  return {Type::null, shared_place(std::move(place))};
}

Node Node::list(std::vector<Node> items, Place place) {
  Node node = null(std::move(place));
  node.value_ = std::move(items);
  return node;
}

Node Node::map(Place place) {
  return {Type::map, shared_place(std::move(place))};
}

const Place& Node::place() const {
  static const Place nowhere;
  return place_ ? *place_ : nowhere;
}

void Node::fail(const std::string& cause, const std::string& remedy) const {
  throw InputError(place(), cause, remedy);
}

std::string Node::describe() const {
  if (is_scalar()) return in_quotes(text());
  if (is_null()) return "nothing";
  return is_list() ? "a list" : "a map";
}

const std::string& Node::text() const {
  if (!is_scalar())
    fail("expected one value, but found " + describe(), "Write a single value here");
  return std::get<std::string>(value_);
}

bool Node::boolean() const {
  const std::string word = lower_case(trim(text()));
  if (word == "true" || word == "yes" || word == "on") return true;
  if (word == "false" || word == "no" || word == "off") return false;
  fail(describe() + " is neither true nor false", "Write true or false");
}

std::int64_t Node::integer(std::int64_t least, std::int64_t most) const {
  const auto number = parse_whole_number(text());
  if (number && least <= *number && *number <= most) return *number;
  const auto real = parse_real(text());
  const bool too_large = real && std::abs(*real) > 0x1p53;
  fail(describe() + (number || too_large ? " is out of range" : " is not a whole number"),
       fmt::format("Write a whole number from {} to {}", signed_thousands(least),
                   signed_thousands(most)));
}

std::uint64_t Node::unsigned_integer() const {
  if (const auto number = parse_unsigned(text())) return *number;
  if (const auto spelled = parse_whole_number(text()); spelled && *spelled >= 0) return *spelled;
  fail(describe() + " is not a whole number from 0 to 2^64 - 1", "Write one such as 42");
}

double Node::real() const {
  const auto number = parse_real(text());
  if (!number) fail(describe() + " is not a number", "Write one such as 2.5, with a decimal point");
  return *number;
}

double Node::share() const {
  const auto number = parse_share(trim(text()));
  if (!number) fail(describe() + " is not a share", "Write one such as 30% or 0.3");
  if (*number < 0 || *number > 1) {
    fail("the share " + describe() + " is outside 0 to 100%", "Write one such as 30% or 0.3");
  }
  return *number;
}

int Node::choice(const std::vector<std::string>& names) const {
  if (!is_scalar())
    fail("expected a name, but found " + describe(), "Use " + join_in_words(names, "or"));
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (equal_ignoring_case(trim(text()), names[index])) return static_cast<int>(index);
  }
  fail("unknown name " + describe(), suggest_name(text(), names));
}

const std::vector<Node>& Node::items() const {
  if (!is_list()) fail("expected a list, but found " + describe(), "Write it as [a, b]");
  return std::get<std::vector<Node>>(value_);
}

const std::vector<Node::Entry>& Node::entries() const {
  if (!is_map()) {
    fail("expected keys and values, but found " + describe(),
         "Write each as 'key: value', with a space after the colon");
  }
  return std::get<std::vector<Entry>>(value_);
}

const Node* Node::find(std::string_view key) const {
  for (const Entry& entry : entries()) {
    if (equal_ignoring_case(entry.key.text(), key)) return &entry.value;
  }
  return nullptr;
}

const Node& Node::at(std::string_view key) const {
  const Node* value = find(key);
  if (value == nullptr) fail("the key " + in_quotes(key) + " is missing", "Add it");
  return *value;
}

void Node::allow_only(std::initializer_list<std::string_view> keys) const {
  for (const Entry& entry : entries()) {
    const std::string& name = entry.key.text();
    const auto matches = [&](std::string_view key) { return equal_ignoring_case(key, name); };
    if (std::any_of(keys.begin(), keys.end(), matches)) continue;
    entry.key.fail("unknown key " + in_quotes(name),
                   name.find(':') != std::string::npos
                       ? "Put a space after the colon"
                       : suggest_name(name, std::vector<std::string>(keys.begin(), keys.end())));
  }
}

void Node::append(Node item) {
  if (!is_list()) value_.emplace<std::vector<Node>>();
  std::get<std::vector<Node>>(value_).push_back(std::move(item));
}

std::vector<Node::Entry>& Node::own_entries() {
  if (!is_map()) value_.emplace<std::vector<Entry>>();
  return std::get<std::vector<Entry>>(value_);
}

void Node::add(Node key, Node value) {
  own_entries().push_back({std::move(key), std::move(value)});
}

Node& Node::slot(std::string_view key, const Place& place) {
  if (!is_map() && !is_null()) {
    throw InputError(place, fmt::format("cannot set {} inside {}", in_quotes(key), describe()),
                     "Set the whole value instead");
  }
  for (Entry& entry : own_entries()) {
    if (equal_ignoring_case(entry.key.text(), key)) return entry.value;
  }
  add(scalar(std::string(key), place), null(place));
  return own_entries().back().value;
}

void Node::set(std::string_view key, Node value) {
  Node& target = slot(key, value.place());
  target = std::move(value);
}

void Node::erase(std::string_view key) {
  if (!is_map()) return;
  std::erase_if(own_entries(),
                [&](const Entry& entry) { return equal_ignoring_case(entry.key.text(), key); });
}

void Node::set_path(std::string_view path, Node value) {
  const auto keys = split(path, '.');
  if (keys.size() > yaml_limits::nesting || std::count(keys.begin(), keys.end(), "") > 0) {
    value.fail(in_quotes(path) + " is not a key", "Write one such as network.delta");
  }
  Node* node = this;
  for (const std::string_view key : keys) {
    const auto index = node->is_list() ? parse_integer(key) : std::nullopt;
    const bool is_item = index && *index >= 0 && *index < std::ssize(node->items());
    node = is_item ? &std::get<std::vector<Node>>(node->value_)[*index]
                   : &node->slot(trim(key), value.place());
  }
  *node = std::move(value);
  node->laid_over_ = true;
}

}  // namespace sleepysim
