// Termination and latency: decisions come, and come in time.
#include <algorithm>

#include <fmt/format.h>

#include "sim/check/story.hpp"

namespace sleepysim {
namespace {

Time decision_time(const Record& record, PartyId party) {
  const std::optional<Decision>& decision = record.parties[party].decision;
  return decision ? decision->time : never;
}

PartySet undecided_after(const Record& record, const PartySet& parties, Time time) {
  PartySet undecided;
  for (const PartyId party : parties) {
    if (decision_time(record, party) > time) undecided.insert(party);
  }
  return undecided;
}

// The end of the last stretch of that round in which a correct party was awake and undecided.
Time last_wait_in_round(const Record& record, Round round) {
  const RoundRecord& played = record.rounds[round];
  Time last = 0;
  Time begin = round * record.delta;
  const PartySet opening = played.awake - played.corrupted_after_step;
  const PartySet* awake = &opening;
  const auto close_stretch = [&](Time end) {
    for (const PartyId party : *awake) {
      const Time decided = decision_time(record, party);
      if (decided > begin) last = std::max(last, std::min(decided, end));
    }
    begin = end;
  };
  for (const Shift& shift : played.shifts) {
    close_stretch(shift.time);
    awake = &shift.awake;
  }
  close_stretch((round + 1) * record.delta);
  return last;
}

PartySet awake_throughout(const Record& record, Round last) {
  PartySet awake = record.rounds[0].awake;
  for (Round round = 1; round <= last; ++round) awake &= record.rounds[round].awake;
  return awake;
}

Verdict too_slow(const PartySet& parties, const char* when, Round round, Round claimed) {
  return violation(
      fmt::format("This is a good case, with a claimed latency of {}, but correct {} stayed "
                  "undecided {} round {}.",
                  claimed, name_parties(parties), when, round));
}

}  // namespace

Verdict check_termination(const Record& record) {
  if (record.fault) {
    return violation(fmt::format("The protocol failed at party {} in round {}: {}.",
                                 record.fault->party, record.fault->round, record.fault->what));
  }
  for (PartyId party = 0; party < std::ssize(record.parties); ++party) {
    const PartyRecord& state = record.parties[party];
    if (state.halted && !state.decision) {
      return violation(
          fmt::format("Correct party {} halted undecided in round {}.", party, *state.halted));
    }
  }
  if (record.cut_short || record.rounds.empty()) return {Status::not_applicable};
  PartySet running;
  for (const PartyId party : record.rounds.back().awake) {
    const PartyRecord& state = record.parties[party];
    if (!state.halted && !state.corrupted) running.insert(party);
  }
  if (running.empty()) return {};
  const PartySet undecided = undecided_after(record, running, never - 1);
  return violation(fmt::format("Correct {} had not {} when the run ended with round {}.",
                               name_parties(undecided.empty() ? running : undecided),
                               undecided.empty() ? "halted" : "decided", record.rounds.size() - 1));
}

Verdict check_good_case_latency(const Record& record) {
  if (!good_case_value(record)) return {Status::not_applicable};
  const Round claimed = record.instance->claimed_latency();
  // A fault ends the run before every party has had that round's step.
  const auto played = record.fault ? record.fault->round : static_cast<Round>(record.rounds.size());
  if (played <= claimed) return {latency_of(record) ? Status::holds : Status::not_applicable};
  const bool covers_sleepers = record.instance->info().latency_covers_sleepers;
  for (Round round = claimed; round < (covers_sleepers ? played : claimed + 1); ++round) {
    const PartySet due =
        covers_sleepers ? record.rounds[round].awake : awake_throughout(record, round);
    const PartySet slow = undecided_after(record, due, round * record.delta);
    if (!slow.empty()) return too_slow(slow, "though awake in", round, claimed);
    if (round == claimed) continue;
    for (const Shift& shift : record.rounds[round].shifts) {
      const PartySet wakers = undecided_after(record, shift.awake, shift.time);
      if (!wakers.empty()) return too_slow(wakers, "on waking inside", round, claimed);
    }
  }
  return {};
}

std::optional<Latency> latency_of(const Record& record) {
  if (count_deciders(record) == 0) return std::nullopt;
  const auto played = static_cast<Round>(record.rounds.size());
  for (Round round = played - 1; round >= 0; --round) {
    const Time time = last_wait_in_round(record, round);
    if (time == played * record.delta) return std::nullopt;
    if (time > 0) return Latency{round + 1, time};
  }
  return Latency{};
}

}  // namespace sleepysim
