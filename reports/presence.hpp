// Who was awake when, on the time axis.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "sim/engine/record.hpp"

namespace sleepysim {

/// Calls `visit(time, awake)` for each stretch that overlaps the instants `first` to `last`, with
/// the stretch's start and the correct parties that are awake in it.
template <typename Visit>
void for_each_stretch(const Record& record, Time first, Time last, const Visit& visit) {
  const Time end = std::min<Time>(last / record.delta + 1, std::ssize(record.rounds));
  for (Time round = std::max<Time>(std::min(first / record.delta, end - 1), 0); round < end;
       ++round) {
    Time begin = round * record.delta;
    const PartySet* awake = &record.rounds[round].awake;
    for (const Shift& shift : record.rounds[round].shifts) {
      if (shift.time > last) break;
      if (shift.time > first) visit(begin, *awake);
      begin = shift.time;
      awake = &shift.awake;
    }
    visit(begin, *awake);
  }
}

/// The fewest and the most correct parties that were awake from `first` to `last`.
std::pair<int, int> awake_range(const Record& record, Time first, Time last);

/// The instants from which and until which a party slept while it was correct.
using Sleep = std::pair<Time, Time>;

/// For each party of the run, in order. Those outside `parties` get none.
std::vector<std::vector<Sleep>> sleeps_of(const Record& record, const PartySet& parties);

/// Where the recorded rounds end.
inline Time end_of_run(const Record& record) {
  return std::ssize(record.rounds) * record.delta;
}

/// The last instant that bears on a chain's growth. An event-driven run is recorded to its round's
/// end, long after its last view may have ended.
Time end_of_chain(const Record& record);

}  // namespace sleepysim
