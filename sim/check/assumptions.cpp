// Whether the execution stayed within the model: the bound, synchrony and participation.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "sim/check/story.hpp"

namespace sleepysim {
namespace {

bool keeps_bound(const Record& record, const PartySet& awake) {
  const int corrupt = record.corrupt.size();
  return record.instance->parameters().rho.bounds(corrupt, corrupt + awake.size());
}

Verdict over_bound(const Record& record, const std::string& when, const PartySet& awake) {
  const int corrupt = record.corrupt.size();
  return violation(fmt::format("{}, {} of the {} awake parties were corrupt: not under rho = {}.",
                               when, corrupt, corrupt + awake.size(),
                               record.instance->parameters().rho.text()));
}

PartySet awake_all_round(const RoundRecord& round) {
  PartySet awake = round.awake;
  for (const Shift& shift : round.shifts) awake &= shift.awake;
  return awake;
}

}  // namespace

Verdict check_boundedness(const Record& record) {
  for (Round round = 0; round < std::ssize(record.rounds); ++round) {
    const RoundRecord& played = record.rounds[round];
    if (!keeps_bound(record, played.awake)) {
      return over_bound(record, fmt::format("In round {}", round), played.awake);
    }
    for (const Shift& shift : played.shifts) {
      if (!keeps_bound(record, shift.awake)) {
        return over_bound(record, fmt::format("Inside round {}", round), shift.awake);
      }
    }
  }
  return {};
}

Verdict check_synchrony(const Record& record) {
  for (Round round = 0; round < std::ssize(record.rounds); ++round) {
    const std::optional<Slowest>& slowest = record.rounds[round].slowest;
    if (!slowest || slowest->delay <= record.delta) continue;
    // Rounded up, so that a delay just over Delta does not read as 100%.
    const double share = static_cast<double>(slowest->delay) / static_cast<double>(record.delta);
    return violation(fmt::format(
        "In round {}, a message from party {} to party {} came late: it took {}% of Delta.", round,
        slowest->sender, slowest->recipient, static_cast<Time>(std::ceil(share * 100))));
  }
  return {};
}

Verdict check_stability(const Record& record) {
  for (Round last = 0; last < std::ssize(record.rounds); ++last) {
    const Round first = std::max(0, last - 2);
    PartySet steady = record.correct;
    for (Round round = first; round <= last; ++round) {
      steady &= awake_all_round(record.rounds[round]);
    }
    if (!keeps_bound(record, steady)) {
      return over_bound(
          record, fmt::format("Counting only those awake through rounds {} to {}", first, last),
          steady);
    }
  }
  return {};
}

Participation participation_of(const Record& record) {
  if (record.rounds.empty()) return Participation::static_set;
  const PartySet& first = record.rounds.front().awake;
  for (const RoundRecord& round : record.rounds) {
    if (round.awake != first || !round.shifts.empty()) return Participation::dynamic;
  }
  return first == record.correct ? Participation::static_set : Participation::unknown;
}

Verdict check_participation(const Record& record) {
  const ProtocolInfo& info = record.instance->info();
  const Participation found = participation_of(record);
  if (found <= info.participation) return {};
  if (info.participation == Participation::stable) return check_stability(record);
  return violation(fmt::format("{} assumes {} participation, but this execution's was {}.",
                               info.name, name_of(info.participation), name_of(found)));
}

}  // namespace sleepysim
