#include "platforms/import/graph/link_speed.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "support/text.hpp"
#include "support/words.hpp"

namespace sleepysim::platforms {
namespace {

/// Shadow leaves out the "per second", as in "100 Mbit".
double read_speed(std::string text, const Place& place) {
  const std::string lower = lower_case(text);
  if (!lower.ends_with("ps") && !lower.ends_with("/s")) text += "/s";
  return Node::scalar(std::move(text), place).bytes_per_second();
}

/// A number and its unit, such as "G", "mbps" or "MB/s". Zero stands for an unknown speed.
std::optional<double> speed_in_unit(const Attribute& number, std::string_view unit,
                                    const Source& source) {
  number.is_applied = true;
  if (parse_real(number.text) == 0.0) return std::nullopt;
  const std::string lower = lower_case(unit);
  const std::size_t b = std::min(lower.find('b'), lower.size());
  const bool is_bytes = lower.find("byte") != std::string::npos ||
                        (unit.substr(b).starts_with('B') && unit.ends_with('s') &&
                         lower.find("bit") == std::string::npos);
  return read_speed(number.text + lower.substr(0, b) + (is_bytes ? "byte" : "bit"),
                    source.place(number.line));
}

/// What a label says: "4x155Mbps" is four circuits of 155 Mbit/s.
struct Circuits {
  double bytes_per_second = 0;
  double count = 1;
};

constexpr auto times_signs = std::to_array<std::string_view>({"x", "X", "*", "\u00d7"});

double count_before(std::string_view before) {
  before = trim(before);
  for (const std::string_view sign : times_signs) {
    if (!before.ends_with(sign)) continue;
    before = trim(before.substr(0, before.size() - sign.size()));
    return parse_real(before.substr(before.find_last_not_of("0123456789") + 1)).value_or(1);
  }
  return 1;
}

/// `after` starts with the unit, as in "Gbps x 2" and "Gbps (x2)".
double count_after(std::string_view after) {
  const std::size_t digit = after.find_first_of("0123456789");
  if (digit == std::string_view::npos) return 1;
  const std::string_view rest = after.substr(digit);
  const std::size_t end = std::min(rest.find_first_not_of("0123456789"), rest.size());
  const auto is_sign = [&](std::string_view sign) {
    return trim(after.substr(0, digit)).ends_with(sign);
  };
  const bool is_last = rest.substr(end).find_first_not_of(" )") == std::string_view::npos;
  return is_last && std::ranges::any_of(times_signs, is_sign)
             ? parse_real(rest.substr(0, end)).value_or(1)
             : 1;
}

/// What a number in a label stands for, from the text on either side of it.
Circuits circuits_around(std::string_view before, double number, std::string_view after) {
  std::string_view prefix = before;
  if (prefix.ends_with('-') || prefix.ends_with(' ')) prefix.remove_suffix(1);
  for (const auto& [name, bits] :
       {std::pair<std::string_view, double>{"OC", 51.84e6}, {"STM", 155.52e6}}) {
    if (!prefix.ends_with(name)) continue;
    prefix.remove_suffix(name.size());
    return {number * bits / 8, count_before(prefix) * count_after(after)};
  }
  after = trim(after);
  const std::size_t power = std::string_view("kmgt").find(lower_case(after.substr(0, 1)));
  if (after.empty() || power == std::string_view::npos) return {};
  const double count = count_before(before) * count_after(after);
  const std::string_view unit = after.substr(1);
  const bool is_bits =
      unit.starts_with("bps") || unit.starts_with("bit") || unit.starts_with("b/s") ||
      (count > 1 &&
       is_one_of(std::string("-").append(unit.substr(0, unit.find(' '))), "- -E -b -bE -igE"));
  if (!is_bits) return {};
  return {number * std::array{1e3, 1e6, 1e9, 1e12}.at(power) / 8, count};
}

/// Finds "45 Mbps", "2 x OC-192" or "STM16" in free text.
std::optional<Circuits> circuits_in(std::string_view label) {
  constexpr std::string_view digits = "0123456789";
  for (auto at = label.find_first_of(digits); at != std::string_view::npos;) {
    double number = 0;
    const char* end =
        std::from_chars(&label[at], label.data() + label.size(), number, std::chars_format::fixed)
            .ptr;
    const std::size_t after = end - label.data();
    const bool decimal_comma = at > 0 && label[at - 1] == ',';
    const Circuits circuits = circuits_around(label.substr(0, at), number, label.substr(after));
    const double bits = 8 * circuits.bytes_per_second * circuits.count;
    if (bits >= 1 && bits < 1e18 && !decimal_comma) return circuits;
    at = label.find_first_of(digits, after);
  }
  return std::nullopt;
}

std::optional<Circuits> labelled_circuits(const Element& edge) {
  for (const char* key : {"linkspeed", "linklabel", "linktype", "label"}) {
    const Attribute* label = edge.find({key});
    if (const auto circuits = circuits_in(label != nullptr ? label->text : "")) return circuits;
  }
  return std::nullopt;
}

/// The unit in a name such as `capacity_mbps` or `Link speed (Gbit/s)`, which for `bandwidth` is
/// "". Empty if the name is not that of a link's speed.
std::optional<std::string> unit_in_speed_name(const std::string& name) {
  const std::vector<Word> words = split_words(name);
  const std::size_t first = words.size() > 1 && is_one_of(words[0].text, "link data max") ? 1 : 0;
  if (words.empty() ||
      !is_one_of(words[first].text, "bandwidth capacity speed bw bitrate datarate throughput rate"))
    return std::nullopt;
  if (first + 1 == words.size()) return "";
  const std::size_t start = words[first + 1].start;
  const std::string unit = name.substr(start, words.back().end - start);
  const std::string letters = Words(unit).joined();
  const std::size_t b = letters.find('b');
  const bool is_unit = b <= 2 && is_one_of(letters.substr(b), "bps bit bits bs bitps bytes byteps");
  return is_unit ? std::optional(unit) : std::nullopt;
}

std::optional<double> named_speed(const Attribute& attribute, const Element& edge,
                                  const AttributedGraph& file, const Source& source) {
  const std::optional<std::string> named = unit_in_speed_name(attribute.name);
  if (!named) return std::nullopt;
  const bool is_bare = parse_real(attribute.text).has_value();
  const std::string unit = is_bare && named->empty() ? file.unit_of(attribute, edge) : *named;
  if (is_bare && !unit.empty()) return speed_in_unit(attribute, unit, source);
  const bool has_unit = !is_bare && lower_case(attribute.text).find('b') != std::string::npos;
  const auto circuits = circuits_in(attribute.text);
  if (circuits && circuits->count > 1) {
    attribute.is_applied = true;
    return circuits->bytes_per_second * circuits->count;
  }
  if ((!has_unit && !attribute.text.starts_with('-')) || attribute.key == "linkspeed")
    return std::nullopt;
  attribute.is_applied = true;
  return read_speed(attribute.text, source.place(attribute.line));
}

/// The Topology Zoo's fields hold the speed of one circuit, and leave their number to the label.
std::optional<double> zoo_speed(const Element& edge, const Source& source) {
  const Attribute* raw = edge.find({"linkspeedraw"});
  const Attribute* number = edge.find({"linkspeed"});
  const Attribute* unit = edge.find({"linkspeedunits"});
  std::optional<double> speed;
  if (raw != nullptr) {
    speed = speed_in_unit(*raw, "b", source);
  } else if (number != nullptr && unit != nullptr && parse_real(number->text)) {
    speed = speed_in_unit(*number, unit->text, source);
  }
  const auto circuits = labelled_circuits(edge);
  const bool is_one_circuit =
      speed && circuits && std::abs(*speed / circuits->bytes_per_second - 1) < 0.05;
  return is_one_circuit ? *speed * circuits->count : speed;
}

std::optional<double> host_speed(const Element& node, const std::string& direction,
                                 const Source& source) {
  const Attribute* stated = node.find({"hostbandwidth" + direction, "bandwidth" + direction});
  if (stated == nullptr) return std::nullopt;
  if (!parse_real(stated->text)) {
    stated->is_applied = true;
    return read_speed(stated->text, source.place(stated->line));
  }
  // A bare number is in KiB/s under the name that Shadow 1 uses, and in bit/s under today's.
  if (lower_case(stated->name) == "bandwidth" + direction)
    return speed_in_unit(*stated, "KiB/s", source);
  return stated->key.starts_with("host") ? speed_in_unit(*stated, "b", source) : std::nullopt;
}

}  // namespace

std::optional<double> link_speed(const Element& edge, const AttributedGraph& file,
                                 const Source& source) {
  std::optional<double> speed = zoo_speed(edge, source);
  for (const Attribute& attribute : edge.attributes) {
    if (!speed && !attribute.is_applied) speed = named_speed(attribute, edge, file, source);
  }
  if (const auto circuits = speed ? std::nullopt : labelled_circuits(edge))
    speed = circuits->bytes_per_second * circuits->count;
  for (const Attribute& attribute : edge.attributes) {
    if (speed && attribute.key.starts_with("linkspeed")) attribute.is_applied = true;
  }
  return speed;
}

void read_access_speeds(const Element& node, const Source& source, Site& site) {
  site.access_bytes_per_second = host_speed(node, "up", source);
  const std::optional<double> down = host_speed(node, "down", source);
  if (down != site.access_bytes_per_second) site.downlink_bytes_per_second = down;
}

}  // namespace sleepysim::platforms
