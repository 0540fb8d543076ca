#include "runner/scenario/notation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "sim/model/limits.hpp"
#include "support/text.hpp"

namespace sleepysim::notation {
namespace {

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

// "3" is {3, 3}, "3-8" is {3, 8} and "3-" is {3, ""}. Word processors turn the hyphen into a dash.
std::optional<std::pair<std::string_view, std::string_view>> split_range(std::string_view text) {
  if (is_digits(text)) return std::pair{text, text};
  for (const std::string_view dash : {"-", "\u2013"}) {
    const auto at = text.find(dash);
    if (at == std::string_view::npos) continue;
    const std::string_view first = trim(text.substr(0, at));
    const std::string_view last = trim(text.substr(at + dash.size()));
    if (is_digits(first) && (last.empty() || is_digits(last))) return std::pair{first, last};
  }
  return std::nullopt;
}

bool means_nobody(const std::string& lowered) {
  return lowered == "none" || lowered == "nobody";
}

void append_ranges(const PartySet& set, std::vector<Node>& words) {
  const std::vector<PartyId> ids = set.ids();
  for (std::size_t first = 0, last = 0; first < ids.size(); first = ++last) {
    while (last + 1 < ids.size() && ids[last + 1] == ids[last] + 1) ++last;
    words.push_back(write_rounds({ids[first], ids[last]}));
  }
}

}  // namespace

PartyNames::PartyNames(int parties, const Groups& groups) : parties_(parties) {
  for (const auto& group : groups) groups_.emplace(lower_case(group.first), group);
}

void PartyNames::define(const Node& name, const PartySet& members) {
  const std::string lowered = lower_case(name.text());
  if (lowered.empty() || split_range(lowered) || parse_real(lowered) || means_nobody(lowered) ||
      lowered == "all" || lowered == "max" || lowered.find_first_of(",%/") != std::string::npos) {
    name.fail(name.describe() + " cannot name a group",
              "Choose a word other than all, none, nobody and max, with no comma, slash or %");
  }
  groups_[lowered] = {name.text(), members};
}

PartySet PartyNames::read(const Node& node) const {
  PartySet set;
  add(node, set);
  return set;
}

void PartyNames::add(const Node& node, PartySet& set) const {
  if (node.is_list()) {
    for (const Node& item : node.items()) add(item, set);
  } else if (node.is_scalar()) {
    const auto words = split(node.text(), ',');
    if (words.size() == 2 && words[1].size() == 3 && is_digits(words[1])) {
      node.fail(node.describe() + " could be one number or two",
                "Write a number without its comma, or put a space after the comma of a list");
    }
    for (const std::string_view word : words) add_word(node, trim(word), set);
  } else {
    node.fail("expected a set of parties, but found " + node.describe(),
              "Write an id, a range such as 3-8, a group, all, or a list of those; [] is nobody");
  }
}

void PartyNames::add_word(const Node& node, std::string_view word, PartySet& set) const {
  if (parse_integer(word)) return set.insert(checked_id(node, word));
  if (const auto range = split_range(word)) {
    const PartyId first = checked_id(node, range->first);
    const PartyId last = range->second.empty() ? parties_ - 1 : checked_id(node, range->second);
    if (last < first) {
      node.fail("the range " + in_quotes(word) + " is reversed",
                fmt::format("Write {}-{}", last, first));
    }
    set |= PartySet::range(first, last);
    return;
  }
  const std::string lowered = lower_case(word);
  if (lowered == "all") {
    set = PartySet::all(parties_);
  } else if (const auto group = groups_.find(lowered); group != groups_.end()) {
    set |= group->second.second;
  } else if (!means_nobody(lowered)) {
    std::vector<std::string> names{"an id", "a range", "all"};
    for (const auto& [key, known] : groups_) names.push_back(known.first);
    node.fail("unknown group " + in_quotes(word), suggest_name(word, names));
  }
}

PartyId PartyNames::checked_id(const Node& node, std::string_view digits) const {
  const auto id = parse_integer(digits);
  if (!id || *id < 0 || *id >= parties_) {
    node.fail(fmt::format("party {} is out of range", digits.substr(0, 30)),
              fmt::format("With {}, ids run from 0 to {}",
                          format_count(parties_, "party", "parties"), parties_ - 1));
  }
  return static_cast<PartyId>(*id);
}

const Node* section(const Node& map, std::string_view key) {
  const Node* value = map.find(key);
  return value == nullptr || value->is_null() ? nullptr : value;
}

const Node* setting_at(const Node& document, std::string_view path) {
  const Node* node = &document;
  for (const std::string_view key : split(path, '.')) {
    node = node != nullptr && node->is_map() ? node->find(key) : nullptr;
  }
  return node;
}

std::vector<const Node*> list_items(const Node* node) {
  if (node == nullptr) return {};
  if (node->is_map()) return {node};
  std::vector<const Node*> items;
  for (const Node& item : node->items()) items.push_back(&item);
  return items;
}

Round read_round(const Node& node) {
  return static_cast<Round>(node.integer(0, limits::rounds - 1));
}

RoundRange read_rounds(const Node& node) {
  if (equal_ignoring_case(node.text(), "all")) return {};
  const auto range = split_range(node.text());
  if (!range)
    node.fail(node.describe() + " is not a round or a range of rounds", "Write 2, 0-3 or 4-");
  const auto read_end = [&](std::string_view digits) {
    return read_round(Node::scalar(std::string(digits), node.place()));
  };
  RoundRange rounds{read_end(range->first)};
  if (!range->second.empty()) rounds.last = read_end(range->second);
  if (rounds.last < rounds.first) {
    node.fail("the range " + node.describe() + " is reversed",
              fmt::format("Write {}-{}", rounds.last, rounds.first));
  }
  return rounds;
}

Value read_input(const Node& node) {
  return node.integer(0, std::numeric_limits<std::int64_t>::max());
}

Value read_value(const Node& node) {
  if (node.is_null()) return bottom;
  const std::string word = lower_case(node.text());
  return word == "bottom" || word == "\u22a5" ? bottom : read_input(node);
}

Offset read_offset(const Node& node) {
  const std::string& text = node.text();
  if (parse_real(text)) {
    return {node.integer(0, Time{limits::ticks_per_round} * limits::rounds), Offset::Unit::ticks};
  }
  if (!text.ends_with('%')) {
    const Time nanoseconds = node.nanoseconds();
    if (nanoseconds > limits::nanoseconds_per_round * limits::rounds) {
      node.fail(node.describe() + " is longer than any execution", "Write a shorter time");
    }
    return {nanoseconds, Offset::Unit::nanoseconds};
  }
  const auto percent = parse_real(text.substr(0, text.size() - 1));
  if (!percent || *percent < 0 || *percent > 100.0 * limits::rounds) {
    node.fail(node.describe() + " is not a share of Delta", "Write one such as 50%");
  }
  return {std::llround(*percent * 1e4), Offset::Unit::millionths_of_delta};
}

Node write_parties(const PartySet& set, int parties, const Groups& groups) {
  for (const auto& [name, members] : groups) {
    if (members == set && !set.empty()) return Node::scalar(name);
  }
  if (set.size() == parties) return Node::scalar("all");
  std::vector<Node> words;
  PartySet rest = set;
  for (const auto& [name, members] : groups) {
    if (members.empty() || !(members - rest).empty()) continue;
    words.push_back(Node::scalar(name));
    rest -= members;
  }
  append_ranges(rest, words);
  return words.size() == 1 ? words.front() : Node::list(std::move(words));
}

Node write_number(std::int64_t number) {
  return Node::scalar(std::to_string(number));
}

Node write_boolean(bool truth) {
  return Node::scalar(truth ? "true" : "false");
}

Node write_rounds(RoundRange rounds) {
  if (rounds.first == rounds.last) return write_number(rounds.first);
  const std::string last = rounds.last == RoundRange::open ? "" : std::to_string(rounds.last);
  return Node::scalar(fmt::format("{}-{}", rounds.first, last));
}

Node write_value(Value value) {
  return value.is_bottom() ? Node() : write_number(value.number());
}

Node write_offset(Offset offset) {
  if (offset.unit == Offset::Unit::ticks) return write_number(offset.amount);
  if (offset.unit == Offset::Unit::nanoseconds) return write_duration(offset.amount);
  return Node::scalar(fmt::format("{}%", static_cast<double>(offset.amount) / 1e4));
}

Node write_duration(Time nanoseconds) {
  Node readable = Node::scalar(fmt::format("{}ms", static_cast<double>(nanoseconds) / 1e6));
  const bool is_tiny = nanoseconds > 0 && nanoseconds < 1000;
  if (!is_tiny && nanoseconds >= 0 && readable.nanoseconds() == nanoseconds) return readable;
  return Node::scalar(fmt::format("{}ns", nanoseconds));
}

Node write_bandwidth(double bytes_per_second) {
  for (const auto& [unit, scale] : {std::pair{"Gbps", 125e6}, {"Mbps", 125e3}, {"kbps", 125.0}}) {
    const double amount = bytes_per_second / scale;
    if (amount >= 1 && amount * scale == bytes_per_second) {
      return Node::scalar(fmt::format("{}{}", amount, unit));
    }
  }
  return Node::scalar(fmt::format("{}Bps", bytes_per_second));
}

Node write_share(double share) {
  Node readable = Node::scalar(fmt::format("{:.10g}%", share * 100));
  return readable.share() == share ? readable : Node::scalar(fmt::format("{}", share));
}

}  // namespace sleepysim::notation
