// What the protocols with views share: who leads, which proposal counts, and passing quorums on.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sleepysim/chain.hpp"
#include "sleepysim/events.hpp"

namespace sleepysim {

/// Each view's first proposal, which waits here until the party is in that view.
class FirstProposals {
 public:
  void add(Message proposal) { by_view_.try_emplace(proposal.stamp(), Messages(proposal)); }
  /// Earlier views' are dropped.
  std::optional<Block> of_current_view(const Turn& turn);

 private:
  std::map<int, KeptMessages> by_view_;
};

class ViewProtocol : public EventProtocol {
 public:
  /// `own`, and then the options that this class reads.
  static std::vector<ProtocolOption> options_with(std::vector<ProtocolOption> own);

 protected:
  /// A `forward` can carry quorums of the kinds in `forwarded`. `proposal` holds only what the
  /// protocol adds to the form that every proposal has.
  ViewProtocol(Setup& setup, std::vector<std::string> forwarded, KindSpec proposal = {});

  /// Passes a quorum on to everyone, unless `forward` is off.
  void forward(Turn& turn, Messages quorum) const;
  /// Confirms the block. If that decides the one value, the party forwards the proof and halts.
  void finalize(Turn& turn, Block block, Messages proof) const;

  bool forwards_;
  Kind propose_, forward_;
};

}  // namespace sleepysim
