// Pieces of the sentences in which the checkers tell a violation.
#pragma once

#include <string>

#include "sim/check/checks.hpp"

namespace sleepysim {

/// "party 3" or "parties 1-8, 11". A scattered set is cut short, to keep the sentence on a screen.
std::string name_parties(const PartySet& parties);
/// "parties 1-8 decided 1 in round 2", for all that decided as this party did. It says so if
/// some of them were corrupted later.
std::string tell_decision(const Record& record, PartyId party);

/// Whether nothing was late and the clocks agreed, as the good case of a protocol needs that
/// assumes neither.
bool is_timely(const Record& record);
/// Those corrupted later are counted too.
int count_deciders(const Record& record);

/// `check_liveness` for a chain.
Verdict check_growth(const Record& record);

inline Verdict violation(std::string story) {
  return {Status::violated, std::move(story)};
}

}  // namespace sleepysim
