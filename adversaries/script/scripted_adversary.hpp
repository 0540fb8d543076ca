// The adversary that does what a scenario's script says, and says where it cannot.
#pragma once

#include <memory>

#include "adversaries/assemble.hpp"
#include "adversaries/script/script_player.hpp"
#include "adversaries/warnings.hpp"

namespace sleepysim {
struct CorruptionPlan;
}

namespace sleepysim::scripting {

/// Throws InputError for all that is wrong with a script and can be seen before it runs.
void check_script(const Script& script, const CorruptionPlan& corruption,
                  const AssemblyContext& context, const AdversaryWarnings& warnings);

class ScriptedAdversary : public ScriptPlayer {
 public:
  /// The script has been checked. The instance outlives the adversary.
  ScriptedAdversary(std::shared_ptr<const Script> script, const Instance& instance,
                    ScriptClock clock, AdversaryWarnings warnings);

 private:
  Messages messages_of(Move& move, const ScriptedSend& send) override;

  std::shared_ptr<const Script> script_;
  AdversaryWarnings warnings_;
  /// Null if the script sends nothing.
  const ScriptedSend* last_send_ = nullptr;
};

}  // namespace sleepysim::scripting
