// An adversary as data that stays meaningful under any small change. Unlike a script it cannot
// forge: it asks for messages, and gets those that exist or that the corrupt can sign.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "studies/search/target.hpp"

namespace sleepysim::search {

/// A set of parties for each round. The last one lasts for ever.
struct Timeline {
  std::vector<PartySet> rounds{PartySet{}};

  /// From this round on, nothing changes.
  Round settled() const { return static_cast<Round>(rounds.size()) - 1; }
  const PartySet& at(Round round) const { return rounds[std::min(round, settled())]; }
  void set(Round round, const PartySet& parties);
  void set_from(Round round, const PartySet& parties);
  void trim();
};

/// Messages of one kind. A correct party of `from` gives those that it has sent, and a corrupt one
/// signs what is described here.
struct Recipe {
  Kind kind;
  PartySet from;
  /// Without one, nothing is signed: it stands for all that `from` has sent of this kind.
  std::optional<Value> value{};
  int number = 0;
  std::array<PartySet, 2> sets{};
  /// For a recurring kind, the round of the execution that it is for.
  Round for_round = 0;
  std::vector<Recipe> carry{};
};

struct Send {
  Round round = 0;
  PartySet to;
  Recipe message;
};

/// A persona: corrupt parties that run the correct code.
struct Twin {
  PartySet parties;
  Value input;
  Timeline to{};
  Timeline ignore{};
};

struct Attack {
  int parties = 0;
  PartySet corrupt;
  /// Who holds input 1, and who holds 2. The rest hold 0.
  PartySet ones;
  PartySet twos;
  Timeline asleep;
  std::vector<Send> sends;
  std::vector<Twin> twins;
  std::uint64_t seed = 0;

  Value input(PartyId party) const;
  /// The last round that reads a send or changes who sleeps.
  Round last_round() const;
  /// A persona counts for two sends.
  int actions() const { return static_cast<int>(sends.size() + 2 * twins.size()); }
};

void for_each_recipe(Recipe& recipe, const std::function<void(Recipe&)>& visit);
void for_each_recipe(Attack& attack, const std::function<void(Recipe&)>& visit);
void for_each_set(Attack& attack, const std::function<void(PartySet&)>& visit);

/// The attack in which party i takes the part that `parts[i]` had.
Attack renumber(Attack attack, const std::vector<PartyId>& parts);
/// The parties in an order that puts those with the same part side by side, the leader first.
std::vector<PartyId> sorted_by_role(Attack attack, const Target& target);
/// Gives a message another value, and with it the certificate inside.
void revalue(Recipe& recipe, Value value, const Target& target);
/// Puts those values in place of 0, 1 and 2, everywhere.
void rename_values(Attack& attack, const std::array<Value, 3>& names);

/// Brings an attack within rho and the participation model, and drops the actions left idle.
void fit(Attack& attack, const Target& target);

}  // namespace sleepysim::search
