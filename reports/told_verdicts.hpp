// Which of a run's verdicts a reader is told of, and under what names.
#pragma once

#include <vector>

#include "runner/run.hpp"

namespace sleepysim {

/// A chain's leave out those on a single decision, unless one is violated.
std::vector<NamedVerdict> told_properties(const Outcome& outcome);
/// The verdict on delays that counts: synchrony only for a protocol that assumes it.
NamedVerdict assumed_timing(const Outcome& outcome);
/// Whether it decides one value, at times that the rounds alone do not tell: it is event-driven, or
/// its network has faults, skew, TCP or gossip.
bool decides_over_time(const Outcome& outcome);

}  // namespace sleepysim
