// Agreement, validity and the hand-off: no wrong value is ever decided.
#include <algorithm>

#include <fmt/format.h>

#include "sim/check/story.hpp"

namespace sleepysim {
namespace {

struct Decider {
  PartyId party = 0;
  Decision decision;
};

template <typename Matches>
std::optional<Decider> earliest_decider(const Record& record, const Matches& matches) {
  std::optional<Decider> earliest;
  for (PartyId party = 0; party < std::ssize(record.parties); ++party) {
    const std::optional<Decision>& decision = record.parties[party].decision;
    if (decision && matches(*decision) && (!earliest || decision->time < earliest->decision.time)) {
      earliest = Decider{party, *decision};
    }
  }
  return earliest;
}

std::optional<Decider> earliest_dissenter(const Record& record, Value value) {
  return earliest_decider(record, [&](const Decision& made) { return made.value != value; });
}

/// The best-graded output binds the others: to its value, and to within one grade.
Verdict check_grades(const Record& record) {
  const int top = record.instance->info().top_grade;
  int best = 0;
  for (const PartyRecord& party : record.parties)
    best = std::max(best, party.decision.value_or(Decision{}).grade);
  const auto first =
      earliest_decider(record, [&](const Decision& made) { return made.grade == best; });
  if (!first || best == 0) return {};
  const auto other = earliest_decider(record, [&](const Decision& made) {
    return made.grade < best - 1 ||
           (made.value != first->decision.value && (best == top || made.grade > 0));
  });
  if (!other) return {};
  return violation(fmt::format("Correct {}, but {}.", tell_decision(record, first->party),
                               tell_decision(record, other->party)));
}

bool is_good_leader(const Record& record, PartyId leader) {
  // What it signs from the claimed round on comes too late to touch that round's decisions, unless
  // the protocol waits for messages that are slow.
  const std::optional<Corrupted>& fell = record.parties[leader].corrupted;
  if (!record.rounds[0].awake.contains(leader)) return false;
  if (!fell) return true;
  const bool waits = record.instance->info().synchrony != SynchronyModel::synchronous;
  return fell->round >= std::max(1, record.instance->claimed_latency()) &&
         (!waits || is_timely(record));
}

}  // namespace

std::optional<Value> good_case_value(const Record& record) {
  const ProtocolInfo& info = record.instance->info();
  if (record.rounds.empty() || record.rounds[0].awake.empty() || record.chain) return std::nullopt;
  // A leader that is slow cannot be told from one that is corrupt, and is then replaced.
  if (info.problem == Problem::broadcast && info.synchrony != SynchronyModel::synchronous &&
      !is_timely(record)) {
    return std::nullopt;
  }
  const PartySet& awake = record.rounds[0].awake;
  if (is_broadcast(info.problem)) {
    for (int view = 0; view < record.instance->chain().value_or(ChainSpec{}).good_leaders; ++view) {
      if (!is_good_leader(record, record.instance->leader_of(view))) return std::nullopt;
    }
    return record.parties[record.instance->leader_of(0)].input;
  }
  const Value first = record.parties[*awake.begin()].input;
  for (const PartyId party : awake) {
    if (record.parties[party].input != first) return std::nullopt;
  }
  return first;
}

Verdict check_agreement(const Record& record) {
  if (record.chain) return {Status::not_applicable};
  if (record.instance->info().problem == Problem::graded_agreement) return check_grades(record);
  const auto first = earliest_decider(record, [](const Decision& /*made*/) { return true; });
  if (!first) return {};
  const auto other = earliest_dissenter(record, first->decision.value);
  if (!other) return {};
  return violation(fmt::format("Correct {}, but {}.", tell_decision(record, first->party),
                               tell_decision(record, other->party)));
}

Verdict check_validity(const Record& record) {
  const std::optional<Value> due = good_case_value(record);
  if (!due) return {Status::not_applicable};
  const ProtocolInfo& info = record.instance->info();
  const int grade = info.problem == Problem::graded_agreement ? info.top_grade : 0;
  const auto wrong = earliest_decider(
      record, [&](const Decision& made) { return made.value != *due || made.grade < grade; });
  if (!wrong) return {};
  const std::string premise =
      is_broadcast(record.instance->info().problem)
          ? fmt::format("The correct leader, party {},", record.instance->leader_of(0))
          : "Every correct party awake in round 0";
  return violation(fmt::format("{} had input {}, but {}.", premise, due->text(),
                               tell_decision(record, wrong->party)));
}

Verdict check_hand_off(const Record& record) {
  const std::optional<Round> start = record.instance->fallback_start();
  if (!start || record.chain || *start >= std::ssize(record.rounds))
    return {Status::not_applicable};
  Verdict verdict{Status::not_applicable};
  std::optional<Value> upheld;
  for (PartyId decider = 0; decider < std::ssize(record.parties); ++decider) {
    const std::optional<Decision>& decision = record.parties[decider].decision;
    if (!decision || decision->by_fallback || upheld == decision->value) continue;
    PartySet strays;
    std::optional<Value> stray_input;
    for (const PartyId party : record.rounds[*start].awake) {
      const std::optional<Value>& input = record.parties[party].fallback_input;
      if (!input || input == decision->value || (stray_input && input != stray_input)) continue;
      stray_input = input;
      strays.insert(party);
    }
    if (stray_input) {
      return violation(fmt::format("Correct {}, but {} entered the fallback with {} in round {}.",
                                   tell_decision(record, decider), name_parties(strays),
                                   stray_input->text(), *start));
    }
    upheld = decision->value;
    verdict.status = Status::holds;
  }
  return verdict;
}

}  // namespace sleepysim
