// An event-driven party's turns, in the words that the report and `--explain` share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/engine/record.hpp"

namespace sleepysim::history {

/// "start", "wake", "message", "quorum" or "timer".
std::string_view name_of_cause(Reaction::Cause cause);
/// What set the turn off: "propose 1", "echo 1 from 21 parties" or "timer 0". Empty for a start or
/// a wake.
std::string trigger_text(const Instance& instance, const Reaction& turn);
/// The kind of message that brought the turn's message inside it. Empty if that came directly.
std::string carrier_text(const Instance& instance, const Reaction& turn);
/// The same content, whatever its value: "timeout (view 3)".
std::string kind_text(const KindInfo& kind, Round stamp);
/// What a message says, to whom unless to all, and how much it carries.
std::string sending_text(const Record& record, Content content, Parties to);

/// The turn in which each party halted, or null.
std::vector<const Reaction*> halting_turns(const Record& record);

}  // namespace sleepysim::history
