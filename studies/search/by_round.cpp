#include "studies/search/by_round.hpp"

namespace sleepysim::search {

void extend_to(PartiesByRound& lists, Round round) {
  for (Round last = last_change(lists); last < round; ++last) {
    lists.back().first.last = last;
    lists.emplace_back(RoundRange{last + 1}, PartySet(lists.back().second));
  }
}

void set_in(PartiesByRound& lists, Round round, const PartySet& parties) {
  extend_to(lists, round + 1);
  lists[round].second = parties;
}

void set_from(PartiesByRound& lists, Round round, const PartySet& parties) {
  extend_to(lists, round);
  lists.resize(round + 1);
  lists.back() = {RoundRange{round}, parties};
}

void trim(PartiesByRound& lists) {
  while (lists.size() > 1 && lists.back().second == lists[lists.size() - 2].second)
    lists.pop_back();
  lists.back().first.last = RoundRange::open;
}

PartiesByRound in_ranges(const PartiesByRound& lists, const PartySet& assumed) {
  PartiesByRound ranges;
  for (const auto& [rounds, parties] : lists) {
    if (!ranges.empty() && ranges.back().second == parties) {
      ranges.back().first.last = rounds.last;
    } else {
      ranges.emplace_back(rounds, parties);
    }
  }
  std::erase_if(ranges, [&](const auto& entry) { return entry.second == assumed; });
  return ranges;
}

}  // namespace sleepysim::search
