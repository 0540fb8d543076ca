// The adversary that does what a script says.
#pragma once

#include <memory>
#include <vector>

#include "adversaries/assemble.hpp"
#include "adversaries/warnings.hpp"

namespace sleepysim {
struct CorruptionPlan;
}

namespace sleepysim::scripting {

/// Null in a round that is not listed.
const PartySet* listed_for(const PartiesByRound& lists, Round round);

/// Throws InputError for all that is wrong with a script and can be seen before it runs.
void check_script(const Script& script, const CorruptionPlan& corruption,
                  const AssemblyContext& context);

class ScriptedAdversary : public Adversary {
 public:
  /// The script has been checked. The instance outlives the adversary.
  ScriptedAdversary(std::shared_ptr<const Script> script, const Instance& instance,
                    ScriptClock clock, AdversaryWarnings warnings);

  void plan(Roster& roster) override;
  void act(Move& move) override;
  bool changes_after(Round round) const override;

 private:
  void shift(Roster& roster, const ScriptedShift& shift) const;
  void play_personas(Move& move);
  void send(Move& move, const ScriptedSend& send) const;
  void delay(Move& move, const ScriptedDelay& delay) const;

  std::shared_ptr<const Script> script_;
  const Instance& instance_;
  ScriptClock clock_;
  AdversaryWarnings warnings_;
  std::vector<Persona> personas_;
  /// Null if the script sends nothing.
  const ScriptedSend* last_send_ = nullptr;
};

}  // namespace sleepysim::scripting
