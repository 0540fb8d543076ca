// The entries of a script, in words. None ends in a full stop.
#pragma once

#include <string>
#include <string_view>

#include "adversaries/script.hpp"

namespace sleepysim {

std::string parties_or_nobody(const PartySet& parties);
/// "party 2 decides", "parties 2-3 decide".
std::string with_verb(const PartySet& parties, std::string_view verb);
std::string rounds_in_words(const RoundRange& rounds);

std::string in_words(const ScriptedBlock& block);
std::string in_words(const ScriptedShift& shift);
std::string in_words(const ScriptedSend& send, const PartySet& everyone);
std::string in_words(const ScriptedPersona& persona, const PartySet& everyone);
std::string in_words(const ScriptedDelay& delay, const PartySet& everyone);
/// Empty if the script leaves the order alone.
std::string backlog_in_words(const Script& script);

}  // namespace sleepysim
