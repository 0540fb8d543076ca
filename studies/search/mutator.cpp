#include "studies/search/mutator.hpp"

#include <algorithm>
#include <array>

#include "studies/search/fit.hpp"

namespace sleepysim::search {

Attack Mutator::fresh(Window window) {
  Attack attack(target_.parties());
  attack_ = &attack;
  window_ = window;
  attack.seed = sampler_.below(1'000);
  choose_corrupt();
  if (target_.corruption_grows() && !sampler_.one_in(6)) delay_corruption();
  choose_inputs();
  for (int left = sampler_.below(4); left > 0; --left) change_sleep();
  for (int left = 1 + sampler_.below(4); left > 0; --left) {
    switch (sampler_.below(8)) {
      case 0: add_personas(); break;
      case 1: add_split(); break;
      default: add_send();
    }
  }
  fit(attack, target_);
  attack_ = nullptr;
  return attack;
}

void Mutator::mutate(Attack& attack, Window window) {
  attack_ = &attack;
  window_ = window;
  do {
    change_once();
    fit(attack, target_);
  } while (sampler_.chance(0.45));
}

void Mutator::change_roster(Attack& attack, Window window) {
  attack_ = &attack;
  window_ = window;
  if (sampler_.one_in(target_.participation() == Participation::static_set ? 8 : 3))
    delay_corruption();
  do {
    change_sleep();
  } while (sampler_.one_in(2));
  fit(attack, target_);
}

void Mutator::splice(Attack& attack, const Attack& donor) {
  attack_ = &attack;
  if (!donor.script.send.empty() && has_room())
    attack.script.send.push_back(sampler_.pick(donor.script.send));
  fit(attack, target_);
}

void Mutator::change_once() {
  struct Change {
    bool (Mutator::*apply)();
    /// Its odds in the fast path, after it, and in a deep attack.
    int early;
    int late;
    int deep;
  };
  static constexpr std::array changes{
      Change{&Mutator::add_send, 24, 24, 4},
      Change{&Mutator::add_split, 6, 10, 2},
      Change{&Mutator::add_support, 2, 10, 1},
      Change{&Mutator::drop_send, 8, 6, 16},
      Change{&Mutator::change_audience, 14, 14, 24},
      Change{&Mutator::change_message, 16, 12, 4},
      Change{&Mutator::add_personas, 3, 3, 2},
      Change{&Mutator::drop_persona, 3, 2, 2},
      Change{&Mutator::change_persona, 8, 8, 10},
      Change{&Mutator::change_inputs, 6, 0, 4},
      Change{&Mutator::change_sleep, 10, 8, 16},
      Change{&Mutator::change_corrupt, 2, 0, 1},
      Change{&Mutator::delay_corruption, 8, 4, 3},
      Change{&Mutator::move_party, 8, 1, 6},
      Change{&Mutator::mirror, 2, 0, 1},
      Change{&Mutator::reseed, 1, 5, 3},
  };
  auto odds = window_.first == 0 ? &Change::early : &Change::late;
  if (style_ == Style::deep) odds = &Change::deep;
  int total = 0;
  for (const Change& change : changes) total += change.*odds;
  while (true) {
    const Change* change = changes.data();
    for (int roll = sampler_.below(total); roll >= change->*odds; ++change) roll -= change->*odds;
    if ((this->*change->apply)()) return;
  }
}

Round Mutator::round() {
  const int length = window_.last - window_.first + 1;
  const Round any = sampler_.below(length);
  // In a long window the first rounds matter most, since most runs decide soon.
  return window_.first + (length > 5 ? std::min(any, sampler_.below(length)) : any);
}

PartySet Mutator::audience() {
  const PartySet pool = correct();
  if (sampler_.one_in(4)) return target_.everyone();
  if (!attack_->script.send.empty() && sampler_.one_in(4)) {
    const PartySet& used = *sampler_.pick(attack_->script.send).to;
    return sampler_.one_in(2) ? used : target_.everyone() - used;
  }
  const PartySet chosen = sampler_.subset(pool);
  return sampler_.one_in(4) ? chosen : chosen | attack_->corrupt;
}

ScriptedSend* Mutator::some_send() {
  ScriptedSend* chosen = nullptr;
  int seen = 0;
  for (ScriptedSend& send : attack_->script.send) {
    if (send.round >= window_.first && sampler_.one_in(++seen)) chosen = &send;
  }
  return chosen;
}

bool Mutator::has_room() const {
  const int most_actions = style_ == Style::deep ? most_deep_actions : 32;
  return !attack_->corrupt.empty() && attack_->actions() < most_actions;
}

bool Mutator::add_send() {
  if (!draws_messages()) return false;
  const Round when = round();
  const KindInfo* kind = sampler_.kind(when);
  if (kind == nullptr || !has_room()) return false;
  const Value value = sampler_.value(*kind);
  const PartySet from = sampler_.most(attack_->corrupt_in(when));
  const PartySet to = audience();
  attack_->script.send.push_back(
      {.round = when, .to = to, .message = sampler_.draw_message(*kind, value, from, when)});
  return true;
}

/// One value to some parties, and the other to the rest.
bool Mutator::add_split() {
  if (!add_send()) return false;
  ScriptedSend& first = attack_->script.send.back();
  if (!first.message.value || first.message.value->is_bottom()) return true;
  first.to = sampler_.subset(correct());
  ScriptedSend second = first;
  second.to = correct() - *first.to;
  revalue(second.message, first.message.value == Value(0) ? 1 : 0, target_);
  attack_->script.send.push_back(std::move(second));
  return true;
}

/// The corrupt parties back one value, with every kind that is due, for some rounds on end.
bool Mutator::add_support() {
  if (!has_room() || !draws_messages()) return false;
  const Round first = sampler_.one_in(2) ? window_.first : round();
  const Round last = std::min(window_.last, first + sampler_.below(4));
  const Value backed = sampler_.input();
  const PartySet to = audience();
  for (Round when = first; when <= last; ++when) {
    for (const KindInfo& kind : target_.kinds()) {
      if (!kind.due(when)) continue;
      const Value value = kind.spec.holds == Holds::nothing ? bottom : backed;
      attack_->script.send.push_back(
          {.round = when,
           .to = to,
           .message = sampler_.draw_message(kind, value, attack_->corrupt, when)});
    }
  }
  return true;
}

bool Mutator::drop_send() {
  const ScriptedSend* send = some_send();
  if (send == nullptr) return false;
  attack_->script.send.erase(attack_->script.send.begin() + (send - attack_->script.send.data()));
  return true;
}

bool Mutator::change_audience() {
  ScriptedSend* send = some_send();
  if (send == nullptr) return false;
  send->to = sampler_.one_in(4) ? audience() : sampler_.nudge(*send->to, correct());
  return true;
}

bool Mutator::change_message() {
  ScriptedSend* send = some_send();
  if (send == nullptr || !draws_messages()) return false;
  ScriptedMessage& message = send->message;
  const KindInfo& kind = target_.kind(message);
  const int style = sampler_.below(10);
  if (style < 3) {
    message.from = sampler_.nudge(message.from, attack_->corrupt);
  } else if (style < 5) {
    const Value value = sampler_.value(kind);
    if (value.is_bottom() || message.value == bottom) {
      message = sampler_.draw_message(kind, value, message.from, *message.for_round);
    } else {
      revalue(message, value, target_);
    }
  } else if (style == 5) {
    send->round = std::clamp(send->round + 2 * sampler_.below(2) - 1, kind.start,
                             std::max(window_.last, send->round));
  } else if (kind.carries.empty() && kind.spec.max_number == 0 && kind.spec.sets.empty()) {
    return false;
  } else {
    sampler_.vary(message, *message.for_round);
  }
  return true;
}

/// One persona, or two with opposite inputs that each show themselves to a part of the network.
bool Mutator::add_personas() {
  constexpr std::size_t most_personas = 4;
  if (!has_room() || attack_->script.personas.size() >= most_personas) return false;
  ScriptedPersona persona{.parties = sampler_.most(attack_->corrupt),
                          .input = sampler_.input(),
                          .to = always({}),
                          .ignore = always({})};
  const Round first = sampler_.one_in(3) ? round() : window_.first;
  const PartySet side = audience();
  set_from(persona.to, first, side);
  if (sampler_.one_in(2)) {
    ScriptedPersona other{.parties = persona.parties,
                          .input = persona.input == Value(0) ? 1 : 0,
                          .to = always({}),
                          .ignore = always({})};
    set_from(other.to, first, (correct() - side) | attack_->corrupt);
    if (sampler_.one_in(2)) {
      set_from(persona.ignore, 0, correct() - side);
      set_from(other.ignore, 0, correct() & side);
    }
    attack_->script.personas.push_back(std::move(other));
  }
  attack_->script.personas.push_back(std::move(persona));
  return true;
}

bool Mutator::drop_persona() {
  if (attack_->script.personas.empty()) return false;
  const int index = sampler_.below(static_cast<int>(attack_->script.personas.size()));
  attack_->script.personas.erase(attack_->script.personas.begin() + index);
  return true;
}

bool Mutator::change_persona() {
  if (attack_->script.personas.empty()) return false;
  ScriptedPersona& persona = sampler_.pick(attack_->script.personas);
  const Round when = round();
  switch (sampler_.below(8)) {
    case 0: persona.input = sampler_.input(); break;
    case 1: persona.parties = sampler_.nudge(persona.parties, attack_->corrupt); break;
    case 2: set_from(persona.to, when, sampler_.one_in(2) ? PartySet{} : audience()); break;
    case 3: set_in(persona.to, when, sampler_.one_in(2) ? attack_->corrupt : audience()); break;
    case 4:
    case 5:
      set_in(persona.ignore, when,
             sampler_.nudge(parties_in(persona.ignore, when), target_.everyone()));
      break;
    default: set_in(persona.to, when, sampler_.nudge(parties_in(persona.to, when), correct()));
  }
  return true;
}

void Mutator::choose_inputs() {
  attack_->twos = {};
  if (target_.has_one_leader() || sampler_.one_in(8)) {
    attack_->ones = sampler_.one_in(2) ? target_.everyone() : PartySet{};
    return;
  }
  const PartySet pool = correct();
  attack_->ones = sampler_.subset(pool);
  if (sampler_.one_in(16)) attack_->twos = sampler_.subset(pool);
}

bool Mutator::change_inputs() {
  if (target_.has_one_leader() || sampler_.one_in(4)) {
    choose_inputs();
  } else {
    attack_->ones = sampler_.nudge(attack_->ones, correct());
  }
  return true;
}

bool Mutator::change_sleep() {
  if (target_.participation() == Participation::static_set) return false;
  const bool for_good = target_.participation() == Participation::unknown;
  // A sleeper in the round after the window tests the late-decision rule, at the cost of a round.
  const Round shift = sampler_.one_in(8) ? 1 : 0;
  const Round first = for_good ? 0 : round() + shift;
  const PartySet corrupt = for_good ? attack_->corrupt : attack_->corrupt_in(first);
  const PartySet pool = target_.everyone() - corrupt;
  const int spare = target_.most_asleep(std::min(corrupt.size(), target_.most_corrupt()));
  if (spare == 0) return false;
  PartiesByRound& awake = attack_->script.awake;
  PartySet sleepers;
  switch (sampler_.below(6)) {
    case 0: break;
    case 1: sleepers = sampler_.nudge(pool - parties_in(awake, first), pool); break;
    case 2: sleepers = sampler_.some(pool, 1 + sampler_.below(spare)); break;
    default: sleepers = sampler_.some(pool, spare);
  }
  const PartySet others = target_.everyone() - sleepers;
  if (for_good || sampler_.one_in(5)) {
    set_from(awake, first, others);
  } else {
    const Round last = sampler_.one_in(2) ? first : std::max(first, round());
    for (Round when = first; when <= last; ++when) set_in(awake, when, others);
  }
  return true;
}

void Mutator::choose_corrupt() {
  const int most = target_.most_corrupt();
  // Fewer corrupt parties leave room for sleepers.
  const int odds = target_.participation() == Participation::static_set ? 12 : 3;
  int count = most;
  while (count > 0 && sampler_.one_in(count > 1 ? odds : 12))
    count -= 1 + sampler_.below(1 + count / 4);
  if (!target_.has_one_leader()) {
    attack_->corrupt = sampler_.some(target_.everyone(), count);
    return;
  }
  const bool with_leader = count > 0 && !sampler_.one_in(5);
  attack_->corrupt =
      sampler_.some(target_.everyone() - PartySet{leader}, count - (with_leader ? 1 : 0));
  if (with_leader) attack_->corrupt.insert(leader);
}

bool Mutator::change_corrupt() {
  attack_->corrupt = sampler_.nudge(attack_->corrupt, target_.everyone());
  return true;
}

/// Some of the corrupt parties stay correct until another round. Half the time they sleep until
/// then, and so leave no trace that their later messages would contradict.
bool Mutator::delay_corruption() {
  if (!target_.corruption_grows() || attack_->corrupt.empty()) return false;
  const PartySet parties = sampler_.most(attack_->corrupt);
  const Round when = window_.first == 0 && style_ == Style::fast_path
                         ? sampler_.below(target_.horizon() + 2)
                         : round();
  for (ScheduledCorruption& entry : attack_->corrupt_at) entry.parties -= parties;
  attack_->corrupt_at.push_back({when, parties});
  if (sampler_.one_in(2)) {
    PartiesByRound& awake = attack_->script.awake;
    for (Round before = 0; before < when; ++before)
      set_in(awake, before, parties_in(awake, before) - parties);
  }
  return true;
}

/// One party joins the group of another, which tunes the sizes of an attack and keeps its shape.
bool Mutator::move_party() {
  const PartyId mover = sampler_.below(attack_->parties);
  const PartyId model = sampler_.below(attack_->parties);
  if (mover == model || (target_.has_one_leader() && mover == leader)) return false;
  for_each_set(*attack_, [&](PartySet& set) {
    if (set.contains(model)) {
      set.insert(mover);
    } else {
      set.erase(mover);
    }
  });
  return true;
}

/// Ties go to the smaller value, so an attack's mirror image may fare better.
bool Mutator::mirror() {
  rename_values(*attack_, {1, 0, 2});
  return true;
}

bool Mutator::reseed() {
  attack_->seed = sampler_.below(1'000);
  return true;
}

}  // namespace sleepysim::search
