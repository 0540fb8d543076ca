// How a scenario spells sets of parties, rounds, values and times, in both directions.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "adversaries/script.hpp"
#include "support/node.hpp"

namespace sleepysim::notation {

using Groups = std::vector<std::pair<std::string, PartySet>>;

inline const std::vector<std::string> model_names{"lockstep", "bounded", "route", "flow"};
inline const std::vector<std::string> delays_names{"min", "max", "random", "split"};
inline const std::vector<std::string> signatures_names{"ed25519", "bls"};
inline const std::vector<std::string> backlog_names{"oldest-first", "newest-first", "random"};

class PartyNames {
 public:
  explicit PartyNames(int parties, const Groups& groups = {});

  int parties() const { return parties_; }
  /// Throws InputError for a name that would read as something else.
  void define(const Node& name, const PartySet& members);
  PartySet read(const Node& node) const;

 private:
  void add(const Node& node, PartySet& set) const;
  void add_word(const Node& node, std::string_view word, PartySet& set) const;
  PartyId checked_id(const Node& node, std::string_view digits) const;

  int parties_;
  /// By name in lower case.
  std::map<std::string, std::pair<std::string, PartySet>> groups_;
};

/// The key's value, or null if it is absent or left empty.
const Node* section(const Node& map, std::string_view key);
/// The value at a path such as "network.delta", or null.
const Node* setting_at(const Node& document, std::string_view path);
/// A list's items. A lone map stands for a list of one.
std::vector<const Node*> list_items(const Node* node);

Round read_round(const Node& node);
RoundRange read_rounds(const Node& node);
Value read_input(const Node& node);
/// An input, or bottom.
Value read_value(const Node& node);
Offset read_offset(const Node& node);

/// Uses the groups where they fit.
Node write_parties(const PartySet& set, int parties, const Groups& groups);
Node write_number(std::int64_t number);
Node write_boolean(bool truth);
Node write_rounds(RoundRange rounds);
Node write_value(Value value);
Node write_offset(Offset offset);
/// These three read back exactly.
Node write_duration(Time nanoseconds);
Node write_bandwidth(double bytes_per_second);
Node write_share(double share);

}  // namespace sleepysim::notation
