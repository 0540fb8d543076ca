#include <algorithm>

#include "runner/scenario/properties.hpp"
#include "runner/scenario/sections.hpp"
#include "sim/model/limits.hpp"
#include "support/text.hpp"

namespace sleepysim::notation {
namespace {

constexpr std::array expected_facts{std::pair{"bounded", &Expectation::bounded},
                                    std::pair{"synchronous", &Expectation::synchronous},
                                    std::pair{"good_case", &Expectation::good_case}};

constexpr std::array expected_counts{std::pair{"confirmed", &Expectation::confirmed},
                                     std::pair{"reorgs", &Expectation::reorgs}};
/// A protocol's own stand under `properties`, so that a misspelt key is still refused.
constexpr std::array problems_properties{"totality", "safety", "liveness", "reorg_resilience"};

Status read_status(const Node& node) {
  return static_cast<Status>(node.choice({"holds", "violated", "not-applicable"}));
}

ExpectedDecision read_decision(const Node& node, const PartyNames& names) {
  node.allow_only({"parties", "value", "round"});
  ExpectedDecision decision{names.read(node.at("parties"))};
  if (const Node* value = node.find("value")) decision.value = read_value(*value);
  if (const Node* round = node.find("round")) decision.round = read_round(*round);
  return decision;
}

Node write_decision(const ExpectedDecision& decision, const Style& style) {
  Node map = Node::map();
  map.set("parties", style.parties(decision.parties));
  if (decision.value) map.set("value", write_value(*decision.value));
  if (decision.round) map.set("round", write_number(*decision.round));
  return map;
}

}  // namespace

Expectation read_expectation(const Node& expect, const PartyNames& names) {
  expect.allow_only({"bounded", "synchronous", "good_case", "termination", "agreement", "validity",
                     "good_case_latency", "hand_off", "latency", "decisions", "totality", "safety",
                     "liveness", "reorg_resilience", "properties", "confirmed", "reorgs"});
  Expectation expected;
  for (const auto& [name, fact] : expected_facts) {
    if (const Node* node = expect.find(name)) expected.*fact = node->boolean();
  }
  for (const NamedProperty& property : named_properties) {
    if (const Node* node = expect.find(property.name))
      expected.*property.expected = read_status(*node);
  }
  for (const char* name : problems_properties) {
    if (const Node* node = expect.find(name))
      expected.further.emplace_back(name, read_status(*node));
  }
  if (const Node* own = section(expect, "properties")) {
    for (const auto& [name, status] : own->entries())
      expected.further.emplace_back(lower_case(name.text()), read_status(status));
  }
  for (const auto& [name, count] : expected_counts) {
    if (const Node* node = expect.find(name))
      expected.*count = static_cast<int>(node->integer(0, limits::chain_rounds));
  }
  if (const Node* node = expect.find("latency"))
    expected.latency = static_cast<Round>(node->integer(0, limits::rounds));
  for (const Node* item : list_items(section(expect, "decisions"))) {
    expected.decisions.push_back(read_decision(*item, names));
  }
  return expected;
}

Node write_expectation(const Expectation& expect, const Style& style) {
  Node map = Node::map();
  for (const auto& [name, fact] : expected_facts) {
    if (const auto& truth = expect.*fact) map.set(name, write_boolean(*truth));
  }
  for (const NamedProperty& property : named_properties) {
    if (const auto& status = expect.*property.expected) {
      map.set(property.name, Node::scalar(std::string(name_of(*status))));
    }
  }
  Node own;
  for (const auto& [name, status] : expect.further) {
    const bool is_problems =
        std::ranges::find(problems_properties, name) != problems_properties.end();
    (is_problems ? map : own).set(name, Node::scalar(std::string(name_of(status))));
  }
  if (!own.is_null()) map.set("properties", std::move(own));
  for (const auto& [name, count] : expected_counts) {
    if (const auto& number = expect.*count) map.set(name, write_number(*number));
  }
  if (expect.latency) map.set("latency", write_number(*expect.latency));
  Node decisions;
  for (const ExpectedDecision& decision : expect.decisions)
    decisions.append(write_decision(decision, style));
  if (!decisions.is_null()) map.set("decisions", std::move(decisions));
  return map;
}

}  // namespace sleepysim::notation

bool sleepysim::Expectation::empty() const {
  const auto has_fact = [&](const auto& fact) { return (this->*fact.second).has_value(); };
  const auto has_property = [&](const auto& named) { return (this->*named.expected).has_value(); };
  const auto names_a_party = [](const auto& decision) { return !decision.parties.empty(); };
  return !latency && further.empty() && !confirmed && !reorgs &&
         std::ranges::none_of(notation::expected_facts, has_fact) &&
         std::ranges::none_of(named_properties, has_property) &&
         std::ranges::none_of(decisions, names_a_party);
}
