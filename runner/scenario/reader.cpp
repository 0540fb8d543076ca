#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "runner/scenario/named_files.hpp"
#include "runner/scenario/sections.hpp"
#include "sim/model/limits.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace notation {
namespace {

void check_top_level_keys(const Node& document) {
  format_version::check_document(document, format_version::scenario);
  for (const auto& [parent, keys] :
       {std::pair{"network", network_keys}, {"adversary", adversary_keys}}) {
    for (const Node::Entry& entry : document.entries()) {
      const std::string name = lower_case(entry.key.text());
      if (std::find(keys.begin(), keys.end(), name) == keys.end()) continue;
      entry.key.fail("unknown key " + entry.key.describe() + " at the top level",
                     fmt::format("Put it under '{0}', as {0}.{1}", parent, name));
    }
  }
  document.allow_only({"version", "protocol", "rho", "reading", "fallback", "parties", "groups",
                       "leader", "inputs", "seed", "max_rounds", "network", "adversary", "expect",
                       "sweep", "checksums", "options", "slots", "load"});
  refuse_empty_keys(document);
}

const ProtocolInfo& read_protocol(const Node& node) {
  if (const ProtocolInfo* protocol = find_protocol(node.text())) return *protocol;
  std::vector<std::string> names;
  for (const ProtocolInfo* protocol : registered_protocols()) names.push_back(protocol->name);
  node.fail("unknown protocol " + node.describe(), suggest_name(node.text(), names));
}

const ProtocolInfo* read_fallback(const Node& node) {
  if (equal_ignoring_case(node.text(), default_fallback)) return nullptr;
  const ProtocolInfo& fallback = read_protocol(node);
  if (fallback.event_driven) {
    node.fail(node.describe() + " is event-driven",
              fmt::format("A fallback must work in rounds, as {} does", default_fallback));
  }
  if (fallback.problem != Problem::agreement) {
    node.fail(fmt::format("{} is a {} protocol", node.describe(), name_of(fallback.problem)),
              fmt::format("A fallback must solve agreement, as {} does", default_fallback));
  }
  return &fallback;
}

Rho read_rho(const Node& node) {
  if (const auto rho = Rho::parse(node.text())) return *rho;
  const auto number = parse_real(node.text());
  const bool outside = number && (*number <= 0 || *number > 1);
  node.fail(fmt::format("rho {} is {} (0, 1]", node.describe(),
                        outside ? "outside" : "not a short decimal or a fraction in"),
            "Write one such as 0.38, 2/5, 40%, 1-1/phi, 1-1/sqrt(2) or 1/psi^3");
}

int read_party_count(const Node* node) {
  if (node == nullptr) return default_parties;
  if (parse_real(node->text()).value_or(0) > limits::parties) {
    node->fail(fmt::format("{} parties are past the limit of {}", node->describe(),
                           format_thousands(limits::parties)),
               "Use fewer");
  }
  return static_cast<int>(node->integer(1, limits::parties));
}

PartyId read_leader(const Node& node, const PartyNames& names) {
  const PartySet leader = names.read(node);
  if (leader.size() != 1) {
    node.fail(fmt::format("the leader must be one party, but this names {}", leader.size()),
              "Write an id, or a group of one");
  }
  return *leader.begin();
}

Inputs read_input_list(const Node& node, int parties) {
  if (std::ssize(node.items()) != parties) {
    node.fail(fmt::format("the list has {} for {}", format_count(node.items().size(), "input"),
                          format_count(parties, "party", "parties")),
              "Give one for each party, or write values and their parties, as in {1: 0-4, 0: 5-9}");
  }
  std::map<Value, PartySet> holders;
  for (PartyId party = 0; party < parties; ++party)
    holders[read_input(node.items()[party])].insert(party);
  return {.listed = {holders.begin(), holders.end()}};
}

Inputs read_inputs(const Node& node, const PartyNames& names) {
  if (node.is_list()) return read_input_list(node, names.parties());
  Inputs inputs;
  const auto read_others = [&](const Node& value) {
    inputs.random = equal_ignoring_case(value.text(), "random");
    if (!inputs.random) inputs.others = read_input(value);
  };
  if (!node.is_map()) {
    read_others(node);
    return inputs;
  }
  PartySet listed;
  for (const auto& [key, value] : node.entries()) {
    if (equal_ignoring_case(key.text(), "others")) {
      read_others(value);
      continue;
    }
    const Value input = read_input(key);
    const PartySet holders = names.read(value);
    if (const PartySet twice = holders & listed; !twice.empty()) {
      value.fail(fmt::format("party {} has two inputs", *twice.begin()), "List it under one value");
    }
    listed |= holders;
    inputs.listed.emplace_back(input, holders);
  }
  return inputs;
}

void read_parameters(const Node& document, const PartyNames& names, Parameters& parameters) {
  if (const Node* node = document.find("rho")) parameters.rho = read_rho(*node);
  if (const Node* node = document.find("reading"))
    parameters.reading = static_cast<Reading>(node->choice({"intended", "literal"}));
  if (const Node* node = document.find("fallback")) parameters.fallback = read_fallback(*node);
  if (const Node* node = document.find("leader")) parameters.leader = read_leader(*node, names);
}

}  // namespace
}  // namespace notation

Scenario read_scenario(const Node& document, const std::filesystem::path& directory) {
  using namespace notation;
  if (document.is_null())
    document.fail("the scenario is empty", "Start it with a line such as 'protocol: bb2'");
  check_top_level_keys(document);
  const Node* protocol = document.find("protocol");
  if (protocol == nullptr) {
    document.fail(
        "no protocol is named",
        "Give one, as in 'protocol: bb2' or --protocol bb2; the list command shows them all");
  }
  const Node* parties = document.find("parties");
  const ProtocolInfo& info = read_protocol(*protocol);
  Scenario scenario = default_scenario(info, read_party_count(parties));
  scenario.directory = directory;

  PartyNames names(scenario.parameters.parties);
  if (const Node* groups = section(document, "groups")) {
    for (const auto& [name, members] : groups->entries()) {
      names.define(name, scenario.groups.emplace_back(name.text(), names.read(members)).second);
    }
  }
  read_parameters(document, names, scenario.parameters);
  read_chain_keys(document, scenario);
  if (const Node* node = document.find("inputs")) scenario.inputs = read_inputs(*node, names);
  if (const Node* node = document.find("seed")) scenario.seed = node->unsigned_integer();
  const Node* max_rounds = document.find("max_rounds");
  scenario.max_rounds = max_rounds != nullptr
                            ? static_cast<Round>(max_rounds->integer(1, limits::rounds))
                            : default_max_rounds(scenario);
  if (const Node* node = section(document, "network"))
    scenario.network = read_network(*node, names);
  if (const Node* node = section(document, "adversary"))
    scenario.adversary = read_adversary(*node, names);
  if (const Node* node = section(document, "expect"))
    scenario.expect = read_expectation(*node, names);
  if (parties != nullptr) check_engine_limit(scenario, parties->place());
  locate_named_files(section(document, "checksums"), scenario);
  record_given_settings(document, scenario);
  return scenario;
}

}  // namespace sleepysim
