#include "platforms/import/graph/link_latency.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "platforms/geography.hpp"
#include "platforms/import/graph/repairs.hpp"
#include "platforms/import/quantities.hpp"
#include "support/cells.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

std::optional<double> kilometres_per(std::string_view unit) {
  const std::string word = lower_case(trim(unit));
  if (is_one_of(word, "km kms kilometre kilometres kilometer kilometers")) return 1;
  if (is_one_of(word, "m metre metres meter meters")) return 1e-3;
  if (is_one_of(word, "mi mile miles")) return 1.609344;
  return std::nullopt;
}

/// An attribute with one of `names`, perhaps followed by a unit. Null if there is none.
const Attribute* take_length(const Element& edge, std::string_view names) {
  for (const Attribute& attribute : edge.attributes) {
    const std::vector<Word> words = split_words(attribute.name);
    const bool has_no_more =
        words.size() == 1 || (words.size() == 2 && kilometres_per(words[1].text));
    if (has_no_more && is_one_of(words[0].text, names)) return edge.take({attribute.key});
  }
  return nullptr;
}

/// The names of the edges' attributes, each once.
std::vector<std::string> edge_attribute_names(const AttributedGraph& file) {
  constexpr std::size_t most_names = 1'000;
  std::map<std::string, std::string> name_of_key;
  std::vector<std::string> names;
  for (const Element& edge : file.edges) {
    for (const Attribute& attribute : edge.attributes) {
      if (names.size() < most_names &&
          name_of_key.try_emplace(attribute.key, attribute.name).second)
        names.push_back(attribute.name);
    }
  }
  return names;
}

/// "latency" or "delay_us", but not "max_delay".
bool is_plain_latency(const std::string& name) {
  const Words words(name);
  return words.has_only("latency delay rtt s seconds ms us ns");
}

std::vector<std::string> keys_of_times(const AttributedGraph& file, const Source& source) {
  std::vector<std::string> names = edge_attribute_names(file);
  if (const Node* option = source.option("column")) {
    const std::string& name = names[option->choice(names)];
    refuse_other_quantity(name, 0, source);
    return {Words(name).joined()};
  }
  std::erase_if(names, [](const std::string& name) {
    const Words words(name);
    return !names_latency(words) || words.has_any("unit units queue queueing queuing processing") ||
           (names_other_quantity(name) && name.find(" (") == std::string::npos);
  });
  std::vector<std::string> keys;
  for (const std::string& name : names) {
    if (is_plain_latency(name)) keys.push_back(Words(name).joined());
  }
  if (!keys.empty() || names.empty()) return keys;
  if (const auto likeliest = likeliest_time(names)) return {Words(names[*likeliest]).joined()};
  source.fail(0, "it is not clear which attribute holds the latency, of " + quote_first_few(names),
              "Name it: " + option_hint("column", "NAME"));
}

}  // namespace

double number_in(const Attribute& attribute, const Source& source) {
  std::string text = attribute.text;
  std::ranges::replace(text, ',', '.');
  if (const auto number = parse_real(text)) return *number;
  source.fail(attribute.line,
              fmt::format("the {} {} is not a number", printable(attribute.name),
                          in_quotes(attribute.text)),
              "Write a plain decimal number, or leave it out");
}

LinkLatencies::LinkLatencies(const AttributedGraph& file, double stretch, Source& source)
    : file_(file), stretch_(stretch), source_(source), time_keys_(keys_of_times(file, source)) {
  for (const Attribute& attribute : file.own.attributes) {
    // Only what speaks of times counts, as a graph has free text about much else.
    if (names_latency(Words(attribute.name + ' ' + attribute.text)) ||
        Words(attribute.name).has_only("unit units time times")) {
      source.note_setting(attribute.name, attribute.text, attribute.line);
    }
  }
}

const Attribute* LinkLatencies::stated_time(const Element& edge) const {
  for (const Attribute& attribute : edge.attributes) {
    if (std::ranges::count(time_keys_, attribute.key) > 0 && !is_blank_cell(attribute.text))
      return &attribute;
  }
  return nullptr;
}

Time LinkLatencies::latency_of(const Element& edge) {
  const Attribute* stated = stated_time(edge);
  if (stated == nullptr) return from_length(edge);
  stated->is_applied = true;
  std::string text = stated->text;
  const auto number = parse_cell_number(text);
  if (number && number->mark == DecimalMark::comma_or_thousands) {
    source_.fail(stated->line,
                 fmt::format("the comma in {} could mark decimals or thousands", in_quotes(text)),
                 "Write it with a decimal point, or with no separator");
  }
  std::ranges::replace(text, ',', '.');
  if (parse_real(text) && source_.option("unit") == nullptr) text += file_.unit_of(*stated, edge);
  const auto scale = scales_.try_emplace(lower_case(stated->name), source_,
                                         Note{stated->name, stated->line}, file_.times);
  return scale.first->second.one_way(text, stated->line);
}

Time LinkLatencies::from_length(const Element& edge) {
  const Attribute* fibre = take_length(edge, "length");
  const Attribute* stated = fibre != nullptr ? fibre : take_length(edge, "distance dist");
  if (stated == nullptr) return unknown_latency;
  Attribute length = *stated;
  const std::size_t digits_end = length.text.find_last_of("0123456789") + 1;
  std::optional<double> scale = kilometres_per(length.text.substr(digits_end));
  if (scale) length.text.resize(digits_end);
  if (!scale) scale = kilometres_per(Words(length.name).list().back());
  if (!scale) scale = kilometres_per(file_.unit_of(length, edge));
  ++(scale ? stated_lengths_ : assumed_kilometres_);
  const double kilometres = number_in(length, source_) * scale.value_or(1);
  if (kilometres < 0 || kilometres > 100'000) {
    source_.fail(length.line,
                 fmt::format("the {} {} is out of range", printable(length.name), length.text),
                 "Give kilometres, from 0 to 100,000, or name the unit, as in length_m");
  }
  has_used_stretch_ = has_used_stretch_ || fibre == nullptr;
  const Time latency = fibre_latency(kilometres * (fibre != nullptr ? 1 : stretch_));
  // A cable of a few metres is meant as it stands, but a distance of 0 only says "the same city".
  if (latency >= least_derived_latency || (kilometres > 0 && scale.value_or(1) < 1)) return latency;
  ++raised_;
  return least_derived_latency;
}

void LinkLatencies::warn() const {
  for (const auto& [name, scale] : scales_) scale.warn(source_, printable(name) + ": ");
  for (const char* option : {"times", "unit"}) {
    if (scales_.empty()) source_.warn_unused(option, "the file gives no times");
  }
  source_.warn_count(assumed_kilometres_, "link",
                     "timed from a length or distance, assumed to be in km");
  source_.warn_count(stated_lengths_, "link", "timed from a length or distance, at 200,000 km/s");
  source_.warn_count(raised_, "link",
                     "of nearly zero length given " + format_duration(least_derived_latency));
}

}  // namespace sleepysim::platforms
