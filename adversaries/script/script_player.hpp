// Plays the parts of a script that need no clock: who is awake, the personas and the sends.
#pragma once

#include <vector>

#include "adversaries/script.hpp"

namespace sleepysim::scripting {

/// Null in a round that is not listed.
const PartySet* listed_for(const PartiesByRound& lists, Round round);

class ScriptPlayer : public Adversary {
 public:
  void plan(Roster& roster) override;
  void act(Move& move) override;
  bool changes_after(Round round) const override;

 protected:
  /// Begins an execution. The script must last until it ends.
  void load(const Script& script);
  /// Carries out one of this round's sends.
  virtual void send(Move& move, const ScriptedSend& send) = 0;

 private:
  static void play_persona(Move& move, const ScriptedPersona& scripted, Persona persona);

  const Script* loaded_ = nullptr;
  std::vector<Persona> personas_;
};

}  // namespace sleepysim::scripting
