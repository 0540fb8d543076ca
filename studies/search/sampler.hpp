// Random sets of parties and random well-formed messages, biased to those that attacks are made of.
#pragma once

#include <initializer_list>
#include <optional>
#include <vector>

#include "studies/search/attack.hpp"

namespace sleepysim::search {

class Sampler : public Random {
 public:
  Sampler(const Target& target, std::uint64_t seed) : Random(seed), target_(target) {}

  bool one_in(int odds) { return below(odds) == 0; }
  /// 0, or one more with that chance each time.
  int steps(double chance_of_more) {
    int count = 0;
    while (chance(chance_of_more)) ++count;
    return count;
  }
  template <typename Items>
  auto& pick(Items& items) {
    return items[below(static_cast<int>(items.size()))];
  }

  /// `pool` must not be empty.
  PartyId member(const PartySet& pool);
  /// Exactly `count` of the pool. Most often they are its lowest or its highest, so that the sets
  /// of one attack nest, and parties move in a few groups.
  PartySet some(const PartySet& pool, int count);
  /// Not empty unless the pool is.
  PartySet subset(const PartySet& pool);
  /// The whole pool more often than not.
  PartySet most(const PartySet& pool);
  /// With one party more or fewer, or drawn anew.
  PartySet nudge(PartySet set, const PartySet& pool);

  Value input();
  Value value(const KindInfo& kind);
  /// A kind to send in that round: most often one that correct parties send in it.
  const KindInfo* kind(Round round);

  /// A message for `round` or the latest round before it in which the kind is due.
  ScriptedMessage draw_message(const KindInfo& kind, Value value, const PartySet& from,
                               Round round);
  /// Changes what the message carries or claims, at any depth.
  void vary(ScriptedMessage& message, Round round);
  /// Draws its number and its sets.
  void claim(ScriptedMessage& message);

 private:
  /// Where a message lies inside another.
  struct Nesting {
    int depth = 0;
    /// The value of the nearest message around it that has one.
    Value backed;
  };

  ScriptedMessage draw_message(const KindInfo& kind, Value value, const PartySet& from, Round round,
                               Nesting nesting);
  void load(ScriptedMessage& message, Round round, Nesting nesting);
  void carry(ScriptedMessage& message, const KindInfo& kind, Value value, Round round,
             Nesting nesting);
  /// Some of those sent, some made up, both or neither.
  void carry_some(ScriptedMessage& message, const KindInfo& kind, Round round, Nesting nesting);

  const Target& target_;
};

}  // namespace sleepysim::search
