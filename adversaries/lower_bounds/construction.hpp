// An impossibility proof as data: its groups, its executions and the steps that link them.
// See docs/research/lower-bounds.md.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "adversaries/script.hpp"

namespace sleepysim::lower_bounds {

struct Group {
  std::string name;
  PartySet parties;
};

struct ScriptedExecution {
  std::string name;
  std::string summary;
  PartySet corrupt;
  /// These parties have input 0, and all others 1.
  PartySet input_zero;
  PartiesByRound awake;
  std::vector<ScriptedPersona> personas;
};

/// The execution is a good case for `value`, so `who` decides it within the bound's latency.
struct GoodCase {
  std::string execution;
  Group who;
  Value value;
};

/// `who` has the same view in both executions, up to a round or for ever.
struct SameView {
  std::string first;
  std::string second;
  Group who;
  std::optional<Round> until{};
};

struct Construction {
  /// A broadcast's leader is party 0.
  int parties = 0;
  std::vector<Group> groups;
  std::vector<ScriptedExecution> executions;
  std::vector<GoodCase> good_cases;
  std::vector<SameView> same_views;
  /// Agreement must then break in one of these.
  std::vector<std::string> suspects;

  /// Gives the next `size` ids to a new group.
  Group add_group(std::string name, int size) {
    groups.push_back({std::move(name), PartySet::range(parties, parties + size - 1)});
    parties += size;
    return groups.back();
  }
};

constexpr RoundRange in_round(Round round) {
  return {round, round};
}

constexpr RoundRange from_round(Round round) {
  return {round, RoundRange::open};
}

}  // namespace sleepysim::lower_bounds
