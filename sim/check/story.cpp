#include "sim/check/story.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace sleepysim {

std::string name_parties(const PartySet& parties) {
  constexpr std::size_t longest = 40;
  const std::string ids = parties.text();
  if (parties.size() == 1) return "party " + ids;
  if (ids.size() <= longest) return "parties " + ids;
  return fmt::format("{} parties ({}, ...)", parties.size(),
                     ids.substr(0, ids.rfind(',', longest)));
}

std::string tell_decision(const Record& record, PartyId party) {
  const Decision told = record.parties[party].decision.value_or(Decision{});
  PartySet alike;
  for (PartyId other = 0; other < std::ssize(record.parties); ++other) {
    const std::optional<Decision>& decision = record.parties[other].decision;
    if (decision && decision->value == told.value && decision->round == told.round &&
        decision->grade == told.grade) {
      alike.insert(other);
    }
  }
  const PartySet fallen = alike & record.corrupt;
  std::string later;
  if (!fallen.empty()) {
    later = fallen == alike ? " (before being corrupted)"
                            : fmt::format(" ({} before being corrupted)", name_parties(fallen));
  }
  return fmt::format("{} decided {}{} in round {}{}", name_parties(alike), told.value.text(),
                     record.instance->info().problem == Problem::graded_agreement
                         ? fmt::format(" with grade {}", told.grade)
                         : "",
                     told.round, later);
}

bool is_timely(const Record& record) {
  return record.longest_lag() == 0 && !check_synchrony(record).violated();
}

int count_deciders(const Record& record) {
  return static_cast<int>(std::ranges::count_if(
      record.parties, [](const PartyRecord& party) { return party.decision.has_value(); }));
}

}  // namespace sleepysim
