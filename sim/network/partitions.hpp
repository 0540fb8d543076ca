// Partitions that heal: what cannot cross the cut waits until the partition ends.
#pragma once

#include <vector>

#include "sleepysim/basics.hpp"

namespace sleepysim {

struct Partition {
  Time from = 0;
  Time until = never;
  /// They do not overlap. The parties in none of them form one more side.
  std::vector<PartySet> sides;

  int side_of(PartyId party) const;
};

class Partitions {
 public:
  Partitions() = default;
  explicit Partitions(std::vector<Partition> partitions);

  const std::vector<Partition>& all() const { return partitions_; }
  /// Whether any is in force at some instant from `begin` to just before `end`.
  bool overlap(Time begin, Time end) const;
  /// When a message arrives that would otherwise take from `sent` to `arrival`. One that is under
  /// way across a cut sets out anew as the cut heals, or is `lost` if it never does.
  Time held(PartyId sender, PartyId recipient, Time sent, Time arrival) const;
  /// The same partitions for a clock that starts at `origin`.
  Partitions since(Time origin) const;

 private:
  /// By their ends.
  std::vector<Partition> partitions_;
};

}  // namespace sleepysim
