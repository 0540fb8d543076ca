// The course of a run in a few lines: by round, by time, or as the growth of a chain.
#pragma once

#include <string>

#include "runner/run.hpp"

namespace sleepysim {

std::string rounds_table(const Outcome& outcome);
/// For an event-driven protocol that decides one value.
std::string times_table(const Outcome& outcome);
/// The outcome must be a chain's.
std::string growth_table(const Outcome& outcome);

}  // namespace sleepysim
