#include "reports/presence.hpp"

#include "sim/chain/chain_record.hpp"

namespace sleepysim {

std::pair<int, int> awake_range(const Record& record, Time first, Time last) {
  int least = static_cast<int>(record.parties.size());
  int most = 0;
  for_each_stretch(record, first, last, [&](Time /*begin*/, const PartySet& awake) {
    least = std::min(least, awake.size());
    most = std::max(most, awake.size());
  });
  return {std::min(least, most), most};
}

std::vector<std::vector<Sleep>> sleeps_of(const Record& record, const PartySet& parties) {
  std::vector<std::vector<Sleep>> sleeps(record.parties.size());
  const auto correct_until = [&](PartyId party) {
    const std::optional<Corrupted>& fell = record.parties[party].corrupted;
    return fell ? fell->round * record.delta : end_of_run(record);
  };
  PartySet was_awake = parties;
  for_each_stretch(record, 0, end_of_run(record), [&](Time begin, const PartySet& all_awake) {
    const PartySet awake = all_awake & parties;
    for (const PartyId party : was_awake - awake) {
      if (begin < correct_until(party)) sleeps[party].emplace_back(begin, correct_until(party));
    }
    for (const PartyId party : awake - was_awake) {
      if (!sleeps[party].empty()) sleeps[party].back().second = begin;
    }
    was_awake = awake;
  });
  return sleeps;
}

Time end_of_chain(const Record& record) {
  const ChainRecord& chain = *record.chain;
  if (record.instance->rounds_per_slot() > 0 || record.latest_view < chain.slots)
    return std::max<Time>(end_of_run(record), 1);
  Time end = std::max<Time>(record.latest_view_entered, 1);
  for (const Confirmation& each : chain.log)
    end = std::max(end, each.by_all == never ? each.time : each.by_all);
  if (chain.conflict) end = std::max(end, chain.conflict->later.time);
  return chain.reorgs.empty() ? end : std::max(end, chain.reorgs.back().time);
}

}  // namespace sleepysim
