// What becomes of each setting in one run, under each network model.
#include <fmt/format.h>

#include <algorithm>

#include "adversaries/kinds.hpp"
#include "runner/claims.hpp"
#include "runner/deploy.hpp"
#include "runner/run.hpp"

namespace sleepysim {
namespace {

// An agreement's leader still steers a strategy, which parties a count corrupts, and a placement.
bool leader_matters(const Scenario& scenario) {
  const Node& placement = scenario.network.placement;
  return is_broadcast(scenario.protocol->problem) || scenario.protocol->problem == Problem::log ||
         scenario.protocol->event_driven || !scenario.adversary.strategy.is_null() ||
         scenario.adversary.corrupt.form != Corruption::Form::listed ||
         (placement.is_map() && placement.find("leader") != nullptr);
}

bool sets_leaders_input(const Scenario& scenario) {
  const Inputs& inputs = scenario.inputs;
  const auto lists_leader = [&](const auto& entry) {
    return entry.second.contains(scenario.parameters.leader);
  };
  return inputs.random || inputs.others != Inputs{}.others ||
         std::ranges::any_of(inputs.listed, lists_leader);
}

void note_protocol_settings(const Scenario& scenario, const Instance& instance, SettingUse& use) {
  note_protocol_use(instance, use);
  use.applied({"parties", "groups", "leader", "inputs", "seed", "max_rounds", "slots", "load"});
  if (!instance.is_log()) use.idle({"load"}, "only a chain takes transactions; add `slots`");
  const std::string& name = scenario.protocol->name;
  if (!leader_matters(scenario))
    use.idle({"leader"},
             name + " solves agreement, which has no leader unless its code asks for one");
  const bool has_one_leader =
      !instance.is_log() && !instance.chain() && !has_views(instance.kinds());
  if (is_broadcast(scenario.protocol->problem) && has_one_leader && !sets_leaders_input(scenario)) {
    use.idle({"inputs"}, fmt::format("{} broadcasts the input of party {}, which is not listed",
                                     name, scenario.parameters.leader));
  }
}

bool covers_every_round(const PartiesByRound& lists, Round max_rounds) {
  Round covered = 0;
  for (const auto& [rounds, parties] : lists)
    covered += std::max(0, std::min(rounds.last, max_rounds - 1) - rounds.first + 1);
  return covered >= max_rounds;
}

void note_adversary_settings(const Scenario& scenario, SettingUse& use) {
  const AdversarySpec& adversary = scenario.adversary;
  const Script& script = adversary.script;
  // The whole section goes to the adversary, which warns of the entries that it leaves out.
  use.applied({"adversary", "network.asynchronous"});
  if (scenario.protocol->event_driven)
    use.idle({"adversary.keys"},
             "an event-driven protocol's messages are for no round, so a key signs them all");
  if (scenario.parameters.slots == 0 && covers_every_round(script.awake, scenario.max_rounds))
    use.idle({"adversary.participation"}, "adversary.awake says who is awake in every round");
  if (script.awake.empty() && script.shifts.empty() && adversary.participation.is_null() &&
      adversary.strategy.is_null()) {
    use.idle({"adversary.backlog"}, "nobody sleeps, so nobody wakes to a backlog");
  }
  if (script.send.empty()) use.idle({"adversary.blocks"}, "no entry of adversary.send names one");
  if (script.delays.empty() && adversary.strategy.is_null())
    use.idle({"network.asynchronous"}, "nothing holds a message back; see adversary.delays");
}

void note_timing_settings(const Scenario& scenario, SettingUse& use) {
  const NetworkSpec& network = scenario.network;
  const Script& script = scenario.adversary.script;
  use.applied({"network.gst", "network.clock_skew", "network.faults"});
  if (script.delays.empty() && scenario.adversary.strategy.is_null() &&
      scenario.protocol->synchrony == SynchronyModel::synchronous) {
    use.idle({"network.gst"},
             "nothing holds a message back before it; add `strategy: hold`, or adversary.delays");
  }
  if (network.has_long_rounds()) return;
  if (!script.shifts.empty()) {
    const char* reason = "at Delta = 1 a round has no inside";
    use.refused({"adversary.shifts"}, reason,
                "Add --delta 8 or a platform, or use adversary.awake for whole rounds");
    if (is_stored(scenario, "adversary.shifts")) use.idle({"adversary.shifts"}, reason);
  }
  if (!network.asynchronous && !network.faults.gst) {
    use.idle({"adversary.delays"}, "at Delta = 1 every message takes 1 tick; add --delta 8");
  }
}

}  // namespace

void note_protocol_use(const Instance& instance, SettingUse& use) {
  const ProtocolInfo& protocol = instance.info();
  const ProtocolInfo* fallback = fallback_of(instance);
  use.applied({"protocol", "rho", "reading", "fallback", "options"});
  if (!protocol.has_literal_reading && (fallback == nullptr || !fallback->has_literal_reading))
    use.idle({"reading"}, protocol.name + " has only one reading");
  if (fallback == nullptr) use.idle({"fallback"}, protocol.name + " has no fallback");
}

SettingUse setting_use_of(const Scenario& scenario, const Preparation& prepared) {
  SettingUse use(scenario, "a run");
  note_protocol_settings(scenario, *prepared.plan.instance, use);
  note_network_settings(scenario.network, prepared, use);
  note_adversary_settings(scenario, use);
  note_timing_settings(scenario, use);
  use.applied({"expect"});
  return use;
}

}  // namespace sleepysim
