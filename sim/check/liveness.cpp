// Termination and latency: decisions come, and come in time.
#include <algorithm>

#include <fmt/format.h>

#include "sim/check/story.hpp"
#include "support/statistics.hpp"

namespace sleepysim {
namespace {

/// In a round protocol it is on the party's own clock, by which its rounds go.
Time decision_time(const Record& record, PartyId party) {
  const std::optional<Decision>& decision = record.parties[party].decision;
  if (!decision) return never;
  if (record.instance->info().event_driven) return decision->time;
  return std::max(decision->time - record.clock_lag(party), decision->round * record.delta);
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

PartySet awake_throughout(const Record& record, Round last, Round first = 0) {
  PartySet awake = record.rounds[first].awake;
  for (Round round = first + 1; round <= last; ++round) awake &= record.rounds[round].awake;
  return awake;
}

/// When the last party had decided that had by `time` on its own clock.
Time on_true_clock(const Record& record, Time time) {
  Time latest = time;
  for (PartyId party = 0; party < std::ssize(record.clock_lags); ++party) {
    if (decision_time(record, party) <= time)
      latest = std::max(latest, record.parties[party].decision.value_or(Decision{}).time);
  }
  return latest;
}

Verdict too_slow(const PartySet& parties, const char* when, Round round, Round claimed) {
  return violation(
      fmt::format("This is a good case, with a claimed latency of {}, but correct {} stayed "
                  "undecided {} round {}.",
                  claimed, name_parties(parties), when, round));
}

/// The parties that were awake to the end without deciding.
PartySet left_undecided(const Record& record) {
  const RoundRecord& last = record.rounds.back();
  return undecided_after(record, last.awake & last.awake_at_end() & record.correct, never - 1);
}

std::string tell_end(const Record& record) {
  return fmt::format("when the run ended with round {}{}", record.rounds.size() - 1,
                     record.quiescent ? ", with no message under way and no timer running" : "");
}

/// Whether the network was good for long enough that a protocol which assumes less than synchrony
/// had to decide.
bool had_its_chance(const Record& record) {
  const ProtocolInfo& info = record.instance->info();
  if (info.synchrony == SynchronyModel::synchronous) return true;
  if (check_timing(record).violated()) return false;
  if (record.quiescent) return true;
  const Time end = std::ssize(record.rounds) * record.delta;
  if (info.synchrony == SynchronyModel::asynchronous) {
    // The adversary may still be holding what would let them decide.
    return !record.late_after_gst && record.stable_from < end;
  }
  return record.stable_from < end &&
         (end - record.stable_from) / record.delta > record.rounds_for_liveness().value_or(0);
}

}  // namespace

Verdict check_termination(const Record& record) {
  if (record.fault) {
    return violation(fmt::format("The protocol failed at party {} in round {}: {}.",
                                 record.fault->party, record.fault->round, record.fault->what));
  }
  // With a corrupt leader, a reliable broadcast promises totality instead.
  const ProtocolInfo& info = record.instance->info();
  if (record.chain || (info.problem == Problem::reliable_broadcast && !good_case_value(record))) {
    return {Status::not_applicable};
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
    const bool is_done = state.halted || (state.decision && !info.halts);
    if (!is_done && !state.corrupted) running.insert(party);
  }
  if (running.empty()) return {};
  if (!had_its_chance(record)) return {Status::not_applicable};
  const PartySet undecided = undecided_after(record, running, never - 1);
  return violation(fmt::format("Correct {} had not {} {}.",
                               name_parties(undecided.empty() ? running : undecided),
                               undecided.empty() ? "halted" : "decided", tell_end(record)));
}

Verdict check_totality(const Record& record) {
  if (record.fault || record.cut_short || record.rounds.empty()) return {Status::not_applicable};
  const PartySet undecided = left_undecided(record);
  if (undecided.empty()) return {};
  const auto earlier = [&](PartyId left, PartyId right) {
    return decision_time(record, left) < decision_time(record, right);
  };
  const PartyId first = std::ranges::min(record.correct.ids(), earlier);
  if (decision_time(record, first) == never) return {};
  const bool all_halted = std::ranges::all_of(
      undecided.ids(), [&](PartyId party) { return record.parties[party].halted.has_value(); });
  const bool is_recent =
      decision_time(record, first) / record.delta + record.instance->claimed_latency() >=
      std::ssize(record.rounds);
  if (!all_halted && (!had_its_chance(record) || (is_recent && !record.quiescent)))
    return {Status::not_applicable};
  return violation(fmt::format("Correct {}, but {} had not decided {}.",
                               tell_decision(record, first), name_parties(undecided),
                               tell_end(record)));
}

Verdict check_liveness(const Record& record) {
  if (record.chain) return check_growth(record);
  const std::optional<std::int64_t> rounds = record.rounds_for_liveness();
  if (!rounds || record.fault || record.stable_from == never || check_timing(record).violated()) {
    return {Status::not_applicable};
  }
  const std::int64_t stable =
      (record.stable_from + record.longest_lag() + record.delta - 1) / record.delta;
  const bool is_due = stable + *rounds < std::ssize(record.rounds);
  if (!is_due && left_undecided(record).empty()) return {};
  if (!is_due && !record.quiescent) return {Status::not_applicable};
  const auto last = static_cast<Round>(std::min(stable + *rounds, std::ssize(record.rounds) - 1));
  const PartySet slow = undecided_after(
      record,
      awake_throughout(record, last, static_cast<Round>(std::min<std::int64_t>(stable, last))) &
          record.correct,
      is_due ? last * record.delta : never - 1);
  if (slow.empty()) return {};
  return violation(
      fmt::format("The network was stable from round {} on, and {} promises a decision within {} "
                  "rounds of that, but correct {} had none {}.",
                  stable, record.instance->info().name, *rounds, name_parties(slow),
                  is_due ? fmt::format("in round {}", last) : tell_end(record)));
}

Verdict check_good_case_latency(const Record& record) {
  const ProtocolInfo& info = record.instance->info();
  const bool needs_timeliness = info.event_driven || info.synchrony != SynchronyModel::synchronous;
  if (!good_case_value(record) || (needs_timeliness && !is_timely(record)))
    return {Status::not_applicable};
  const Round claimed = record.instance->claimed_latency();
  // A fault ends the run before every party has had that round's step.
  const auto played = record.fault ? record.fault->round : static_cast<Round>(record.rounds.size());
  if (played <= claimed) return {latency_of(record) ? Status::holds : Status::not_applicable};
  const bool covers_sleepers = info.latency_covers_sleepers;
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
    if (time > 0) return Latency{round + 1, on_true_clock(record, time)};
  }
  return Latency{};
}

DecisionTimes decision_times(const Record& record) {
  PartySet woken;
  for (const RoundRecord& round : record.rounds) {
    woken |= round.awake;
    for (const Shift& shift : round.shifts) woken |= shift.awake;
  }
  std::vector<Time> times;
  for (const PartyId party : woken& record.correct) {
    const std::optional<Decision>& decision = record.parties[party].decision;
    times.push_back(decision ? decision->time : never);
  }
  const auto by = [&](int percent) {
    const Time time = times.empty() ? never : percentile(times, percent);
    return time != never ? std::optional(time) : std::nullopt;
  };
  return {by(50), by(90), by(100)};
}

}  // namespace sleepysim
