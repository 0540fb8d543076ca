#include "sim/check/story.hpp"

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
  for (const PartyId other : record.correct) {
    const std::optional<Decision>& decision = record.parties[other].decision;
    if (decision && decision->value == told.value && decision->round == told.round) {
      alike.insert(other);
    }
  }
  return fmt::format("{} decided {} in round {}", name_parties(alike), told.value.text(),
                     told.round);
}

}  // namespace sleepysim
