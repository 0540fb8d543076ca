// Editing a script's parties by round. Each list here has one entry for each round from 0, and its
// last entry lasts for ever.
#pragma once

#include <algorithm>

#include "adversaries/script.hpp"

namespace sleepysim::search {

inline PartiesByRound always(const PartySet& parties) {
  return {{RoundRange{}, parties}};
}

/// From this round on, nothing changes.
inline Round last_change(const PartiesByRound& lists) {
  return lists.back().first.first;
}

inline const PartySet& parties_in(const PartiesByRound& lists, Round round) {
  return lists[std::min(round, last_change(lists))].second;
}

/// Gives every round up to this one an entry, and changes no round's parties.
void extend_to(PartiesByRound& lists, Round round);
void set_in(PartiesByRound& lists, Round round, const PartySet& parties);
void set_from(PartiesByRound& lists, Round round, const PartySet& parties);
/// Drops the entries at the end that change nothing.
void trim(PartiesByRound& lists);

/// As a script would write it: equal neighbours joined, and rounds that have `assumed` left out.
PartiesByRound in_ranges(const PartiesByRound& lists, const PartySet& assumed);

}  // namespace sleepysim::search
