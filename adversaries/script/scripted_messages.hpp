// From a script's description of messages to the messages.
#pragma once

#include "adversaries/script.hpp"
#include "sim/model/instance.hpp"

namespace sleepysim::scripting {

/// What a description asks for. Either way, corrupt parties sign, and others' messages are looked
/// up among those sent.
enum class Match {
  /// A message from every party that it names, or else it is a forgery. For scenarios.
  exact,
  /// Whatever is well formed and can be had, for the search. Messages are looked up by kind, round
  /// and value alone. Without a value nothing is signed: it stands for all that was sent.
  available,
};

/// Throws InputError if there is no such kind.
const KindInfo& kind_of(const ScriptedMessage& message, const Instance& instance);

/// Throws InputError if it, or anything in it, names a kind, a set or a round that cannot be.
void check_form(const ScriptedMessage& message, const Instance& instance);

/// Throws InputError for a forgery.
Messages realize(const ScriptedMessage& message, const Instance& instance, Move& move, Match match);

}  // namespace sleepysim::scripting
