// Tells the user which attributes of a graph have no effect, though they bear on timing.
#include <map>
#include <span>

#include <fmt/format.h>

#include "platforms/import/graph/attributed_graph.hpp"
#include "platforms/import/quantities.hpp"
#include "support/cells.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

bool says_nothing(const std::string& value) {
  const auto number = parse_cell_number(value);
  return (number && number->value == 0) || is_blank_cell(value) ||
         equal_ignoring_case(value, "false");
}

bool is_routing_weight(const std::string& name) {
  const Words words(name);
  return !words.empty() && words.has_only("weight cost metric igp ospf");
}

/// A unit, or a flag such as `one_way`, only says how to read the times.
bool is_timing_attribute(const std::string& name) {
  const Words words(name);
  return (bears_on_timing(name) || names_latency(words)) && !words.has_any("unit units") &&
         !is_one_of(words.joined(), "oneway roundtrip");
}

/// How many of the elements have each, by its name.
std::map<std::string, std::size_t> count_unapplied(std::span<const Element> elements,
                                                   bool are_edges) {
  constexpr std::size_t most_named = 20;
  std::map<std::string, std::size_t> uses;
  for (const Element& element : elements) {
    for (const Attribute& attribute : element.attributes) {
      if (!attribute.is_applied && !says_nothing(attribute.text)) ++uses[attribute.name];
    }
  }
  std::erase_if(uses, [&](const auto& use) {
    return !is_timing_attribute(use.first) && !(are_edges && is_routing_weight(use.first));
  });
  while (uses.size() > most_named) uses.erase(std::prev(uses.end()));
  return uses;
}

}  // namespace

void warn_of_unapplied(const AttributedGraph& file, Source& source) {
  const auto warn = [&](const std::string& name, const std::string& owner) {
    source.warn(fmt::format("{} of {} is not applied{}", in_quotes(name), owner,
                            is_routing_weight(name) ? "; messages take the path of least latency"
                                                    : stand_in_for(name)));
  };
  for (const auto& [name, count] : count_unapplied(file.edges, true))
    warn(name, format_count(count, "link"));
  for (const auto& [name, count] : count_unapplied(file.nodes, false))
    warn(name, format_count(count, "node"));
  for (const auto& [name, count] : count_unapplied({&file.own, 1}, false)) warn(name, "the graph");
}

}  // namespace sleepysim::platforms
