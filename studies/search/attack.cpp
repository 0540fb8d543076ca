#include "studies/search/attack.hpp"

#include <algorithm>
#include <utility>

namespace sleepysim::search {

namespace {

void visit_with_carried(ScriptedMessage& message,
                        const std::function<void(ScriptedMessage&)>& visit) {
  visit(message);
  for (ScriptedMessage& carried : *message.carry) visit_with_carried(carried, visit);
}

void revalue_carried(ScriptedMessage& message, std::optional<Value> before, Value after,
                     const Target& target) {
  for (ScriptedMessage& inner : *message.carry) {
    if (target.kind(inner).spec.holds != Holds::nothing) {
      if (inner.value != before) continue;
      inner.value = after;
    }
    revalue_carried(inner, before, after, target);
  }
}

}  // namespace

Value Attack::input(PartyId party) const {
  if (twos.contains(party)) return 2;
  return ones.contains(party) ? 1 : 0;
}

PartySet Attack::corrupt_in(Round round) const {
  PartySet by_then = corrupt;
  for (const ScheduledCorruption& entry : corrupt_at) {
    if (entry.round > round) by_then -= entry.parties;
  }
  return by_then;
}

Round Attack::last_move() const {
  Round last = corrupt_at.empty() ? 0 : corrupt_at.back().round;
  for (const ScriptedSend& send : script.send) last = std::max(last, send.round);
  return last;
}

Round Attack::last_round() const {
  Round last = std::max(last_change(script.awake), gst);
  for (const ScriptedShift& shift : script.shifts) last = std::max(last, shift.rounds.last + 1);
  for (const ScriptedSend& send : script.send) last = std::max(last, send.round + 1);
  return last;
}

ScriptedMessage blank_message(const KindInfo& kind, const PartySet& from,
                              std::optional<Value> value, Round for_round) {
  ScriptedMessage message{
      .from = from, .kind = kind.name, .value = value, .number = 0, .for_round = for_round};
  for (const std::string& name : kind.spec.sets) message.sets.emplace_back(name, PartySet{});
  message.carry.emplace();
  return message;
}

void for_each_message(Attack& attack, const std::function<void(ScriptedMessage&)>& visit) {
  for (ScriptedSend& send : attack.script.send) visit_with_carried(send.message, visit);
}

void for_each_set(Attack& attack, const std::function<void(PartySet&)>& visit) {
  const auto visit_each = [&](auto& entries) {
    for (auto& entry : entries) visit(entry.second);
  };
  visit(attack.corrupt);
  for (ScheduledCorruption& entry : attack.corrupt_at) visit(entry.parties);
  visit(attack.ones);
  visit(attack.twos);
  visit_each(attack.script.awake);
  for (ScriptedSend& send : attack.script.send) visit(*send.to);
  for_each_message(attack, [&](ScriptedMessage& message) {
    visit(message.from);
    visit_each(message.sets);
  });
  for (ScriptedPersona& persona : attack.script.personas) {
    visit(persona.parties);
    visit_each(persona.to);
    visit_each(persona.ignore);
  }
  for (ScriptedDelay& delay : attack.script.delays) {
    visit(delay.from);
    visit(delay.to);
  }
  for (ScriptedShift& shift : attack.script.shifts) {
    visit(shift.wake);
    visit(shift.sleep);
  }
  visit(attack.script.backlog_first);
}

Attack renumber(Attack attack, const std::vector<PartyId>& roles) {
  attack.parties = static_cast<int>(roles.size());
  for_each_set(attack, [&](PartySet& set) {
    PartySet renumbered;
    for (PartyId party = 0; party < attack.parties; ++party) {
      if (set.contains(roles[party])) renumbered.insert(party);
    }
    set = std::move(renumbered);
  });
  return attack;
}

std::vector<PartyId> sorted_by_role(Attack attack, const Target& target) {
  std::vector<std::vector<bool>> absences(attack.parties);
  for_each_set(attack, [&](const PartySet& set) {
    for (const PartyId party : target.everyone()) absences[party].push_back(!set.contains(party));
  });
  std::vector<PartyId> order = target.everyone().ids();
  std::stable_sort(order.begin() + (target.has_one_leader() ? 1 : 0), order.end(),
                   [&](PartyId left, PartyId right) { return absences[left] < absences[right]; });
  return order;
}

void forget_from(Attack& attack, Round round) {
  Script& script = attack.script;
  const auto begins_later = [=](const auto& entry) { return entry.rounds.first >= round; };
  std::erase_if(script.send, [=](const ScriptedSend& send) { return send.round >= round; });
  std::erase_if(script.delays, begins_later);
  std::erase_if(script.shifts, begins_later);
}

void rename_values(Attack& attack, const std::array<Value, 3>& names) {
  const auto renamed = [&](Value value) {
    return value > Value(2) ? value : names.at(value.number());
  };
  std::array<PartySet, 3> holders;
  for (PartyId party = 0; party < attack.parties; ++party) {
    holders.at(renamed(attack.input(party)).number()).insert(party);
  }
  attack.ones = holders[1];
  attack.twos = holders[2];
  for (ScriptedPersona& persona : attack.script.personas) persona.input = renamed(*persona.input);
  for_each_message(attack, [&](ScriptedMessage& message) {
    if (message.value) message.value = renamed(*message.value);
  });
}

void revalue(ScriptedMessage& message, Value value, const Target& target) {
  revalue_carried(message, std::exchange(message.value, value), value, target);
}

}  // namespace sleepysim::search
