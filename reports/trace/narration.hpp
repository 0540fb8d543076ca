// The parts from which `--explain` puts a party's story together.
#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runner/run.hpp"

namespace sleepysim::narration {

/// Whose story it is, and in which execution: the run, or one slot of a repeated broadcast.
struct Subject {
  const NetworkSpec& network;
  const Record& record;
  PartyId party = 0;
};

/// One indented line, as in "  sends   echo 1".
std::string line(std::string_view verb, std::string_view text);

/// A note and its lines for each round from `first` up to `end`. A fact is told when it is new.
std::vector<std::string> tell_rounds(const Subject& subject, Round first, Round end);
/// Heads each with its number. Rounds in a row that read alike are told once.
std::string join_rounds(const std::vector<std::string>& rounds, Round first);

/// The lines of each instant.
using Instants = std::map<Time, std::string>;

/// The subject's turns, in order.
std::vector<const Reaction*> turns_of(const Subject& subject);
/// Tells those turns, and the subject's sleep, corruption and corrupt messages from `first` up to
/// `end`. It is in `view` before the first turn.
Instants tell_turns(const Subject& subject, std::span<const Reaction* const> turns, int view,
                    Time first, Time end);
std::string join_instants(const NetworkSpec& network, const Instants& instants);

/// What an event-driven party lacked when the run ended. `origin` is when its record starts.
std::string tell_waiting(const Subject& subject, Time origin = 0);

/// A whole execution that decides one value.
std::string tell_execution(const Subject& subject, Time origin = 0);
/// Slot by slot, with the uneventful ones summed up.
std::string tell_chain(const Outcome& outcome, PartyId party);

}  // namespace sleepysim::narration
