// Plays a script. A subclass says how its descriptions become messages.
#pragma once

#include <optional>
#include <vector>

#include "adversaries/assemble.hpp"

namespace sleepysim::scripting {

/// Null in a round that is not listed.
const PartySet* listed_for(const PartiesByRound& lists, Round round);

class ScriptPlayer : public Adversary {
 public:
  void plan(Roster& roster) override;
  void act(Move& move) override;
  bool changes_after(Round round) const override;

 protected:
  /// Begins an execution. The script and the instance must last until it ends. The script may
  /// gain sends up to `grows_until`.
  void load(const Script& script, const Instance& instance, ScriptClock clock,
            Round grows_until = 0);
  /// What one of this round's sends comes to, which may be nothing.
  virtual Messages messages_of(Move& move, const ScriptedSend& send) = 0;

  const Instance& instance() const { return *instance_; }
  /// All that has been sent, even what a chain has since freed.
  Messages sent(const Move& move) const { return history_.get() | move.sent(); }

 private:
  static void play_persona(Move& move, const ScriptedPersona& scripted, Persona persona);
  void shift(Roster& roster, const ScriptedShift& shift) const;
  void send(Move& move, const ScriptedSend& send);
  void delay(Move& move, const ScriptedDelay& delay) const;

  const Script* loaded_ = nullptr;
  const Instance* instance_ = nullptr;
  ScriptClock clock_;
  std::vector<Persona> personas_;
  KeptMessages history_;
  Round needs_history_until_ = 0;
};

}  // namespace sleepysim::scripting
