// What happened to a log. It is small enough to keep whole, however long the run.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/chain/blocks.hpp"

namespace sleepysim {

struct Confirmation {
  const BlockData* block = nullptr;
  /// The first correct party to confirm it, and when.
  PartyId party = 0;
  Time time = 0;
  /// When every awake correct party had. `never` if they had not by the end.
  Time by_all = never;
};

/// Two confirmed blocks, neither in the other's chain. They are the first two that differ.
struct Conflict {
  Confirmation earlier;
  Confirmation later;
};

/// A correct leader's block left a correct party's preferred chain.
struct Reorg {
  const BlockData* block = nullptr;
  PartyId party = 0;
  Time time = 0;
  /// The end of the chain that it preferred instead.
  const BlockData* head = nullptr;
};

/// A correct party's log, or the chain that it prefers, came to end in that block.
struct ChainMove {
  PartyId party = 0;
  Time time = 0;
  const BlockData* block = nullptr;
};

struct ChainRecord {
  /// Every pointer here is into this.
  std::shared_ptr<const Blocks> blocks;
  /// The blocks after genesis of the log that was confirmed first, by height.
  std::vector<Confirmation> log;
  /// The height of the longest log that a correct party confirmed.
  int confirmed = 0;
  /// A party each: the end of its log.
  std::vector<const BlockData*> tips;
  /// The first, if there was any.
  std::optional<Conflict> conflict;
  std::vector<Reorg> reorgs;
  /// A sentence on the first failure of liveness. Empty if there was none.
  std::string stall;
  /// The run lasted as long as the promise allows, and some party was awake long enough to judge.
  bool liveness_fell_due = false;
  bool liveness_was_judged = false;
  /// How many slots or views began.
  int slots = 0;
  /// In the order of time, if the plan keeps the history.
  std::vector<ChainMove> confirmations;
  std::vector<ChainMove> preferences;
};

}  // namespace sleepysim
