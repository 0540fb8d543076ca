#include "runner/scenario/blocks_section.hpp"
#include "runner/scenario/sections.hpp"
#include "support/text.hpp"

namespace sleepysim::notation {
namespace {

Node write_corruption(const Corruption& corrupt, const Style& style) {
  using Form = Corruption::Form;
  if (corrupt.form == Form::listed) return style.parties(corrupt.listed);
  Node amount = Node::scalar("max");
  if (corrupt.form == Form::count) amount = write_number(corrupt.count);
  if (corrupt.form == Form::share) amount = write_share(corrupt.share);
  if (!corrupt.leader && !parse_real(amount.text())) return amount;
  Node map = Node::map();
  map.set(corrupt.form == Form::share ? "share" : "count", std::move(amount));
  if (corrupt.leader) map.set("leader", write_boolean(*corrupt.leader));
  return map;
}

void put_by_round(Node& map, std::string_view key, const PartiesByRound& by_round,
                  const Style& style) {
  if (by_round.empty()) return;
  Node rounds = Node::map();
  for (const auto& [range, parties] : by_round)
    rounds.add(write_rounds(range), style.parties(parties));
  map.set(key, std::move(rounds));
}

Node write_persona(const ScriptedPersona& persona, const Style& style) {
  Node map = Node::map();
  map.set("parties", style.parties(persona.parties));
  if (persona.input) map.set("input", write_value(*persona.input));
  put_by_round(map, "to", persona.to, style);
  put_by_round(map, "ignore", persona.ignore, style);
  return map;
}

void put_content(Node& map, const ScriptedMessage& message, const Style& style) {
  map.set("kind", Node::scalar(message.kind));
  if (message.value) map.set("value", write_value(*message.value));
  if (message.number) map.set("number", write_number(*message.number));
  if (message.for_round)
    map.set(message.says_view ? "view" : "for_round", write_number(*message.for_round));
  if (message.slot) map.set("slot", write_number(*message.slot));
  if (message.block) map.set("block", Node::scalar(message.block->name));
  Node sets;
  for (const auto& [name, parties] : message.sets) sets.set(name, style.parties(parties));
  if (!sets.is_null()) map.set("sets", std::move(sets));
  if (!message.carry) return;
  Node carry = Node::list();
  for (const ScriptedMessage& carried : *message.carry) {
    Node item = Node::map();
    item.set("from", style.parties(carried.from));
    put_content(item, carried, style);
    carry.append(std::move(item));
  }
  map.set("carry", std::move(carry));
}

Node write_send(const ScriptedSend& send, const Style& style) {
  Node map = Node::map();
  map.set("round", write_number(send.round));
  map.set("from", style.parties(send.message.from));
  if (send.to) map.set("to", style.parties(*send.to));
  if (send.delay) map.set("delay", write_offset(*send.delay));
  put_content(map, send.message, style);
  return map;
}

Node write_shift(const ScriptedShift& shift, const Style& style) {
  Node map = Node::map();
  map.set("round", write_rounds(shift.rounds));
  map.set("at", write_offset(shift.at));
  if (!shift.wake.empty() || shift.sleep.empty()) map.set("wake", style.parties(shift.wake));
  if (!shift.sleep.empty()) map.set("sleep", style.parties(shift.sleep));
  return map;
}

Node write_delay(const ScriptedDelay& delay, const Style& style) {
  Node map = Node::map();
  map.set("round", write_rounds(delay.rounds));
  map.set("from", style.parties(delay.from));
  map.set("to", style.parties(delay.to));
  if (delay.kind) map.set("kind", Node::scalar(*delay.kind));
  if (delay.view) map.set("view", write_number(*delay.view));
  map.set("delay", delay.is_longest ? Node::scalar("max") : write_offset(delay.delay));
  return map;
}

Node write_backlog(const Script& script, const Style& style) {
  Node order = Node::scalar(backlog_names[static_cast<int>(script.backlog)]);
  if (script.backlog_first.empty()) return order;
  Node map = Node::map();
  map.set("order", std::move(order));
  map.set("first", style.parties(script.backlog_first));
  return map;
}

}  // namespace

Node write_adversary(const Style& style) {
  const AdversarySpec& spec = style.scenario.adversary;
  const Script& script = spec.script;
  Node adversary = Node::map();
  style.put(adversary, "corrupt", write_corruption(spec.corrupt, style),
            spec.corrupt.form == Corruption::Form::listed && spec.corrupt.listed.empty());
  Node corrupt_at = Node::map();
  for (const ScheduledCorruption& entry : spec.corrupt_at) {
    corrupt_at.add(write_number(entry.round), style.parties(entry.parties));
  }
  if (!spec.corrupt_at.empty()) adversary.set("corrupt_at", std::move(corrupt_at));
  // Left out even of a resolved scenario, where no party is corrupted by round.
  if (!spec.corrupt_at.empty() || spec.keys != KeyModel::kept) {
    adversary.set("keys", Node::scalar(std::string(name_of(spec.keys))));
  }
  if (!spec.participation.is_null())
    adversary.set("participation", style.with_absolute_file(spec.participation));
  if (!spec.strategy.is_null()) adversary.set("strategy", spec.strategy);
  put_by_round(adversary, "awake", script.awake, style);
  const auto put_list = [&](std::string_view key, const auto& list, auto write_item) {
    Node items;
    for (const auto& item : list) items.append(write_item(item, style));
    if (!list.empty()) adversary.set(key, std::move(items));
  };
  put_list("personas", script.personas, write_persona);
  if (!script.blocks.empty()) adversary.set("blocks", write_blocks(script.blocks));
  put_list("send", script.send, write_send);
  put_list("shifts", script.shifts, write_shift);
  put_list("delays", script.delays, write_delay);
  style.put(adversary, "backlog", write_backlog(script, style),
            script.backlog == Backlog::oldest_first && script.backlog_first.empty());
  if (script.skip_impossible) adversary.set("skip_impossible", write_boolean(true));
  return adversary;
}

}  // namespace sleepysim::notation
