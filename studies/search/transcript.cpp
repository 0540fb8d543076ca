#include "studies/search/transcript.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "adversaries/script/scripted_blocks.hpp"
#include "studies/search/runner.hpp"

namespace sleepysim::search {

namespace {

/// Spells out the messages that corrupt parties send, and lists the blocks that those name.
class Scribe {
 public:
  explicit Scribe(Script& script) : script_(script) {}

  void note(const Move& move, const ScriptedSend& send, Messages made, Messages sent) {
    move_ = &move;
    sent_ = sent;
    for (ScriptedMessage& message : script_of(made)) {
      const bool to_all = send.to == PartySet::all(move.parties());
      script_.send.push_back(
          {send.round, to_all ? std::nullopt : send.to, send.delay, std::move(message)});
    }
  }

 private:
  std::shared_ptr<const ScriptedBlock> listed(Block block) {
    if (const auto known = blocks_.find(block.value()); known != blocks_.end())
      return known->second;
    const auto entry = std::make_shared<ScriptedBlock>(*scripting::describe(block));
    if (entry->is_genesis()) return entry;
    if (entry->parent) entry->parent = listed(block.parent());
    const auto rivals = std::ranges::count(script_.blocks, block.slot(), &ScriptedBlock::slot);
    entry->name =
        fmt::format("b{}{}", block.slot(), rivals > 0 ? fmt::format("-{}", rivals + 1) : "");
    script_.blocks.push_back(entry);
    return blocks_[block.value()] = entry;
  }

  /// Enough to pick out a correct party's message, unless it sent several of a kind for one value.
  ScriptedMessage in_brief(Content content) {
    const KindInfo& kind = move_->kinds()[content.kind().index];
    ScriptedMessage message{.kind = kind.name, .says_view = kind.spec.per_view};
    if (kind.spec.names_block && !content.value().is_bottom()) {
      message.block = listed(block_of(content));
    } else if (kind.spec.holds != Holds::nothing) {
      message.value = content.value();
    }
    if (kind.spec.max_number > 0) message.number = content.number();
    if (kind.stamped()) message.for_round = kind.start + content.stamp();
    return message;
  }

  ScriptedMessage in_full(Content content) {
    const KindSpec& spec = move_->kinds()[content.kind().index].spec;
    ScriptedMessage message = in_brief(content);
    for (int index = 0; index < static_cast<int>(spec.sets.size()); ++index) {
      const Parties claimed = content.set(index);
      if (!claimed.empty()) message.sets.emplace_back(spec.sets[index], claimed.to_set());
    }
    if (!content.carried().empty()) message.carry = script_of(content.carried());
    return message;
  }

  /// The correct parties' messages that `in_brief` would stand for.
  Messages lookalikes(Content content) const {
    return sent_.not_from(move_->parties(move_->corrupt())).where([&](Content other) {
      return other.kind() == content.kind() && other.value() == content.value() &&
             other.number() == content.number() && other.stamp() == content.stamp();
    });
  }

  /// Without `carry`, a script takes it for any such message that a signer sent while correct.
  bool could_be_mistaken(const ScriptedMessage& message, Content content) const {
    const KindSpec& spec = move_->kinds()[content.kind().index].spec;
    return (!spec.carries.empty() || !spec.sets.empty()) &&
           std::any_of(message.from.begin(), message.from.end(),
                       [&](PartyId party) { return move_->corrupt_from(party) > 0; });
  }

  std::vector<ScriptedMessage> script_of(Messages messages) {
    std::vector<ScriptedMessage> script;
    const Parties corrupt = move_->parties(move_->corrupt());
    while (!messages.empty()) {
      const Messages group = messages.groups().front();
      const Content content = group.content();
      const Messages alike = lookalikes(content);
      const Messages brief = (alike & messages).not_from((alike - messages).signers());
      const bool needs_detail = !group.from(corrupt).empty() || !(group - brief).empty();
      const Messages told = needs_detail ? group : brief;
      script.push_back(needs_detail ? in_full(content) : in_brief(content));
      ScriptedMessage& message = script.back();
      message.from = told.signers().to_set();
      if (needs_detail && !message.carry && could_be_mistaken(message, content))
        message.carry.emplace();
      messages = messages - told;
    }
    return script;
  }

  Script& script_;
  const Move* move_ = nullptr;
  Messages sent_;
  std::map<Value, std::shared_ptr<const ScriptedBlock>> blocks_;
};

Inputs inputs_of(const Attack& attack, const Target& target) {
  if (target.has_one_leader()) return {.others = attack.input(leader)};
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
  const Target& target = targets.at(attack.size());
  Scenario scenario = targets.blank(attack.size());
  if (attack.delta > 1) scenario.network.delta = attack.delta;
  if (attack.gst > 0) scenario.network.faults.gst = attack.gst * attack.delta;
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

  script.delays = attack.script.delays;
  script.shifts = attack.script.shifts;
  script.backlog = attack.script.backlog;
  script.backlog_first = attack.script.backlog_first;

  Scribe scribe(script);
  Runner({}).run(target, attack, Depth::halting, {std::bind_front(&Scribe::note, &scribe)});
  script.skip_impossible = !script.send.empty() || !script.delays.empty();
  return scenario;
}

}  // namespace sleepysim::search
