#include "sim/engine/record.hpp"

#include <algorithm>

#include "sim/model/store.hpp"

namespace sleepysim {

PartySet Record::corrupt_at(Round round) const {
  PartySet fallen;
  for (const PartyId party : corrupt) {
    if (parties[party].corrupted.value_or(Corrupted{}).from() <= round) fallen.insert(party);
  }
  return fallen;
}

const Reason* Record::deciding_test(PartyId party) const {
  const auto found = std::ranges::find_if(
      reasons, [party](const Reason& reason) { return reason.decisive && reason.party == party; });
  return found == reasons.end() ? nullptr : &*found;
}

std::optional<View> Record::view(PartyId party, Round round) const {
  const std::size_t index = round * parties.size() + party;
  if (round < 0 || index >= view_ids.size() || view_ids[index] == no_view) return std::nullopt;
  return store->messages(view_ids[index]);
}

}  // namespace sleepysim
