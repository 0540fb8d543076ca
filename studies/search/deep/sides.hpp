// How far the correct parties have gone towards each value, or each branch of a chain. A violation
// of safety needs two such sides that both go all the way.
#pragma once

#include <cstdint>
#include <vector>

#include "sim/chain/chain_record.hpp"
#include "sim/engine/record.hpp"
#include "sim/model/id_index.hpp"

namespace sleepysim::search {

/// A side, and the strongest that conflicts with it.
struct Rivalry {
  struct Side {
    int weight = 0;
    /// Which kinds of message it has, and how many of each.
    std::uint64_t outline = 0;
    /// A correct party has decided or confirmed it.
    bool is_settled = false;
  };

  Side own{};
  Side rival{};
  /// What the own side has gained since the rival was settled.
  int comeback = 0;
  /// The height of the last block that both share.
  int fork = 0;
  /// How often decisive support has gone from one side to the other. Locks are tested by that.
  int swings = 0;

  int danger() const;
};

class Sides {
 public:
  /// How many correct parties have said a thing.
  enum Support { few = 1, many, decisive };

  void begin(const Record& record);
  /// Notes the support that a kind of message has for a value or block in that round.
  Rivalry add(Kind kind, Value value, Support support, Round round);
  /// Whether every awake correct party has by then confirmed a block above that height.
  bool is_past(int height, Round round) const;

 private:
  struct Tip {
    Value value;
    /// Null in a protocol without blocks.
    const BlockData* block = nullptr;
    /// Two bits of Support for each kind.
    std::uint64_t support = 0;
    std::uint64_t support_against_odds = 0;
  };

  std::uint32_t find(Value value) const;
  Rivalry::Side side_of(const Tip& tip, int fork, Round round) const;
  /// Null if the two do not conflict.
  std::optional<int> fork_of(const Tip& one, const Tip& other) const;
  void note_swing(std::uint32_t index, const Rivalry& rivalry);
  Rivalry strongest_rivalry(std::uint32_t index, Round round);

  const Record* record_ = nullptr;
  const Decision* first_decision_ = nullptr;
  std::vector<Tip> tips_;
  IdIndex index_;
  /// A few tips, of which none extends another.
  std::vector<std::uint32_t> leaves_;
  /// The tip that last had decisive support.
  std::uint32_t favourite_ = IdIndex::none;
  int swings_ = 0;
};

}  // namespace sleepysim::search
