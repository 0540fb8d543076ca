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
  /// and value, and by number only if the kind has no round. Without a value nothing is signed: it
  /// stands for all that was sent.
  available,
};

/// A description that cannot be met, though under another protocol or in another run it might be.
class Impossible : public InputError {
 public:
  Impossible(const Place& place, const std::string& cause, const std::string& remedy)
      : InputError(place, cause, remedy), cause_(cause) {}

  std::string cause() const { return cause_.what(); }

 private:
  /// Copying a string could throw.
  std::runtime_error cause_;
};

/// Throws Impossible if there is no such kind.
const KindInfo& kind_of(const ScriptedMessage& message, const Instance& instance);

/// Throws InputError if it, or anything in it, names a kind, a set or a round that cannot be.
void check_form(const ScriptedMessage& message, const Instance& instance);

/// Correct parties' messages come from `sent`. Under Match::exact, throws Impossible for a forgery
/// or a block that cannot be had.
Messages realize(const ScriptedMessage& message, const Instance& instance, Move& move,
                 Messages sent, Match match);

}  // namespace sleepysim::scripting
