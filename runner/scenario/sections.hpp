// The readers and writers of a scenario's larger sections, a file for each.
#pragma once

#include "runner/scenario/notation.hpp"
#include "runner/scenario/scenario.hpp"

namespace sleepysim::notation {

/// What the writers share.
struct Style {
  const Scenario& scenario;
  /// Spell out defaults, and give ids in place of groups.
  bool resolved = false;

  Node parties(const PartySet& set) const;
  void put(Node& map, const std::string& key, Node value, bool is_default) const;
  /// Settings that another layer reads, with their `file` made independent of the folder.
  Node with_absolute_file(Node settings) const;
};

/// 500, or more for a protocol whose latency grows with the number of parties.
Round default_max_rounds(const Scenario& scenario);
Node write_scenario(const Style& style);

/// Throws InputError for a key with nothing behind it, which is more often a slip than a wish for
/// the default.
void refuse_empty_keys(const Node& document);
/// Fills in `given` and `notices` for a scenario that was read from `document`.
void record_given_settings(const Node& document, Scenario& scenario);

/// `options`, `slots` and `load`.
void read_chain_keys(const Node& document, Scenario& scenario);
void write_chain_keys(Node& document, const Style& style);

NetworkSpec read_network(const Node& network, const PartyNames& names);
Node write_network(const Style& style);
// Parts of the network. `network` has its model, and `node` and `map` are the whole section.
FaultsSpec read_faults(const Node& node, const NetworkSpec& network, const PartyNames& names);
void write_faults(Node& map, const Style& style);
std::optional<int> read_spread(const Node& node, const NetworkSpec& network, int parties);
void write_spread(Node& map, const NetworkSpec& network);

AdversarySpec read_adversary(const Node& adversary, const PartyNames& names);
Node write_adversary(const Style& style);

Expectation read_expectation(const Node& expect, const PartyNames& names);
Node write_expectation(const Expectation& expect, const Style& style);

/// The keys of `network` and of `adversary`.
extern const std::initializer_list<std::string_view> network_keys;
extern const std::initializer_list<std::string_view> adversary_keys;

}  // namespace sleepysim::notation
