// The copies of a burst that arrive later than the rest of their flow, because of a lost segment.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "sim/network/fluid/flow.hpp"

namespace sleepysim {

/// When one copy of the flow arrives, with its losses drawn.
double lossy_arrival(const TcpSettings& settings, const Flow& flow, Random& random);

struct LateCopy {
  PartyId sender = 0;
  PartyId recipient = 0;
  /// Its arrival, since the burst's start.
  double seconds = 0;
};

/// A flow's first copies that meet a loss are each played out. If there are more than `most`, each
/// of the others takes the time of one of those, so a burst's cost does not grow with its copies.
class LostCopies {
 public:
  /// `cell` names the flow in `seconds`. Both lists of parties are ascending.
  void draw(const TcpSettings& settings, const Flow& flow, std::size_t cell,
            std::span<const PartyId> senders, std::span<const PartyId> recipients, std::size_t most,
            Random& random);
  void add(const LateCopy& copy) { copies_.push_back(copy); }

  /// No other copy is later than the latest of these.
  const std::vector<LateCopy>& played_out() const { return copies_; }
  /// Zero for a copy that met no loss. Nothing may be added afterwards.
  double seconds(std::size_t cell, PartyId sender, PartyId recipient) const;

 private:
  /// The copies of a flow after `last`.
  struct Rest {
    LateCopy last;
    double chance_of_loss = 0;
    std::uint64_t seed = 0;
    std::size_t first_sample = 0;
    std::size_t samples = 0;
  };

  std::vector<LateCopy> copies_;
  /// Made when first asked: a run without late messages never asks.
  mutable std::vector<LateCopy> sorted_;
  std::unordered_map<std::size_t, Rest> rests_;
};

}  // namespace sleepysim
