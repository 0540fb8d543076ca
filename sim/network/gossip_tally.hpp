// Gathers GossipStatistics, message by message.
#pragma once

#include <cstdint>
#include <vector>

#include "sim/network/gossip_statistics.hpp"

namespace sleepysim {

/// What is counted while one message spreads.
struct Spread {
  GossipedMessage message;
  std::uint64_t copies = 0;
  /// The parties that gossip reached, and their hops in all.
  int reached = 0;
  std::uint64_t hops = 0;
  /// How many were awake and correct at its sending, and how many of those have it.
  int audience = 0;
  int informed = 0;

  void count_hops(int count);
  /// One more of the audience has it.
  void inform(Time now);
};

class GossipTally {
 public:
  explicit GossipTally(int degree) { totals_.degree = degree; }

  /// Once every party has the message.
  void add(const Spread& spread);
  /// `missed` is not empty.
  void add_cut_off(const Spread& spread, const PartySet& missed);
  GossipStatistics statistics() const;

 private:
  GossipStatistics totals_;
  std::uint64_t hops_ = 0;
  std::vector<Reach> reaches_;
};

}  // namespace sleepysim
