#include "studies/search/transcript.hpp"

#include <algorithm>

#include "studies/search/runner.hpp"

namespace sleepysim::search {

namespace {

std::vector<ScriptedMessage> script_of(Messages messages, const Move& move);

/// Enough to pick out a correct party's message, unless it sent several of a kind for one value.
ScriptedMessage in_brief(Content content, const Move& move) {
  const KindInfo& kind = move.kinds()[content.kind().index];
  ScriptedMessage message{.kind = kind.name};
  if (kind.spec.holds != Holds::nothing) message.value = content.value();
  if (kind.spec.max_number > 0) message.number = content.number();
  if (kind.stamped()) message.for_round = kind.start + content.stamp();
  return message;
}

ScriptedMessage in_full(Content content, const Move& move) {
  const KindSpec& spec = move.kinds()[content.kind().index].spec;
  ScriptedMessage message = in_brief(content, move);
  for (int index = 0; index < static_cast<int>(spec.sets.size()); ++index) {
    const Parties claimed = content.set(index);
    if (!claimed.empty()) message.sets.emplace_back(spec.sets[index], claimed.to_set());
  }
  if (!content.carried().empty()) message.carry = script_of(content.carried(), move);
  return message;
}

/// The correct parties' messages that `in_brief` would stand for.
Messages lookalikes(Content content, const Move& move) {
  return move.sent().not_from(move.parties(move.corrupt())).where([&](Content other) {
    return other.kind() == content.kind() && other.value() == content.value() &&
           other.number() == content.number() && other.stamp() == content.stamp();
  });
}

/// Without `carry`, a script takes it for any such message that a signer sent while it was correct.
bool could_be_mistaken(const ScriptedMessage& message, Content content, const Move& move) {
  const KindSpec& spec = move.kinds()[content.kind().index].spec;
  return (!spec.carries.empty() || !spec.sets.empty()) &&
         std::any_of(message.from.begin(), message.from.end(),
                     [&](PartyId party) { return move.corrupt_from(party) > 0; });
}

std::vector<ScriptedMessage> script_of(Messages messages, const Move& move) {
  std::vector<ScriptedMessage> script;
  const Parties corrupt = move.parties(move.corrupt());
  while (!messages.empty()) {
    const Messages group = messages.groups().front();
    const Content content = group.content();
    const Messages alike = lookalikes(content, move);
    const Messages brief = (alike & messages).not_from((alike - messages).signers());
    const bool needs_detail = !group.from(corrupt).empty() || !(group - brief).empty();
    const Messages told = needs_detail ? group : brief;
    script.push_back(needs_detail ? in_full(content, move) : in_brief(content, move));
    ScriptedMessage& message = script.back();
    message.from = told.signers().to_set();
    if (needs_detail && !message.carry && could_be_mistaken(message, content, move))
      message.carry.emplace();
    messages = messages - told;
  }
  return script;
}

Inputs inputs_of(const Attack& attack, const Target& target) {
  if (target.is_broadcast()) return {.others = attack.input(leader)};
  Inputs inputs;
  for (const Value value : {0, 1, 2}) {
    PartySet holders;
    for (const PartyId party : target.everyone() - attack.corrupt_in(0)) {
      if (attack.input(party) == value) holders.insert(party);
    }
    if (!holders.empty()) inputs.listed.emplace_back(value, holders);
  }
  if (inputs.listed.size() == 1) return {.others = inputs.listed.front().first};
  return inputs;
}

}  // namespace

Scenario transcribe(const Attack& attack, Targets& targets) {
  const Target& target = targets.at(attack.parties);
  Scenario scenario = targets.blank();
  scenario.parameters.parties = attack.parties;
  scenario.seed = attack.seed;
  scenario.inputs = inputs_of(attack, target);
  scenario.adversary.corrupt.listed = attack.corrupt_in(0);
  scenario.adversary.corrupt_at = attack.corrupt_at;
  if (!attack.corrupt_at.empty()) scenario.adversary.keys = target.keys();

  Script& script = scenario.adversary.script;
  const PartySet correct = target.everyone() - attack.corrupt_in(0);
  script.awake = attack.script.awake;
  for (auto& [rounds, parties] : script.awake) {
    parties = parties == target.everyone() ? correct : parties - attack.corrupt_in(rounds.first);
  }
  script.awake = in_ranges(script.awake, correct);
  script.personas = attack.script.personas;
  for (ScriptedPersona& persona : script.personas) {
    persona.to = in_ranges(persona.to, target.everyone());
    persona.ignore = in_ranges(persona.ignore, {});
  }

  const auto note = [&](const Move& move, const ScriptedSend& send, Messages messages) {
    for (ScriptedMessage& message : script_of(messages, move)) {
      ScriptedSend& line = script.send.emplace_back();
      line.round = send.round;
      if (send.to != target.everyone()) line.to = send.to;
      line.message = std::move(message);
    }
  };
  Runner({}).run(target, attack, Depth::halting, note);
  return scenario;
}

}  // namespace sleepysim::search
