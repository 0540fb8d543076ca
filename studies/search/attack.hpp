// What the search varies: a script, with the corrupt parties and the inputs that go with it. The
// script is played with Match::available, so no change to it can make a forgery.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "adversaries/assemble.hpp"
#include "studies/search/by_round.hpp"
#include "studies/search/target.hpp"

namespace sleepysim::search {

/// The two kinds of campaign.
enum class Style {
  /// Many short executions, changed blindly, on the first rounds of a protocol that decides once.
  fast_path,
  /// Whole executions of any protocol, with every power: see deep/.
  deep,
};

inline constexpr int instants_per_round = 4;

/// So many instants of a long round, as a share of Delta.
inline Offset instants(int count) {
  return {count * Offset::whole_round / instants_per_round, Offset::Unit::millionths_of_delta};
}

struct Attack {
  int parties = 0;
  /// Corrupt by the end. Those that `corrupt_at` does not name are so from round 0.
  PartySet corrupt;
  std::vector<ScheduledCorruption> corrupt_at;
  /// Who holds input 1, and who holds 2. The rest hold 0.
  PartySet ones;
  PartySet twos;
  /// It leaves nothing to a default: every `to`, `input`, `for_round` and `carry` is set, and every
  /// list by round is as by_round.hpp asks.
  Script script;
  std::uint64_t seed = 0;
  int slots = 0;
  /// 1, or `instants_per_round`. The script's times are shares of it.
  Time delta = 1;
  /// The round of GST. Until then, correct messages may take longer than Delta.
  Round gst = 0;

  /// Everyone is correct and awake, with input 0.
  explicit Attack(int size) : parties(size), script{.awake = always(PartySet::all(size))} {}

  Value input(PartyId party) const;
  PartySet corrupt_in(Round round) const;
  Size size() const { return {parties, slots}; }
  /// The last round with a send or a corruption.
  Round last_move() const;
  /// The last round that reads a send, changes who sleeps or ends a hold.
  Round last_round() const;
  /// A persona counts for two.
  int actions() const {
    return static_cast<int>(script.send.size() + 2 * script.personas.size() + script.delays.size() +
                            script.shifts.size());
  }
};

/// A message that carries nothing yet, and claims empty sets and the number 0.
ScriptedMessage blank_message(const KindInfo& kind, const PartySet& from,
                              std::optional<Value> value, Round for_round);

/// Carried messages included.
void for_each_message(Attack& attack, const std::function<void(ScriptedMessage&)>& visit);
void for_each_set(Attack& attack, const std::function<void(PartySet&)>& visit);

/// The attack in which party i takes the role that `roles[i]` had.
Attack renumber(Attack attack, const std::vector<PartyId>& roles);
/// The parties in an order that puts those with the same role side by side, the leader first.
std::vector<PartyId> sorted_by_role(Attack attack, const Target& target);
/// Forgets what the attack does from that round on, but for its personas and sleepers.
void forget_from(Attack& attack, Round round);
/// Gives a message another value, and with it the evidence inside.
void revalue(ScriptedMessage& message, Value value, const Target& target);
/// Puts those values in place of 0, 1 and 2, everywhere.
void rename_values(Attack& attack, const std::array<Value, 3>& names);

}  // namespace sleepysim::search
