#include "sim/network/partitions.hpp"

#include "sim/network/network.hpp"

#include <algorithm>

namespace sleepysim {

int Partition::side_of(PartyId party) const {
  const auto holds = [party](const PartySet& side) { return side.contains(party); };
  return static_cast<int>(std::ranges::find_if(sides, holds) - sides.begin());
}

Partitions::Partitions(std::vector<Partition> partitions) : partitions_(std::move(partitions)) {
  std::stable_sort(partitions_.begin(), partitions_.end(),
                   [](const auto& left, const auto& right) { return left.until < right.until; });
}

bool Partitions::overlap(Time begin, Time end) const {
  return std::ranges::any_of(
      partitions_, [&](const Partition& cut) { return begin < cut.until && cut.from < end; });
}

Time Partitions::held(PartyId sender, PartyId recipient, Time sent, Time arrival) const {
  // A message that one cut holds may meet another, which it would have passed before.
  for (auto cut = partitions_.begin(); cut != partitions_.end() && arrival < lost; ++cut) {
    if (sent >= cut->until || arrival <= cut->from) continue;
    if (cut->side_of(sender) == cut->side_of(recipient)) continue;
    if (cut->until == never) return lost;
    arrival = cut->until + (arrival - sent);
    sent = cut->until;
  }
  return arrival;
}

Partitions Partitions::since(Time origin) const {
  Partitions later;
  for (const Partition& cut : partitions_) {
    if (cut.until <= origin) continue;
    later.partitions_.push_back(
        {cut.from - origin, cut.until == never ? never : cut.until - origin, cut.sides});
  }
  return later;
}

}  // namespace sleepysim
