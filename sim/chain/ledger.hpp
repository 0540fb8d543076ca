// Follows the correct parties' logs as the run goes, so that the history need not be kept.
#pragma once

#include <memory>
#include <vector>

#include "sim/chain/chain_record.hpp"
#include "sim/engine/record.hpp"

namespace sleepysim {

class Ledger {
 public:
  /// Writes `record.chain`.
  Ledger(Record& record, bool keeps_history);

  /// The correct parties that are awake from now on.
  void set_awake(const PartySet& awake, Time now);
  void propose(const BlockData& block);
  void prefer(PartyId party, const BlockData& head, Time now);
  void confirm(PartyId party, const BlockData& block, Time now);
  /// Whether every awake party has what it should by now: see Setup::claim_liveness.
  void check_liveness(Time now);

  /// Call it before blocks are dropped, so that one that is yet to be judged lasts.
  void keep_candidate() const {
    if (candidate_ != nullptr) candidate_->lasts = true;
  }

  ChainRecord& chain() { return *chain_; }
  const BlockData& preferred(PartyId party) const { return *heads_[party]; }
  const BlockData& confirmed(PartyId party) const { return *chain_->tips[party]; }

 private:
  /// Returns the height up to which the block's chain and the log agree.
  int extend_log(PartyId party, const BlockData& block, Time now);
  void note_confirmed_by_all(Time now);
  void elect_leader();
  void drop_orphans(PartyId party, const BlockData& head, Time now);

  const Record& record_;
  bool keeps_history_;
  std::shared_ptr<ChainRecord> chain_;
  PartySet awake_;
  std::vector<Time> awake_since_;
  /// How much of the log each party has confirmed. After a conflict its own may be longer.
  std::vector<int> agreed_heights_;
  /// Up to this height, all have confirmed. `behind_` awake parties have no more than that.
  int common_height_ = 0;
  int behind_ = 0;
  std::vector<const BlockData*> heads_;
  /// The best correct proposal of the latest slot, until somebody has had to choose.
  const BlockData* candidate_ = nullptr;
  /// The correct leaders' blocks that no correct party has left, each extending the one before.
  std::vector<const BlockData*> standing_;
};

}  // namespace sleepysim
