#include <nlohmann/json.hpp>

#include "runner/scenario/named_files.hpp"
#include "runner/scenario/sections.hpp"
#include "support/format_version.hpp"
#include "support/json_integer.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace notation {
namespace {

Node write_inputs(const Inputs& inputs, const Style& style) {
  Node others = inputs.random ? Node::scalar("random") : write_value(inputs.others);
  // As in inputs_of, the last listing of a party holds.
  std::vector<std::pair<Value, PartySet>> merged;
  std::map<Value, std::size_t> position;
  for (const auto& [value, holders] : inputs.listed) {
    if (position.emplace(value, merged.size()).second) merged.emplace_back(value, PartySet{});
  }
  PartySet listed;
  for (std::size_t left = inputs.listed.size(); left > 0; --left) {
    const auto& [value, holders] = inputs.listed[left - 1];
    merged[position[value]].second |= holders - listed;
    listed |= holders;
  }
  if (listed.empty()) return others;
  Node map = Node::map();
  for (const auto& [value, holders] : merged) {
    if (!holders.empty()) map.add(write_value(value), style.parties(holders));
  }
  if (listed.size() < style.scenario.parameters.parties) {
    style.put(map, "others", others, others.text() == "1");
  }
  return map;
}

Node write_with_checksums(const Style& style) {
  Node document = write_scenario(style);
  if (Node checksums = write_checksums(style.scenario); !checksums.is_null())
    document.set("checksums", std::move(checksums));
  return document;
}

}  // namespace

Node write_scenario(const Style& style) {
  const Scenario& scenario = style.scenario;
  const Parameters& parameters = scenario.parameters;
  const auto word = [](std::string_view text) { return Node::scalar(std::string(text)); };
  Node document = Node::map();
  const auto put_section = [&](const std::string& key, Node map) {
    const bool is_empty = map.entries().empty();
    style.put(document, key, std::move(map), is_empty);
  };
  document.set("version", write_number(format_version::scenario));
  document.set("protocol", word(scenario.protocol->name));
  style.put(document, "rho", word(parameters.rho.text()),
            parameters.rho == scenario.protocol->resilience);
  style.put(document, "reading", word(name_of(parameters.reading)),
            parameters.reading == Reading::intended);
  const ProtocolInfo* fallback = parameters.fallback;
  style.put(document, "fallback", word(fallback != nullptr ? fallback->name : default_fallback),
            fallback == nullptr);
  document.set("parties", write_number(parameters.parties));
  Node groups = Node::map();
  for (const auto& [name, members] : scenario.groups)
    groups.add(word(name), write_parties(members, parameters.parties, {}));
  put_section("groups", std::move(groups));
  style.put(document, "leader", write_number(parameters.leader),
            parameters.leader == 0 && !is_broadcast(scenario.protocol->problem));
  const Node inputs = write_inputs(scenario.inputs, style);
  style.put(document, "inputs", inputs, inputs.is_scalar() && inputs.text() == "1");
  style.put(document, "seed", word(std::to_string(scenario.seed)), scenario.seed == 0);
  style.put(document, "max_rounds", write_number(scenario.max_rounds),
            scenario.max_rounds == default_max_rounds(scenario));
  write_chain_keys(document, style);
  put_section("network", write_network(style));
  put_section("adversary", write_adversary(style));
  if (scenario.expect) document.set("expect", write_expectation(*scenario.expect, style));
  return document;
}

Node Style::parties(const PartySet& set) const {
  static const Groups no_groups;
  return write_parties(set, scenario.parameters.parties, resolved ? no_groups : scenario.groups);
}

void Style::put(Node& map, const std::string& key, Node value, bool is_default) const {
  if (resolved || !is_default) map.set(key, std::move(value));
}

Node Style::with_absolute_file(Node settings) const {
  const Node* file = settings.is_map() ? settings.find("file") : nullptr;
  if (file == nullptr || !file->is_scalar() || file->text().empty()) return settings;
  std::error_code unreachable;
  const auto path = std::filesystem::canonical(scenario.directory / file->text(), unreachable);
  if (!unreachable) settings.set("file", Node::scalar(path.string()));
  return settings;
}

}  // namespace notation

Json node_to_json(const Node& node) {
  if (node.is_null()) return nullptr;
  if (node.is_list()) {
    Json items = Json::array();
    for (const Node& item : node.items()) items.push_back(node_to_json(item));
    return items;
  }
  if (node.is_map()) {
    Json::object_t members;
    // The keys are distinct, so the ordered map's search for each is skipped.
    members.reserve(node.entries().size());
    for (const auto& [key, value] : node.entries())
      members.emplace_back(printable(key.text()), node_to_json(value));
    return members;
  }
  const std::string& text = node.text();
  if (text == "true" || text == "false" || parse_real(text)) {
    Json typed = Json::parse(text, nullptr, false);
    const bool loses_digits =
        typed.is_number_unsigned() && typed.get<std::uint64_t>() > largest_json_integer;
    if (!typed.is_discarded() && !loses_digits && typed.dump() == text) return typed;
  }
  return printable(text);
}

std::string scenario_to_yaml(const Scenario& scenario, const std::string& comment) {
  std::string text;
  if (!trim(comment).empty()) {
    for (const std::string_view line : split(trim(comment), '\n')) {
      text += line.empty() ? "#\n" : "# " + printable(line) + '\n';
    }
  }
  return text + to_yaml(notation::write_with_checksums({scenario, false}));
}

Json scenario_to_json(const Scenario& scenario) {
  return node_to_json(notation::write_with_checksums({scenario, true}));
}

}  // namespace sleepysim
