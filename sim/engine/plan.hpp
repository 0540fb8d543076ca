// All that an engine needs for one execution.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "sim/chain/load.hpp"
#include "sim/engine/record.hpp"
#include "sim/model/instance.hpp"
#include "sim/network/message_cost.hpp"
#include "sim/network/partitions.hpp"
#include "sleepysim/adversary.hpp"

namespace sleepysim {

struct Plan {
  std::shared_ptr<const Instance> instance;
  /// A party each.
  std::vector<Value> inputs;
  /// Corrupt from round 0. The adversary may add to them: see Roster::corrupt and Move::corrupt.
  PartySet corrupt;
  /// Called once for each pass over the execution; `delta: auto` takes more than one. Without it,
  /// everyone is awake and the corrupt are silent.
  std::function<std::shared_ptr<Adversary>()> make_adversary;
  /// Sets the VRF, and the random delays and backlogs.
  std::uint64_t seed = 0;
  /// Rounds 0 to `max_rounds` - 1 may run.
  Round max_rounds = 500;
  /// Without one, traffic is not counted. A platform needs one.
  std::optional<CostModel> cost;
  bool keep_reasons = false;
  /// Lets the adversary hold a correct message beyond Delta.
  bool asynchronous = false;
  /// Asked after each round.
  std::function<bool(const Record&)> stop_when;
  KeyModel keys = KeyModel::kept;
  /// They hold correct parties' messages.
  Partitions partitions{};
  /// Before it, the adversary may hold a correct message until GST + Delta.
  std::optional<Time> gst{};
  /// Whether `max_rounds` begins only at GST or, without one, when the last partition heals.
  bool counts_rounds_from_gst = false;
  /// See `clock_lags`.
  std::vector<Time> clock_lags{};
  /// From this round on, the adversary does nothing unless a message or a timer prompts it.
  Round adversary_rests_from = std::numeric_limits<Round>::max();
  /// Whether the record keeps every message and view. A long chain does without.
  bool keep_history = true;
  Load load{};
  /// Where a broadcast is repeated: what the corrupt parties send in one slot, given its seed.
  std::function<std::shared_ptr<Adversary>(std::uint64_t seed)> make_slot_adversary{};
  /// The rounds that each such slot is given.
  Round max_slot_rounds = 500;
};

}  // namespace sleepysim
