#include "studies/search/sampler.hpp"

#include <algorithm>

#include "adversaries/party_picks.hpp"

namespace sleepysim::search {

namespace {

/// Ends the nesting of a kind that carries itself.
constexpr int deepest_carry = 5;

}  // namespace

PartyId Sampler::member(const PartySet& pool) {
  auto party = pool.begin();
  for (int skipped = below(pool.size()); skipped > 0; --skipped) ++party;
  return *party;
}

PartySet Sampler::some(const PartySet& pool, int count) {
  int left = pool.size();
  const int style = below(5);
  if (style < 2) return lowest_parties(pool, count);
  if (style < 4) return pool - lowest_parties(pool, left - count);
  PartySet taken;
  for (const PartyId party : pool) {
    if (below(left--) >= count) continue;
    taken.insert(party);
    --count;
  }
  return taken;
}

PartySet Sampler::subset(const PartySet& pool) {
  const int size = pool.size();
  if (size <= 1) return pool;
  switch (below(8)) {
    case 0: return some(pool, 1);
    case 1: return some(pool, size - 1);
    default: return some(pool, 1 + below(size));
  }
}

PartySet Sampler::most(const PartySet& pool) {
  return one_in(3) ? subset(pool) : pool;
}

PartySet Sampler::nudge(PartySet set, const PartySet& pool) {
  const PartySet inside = set & pool;
  const PartySet outside = pool - set;
  const int style = below(8);
  if (style < 3 && !outside.empty()) return set | some(outside, 1);
  if (style < 6 && !inside.empty()) return set - some(inside, 1);
  set -= pool;
  return set | (style == 7 ? pool : subset(pool));
}

Value Sampler::input() {
  return one_in(40) ? 2 : below(2);
}

Value Sampler::value(const KindInfo& kind) {
  if (kind.spec.holds == Holds::nothing) return bottom;
  return kind.spec.holds == Holds::value_or_bottom && one_in(5) ? bottom : input();
}

const KindInfo* Sampler::kind(Round round) {
  const KindInfo* chosen = nullptr;
  int total = 0;
  for (const KindInfo& kind : target_.kinds()) {
    if (round < kind.start) continue;
    int weight = 1;
    if (kind.due(round)) {
      weight = 24;
    } else if (round > 0 && kind.due(round - 1)) {
      weight = 4;
    }
    // Signing for the past is all that kept keys add.
    if (target_.scope().corruption == CorruptionModel::kept_keys && !kind.in_fallback)
      weight = std::max(weight, 12);
    total += weight;
    if (below(total) < weight) chosen = &kind;
  }
  return chosen;
}

ScriptedMessage Sampler::draw_message(const KindInfo& kind, Value value, const PartySet& from,
                                      Round round) {
  return draw_message(kind, value, from, round, {0, value});
}

ScriptedMessage Sampler::draw_message(const KindInfo& kind, Value value, const PartySet& from,
                                      Round round, Nesting nesting) {
  const Round for_round = latest_due(kind, round).value_or(std::max(round, kind.start));
  ScriptedMessage message = blank_message(kind, from, value, for_round);
  claim(message);
  load(message, for_round, nesting);
  return message;
}

void Sampler::claim(ScriptedMessage& message) {
  const KindSpec& spec = target_.kind(message).spec;
  if (spec.max_number > 0) {
    // A number is most often a count or a party, or else at one end of its range.
    const int most = std::min(spec.max_number, one_in(4) ? 1 << 30 : target_.parties());
    message.number = one_in(4) ? below(2) * spec.max_number : below(most + 1);
  }
  for (auto& [name, set] : message.sets) set = one_in(12) ? PartySet{} : subset(target_.everyone());
}

void Sampler::load(ScriptedMessage& message, Round round, Nesting nesting) {
  const KindInfo& kind = target_.kind(message);
  const Value own = message.value.value_or(bottom);
  message.carry->clear();
  if (nesting.depth == deepest_carry || (kind.spec.certificate && own.is_bottom())) return;
  const Nesting inside{nesting.depth + 1, own.is_bottom() ? nesting.backed : own};
  for (const Kind inner : kind.carries) {
    if (kind.carries.size() > 1 && one_in(3)) continue;
    if (kind.spec.certificate) {
      carry(message, target_.kind(inner), own, round - 1, inside);
    } else {
      carry_some(message, target_.kind(inner), round - 1, inside);
    }
  }
}

void Sampler::carry(ScriptedMessage& message, const KindInfo& kind, Value value, Round round,
                    Nesting nesting) {
  const PartySet from = most(target_.everyone());
  message.carry->push_back(draw_message(kind, value, from, round, nesting));
}

void Sampler::carry_some(ScriptedMessage& message, const KindInfo& kind, Round round,
                         Nesting nesting) {
  const bool backs = !nesting.backed.is_bottom();
  // All that was sent includes what is against a value, so it seldom serves as evidence for one.
  if (one_in(backs && message.value != nesting.backed ? 6 : 2)) {
    const Round due = latest_due(kind, round).value_or(kind.start);
    message.carry->push_back(blank_message(kind, most(target_.everyone()), std::nullopt, due));
  }
  if (!one_in(4)) {
    const bool follows = backs && kind.spec.holds != Holds::nothing && !one_in(4);
    carry(message, kind, follows ? nesting.backed : value(kind), round, nesting);
  }
  if (nesting.depth == 1 && one_in(4)) carry(message, kind, value(kind), round, nesting);
}

void Sampler::vary(ScriptedMessage& message, Round round) {
  const KindSpec& spec = target_.kind(message).spec;
  if ((spec.max_number > 0 || !spec.sets.empty()) && one_in(2)) {
    if (spec.sets.empty() || one_in(3)) return claim(message);
    PartySet& set = pick(message.sets).second;
    set = nudge(set, target_.everyone());
    return;
  }
  if (message.carry->empty() || one_in(6)) return load(message, round, {1, bottom});
  ScriptedMessage& inner = pick(*message.carry);
  const int style = below(6);
  if (style == 0 && !spec.certificate) {
    const Value other = value(target_.kind(inner));
    inner = draw_message(target_.kind(inner), other, inner.from, *inner.for_round,
                         {1, message.value.value_or(bottom)});
  } else if (style == 1 && inner.value) {
    vary(inner, *inner.for_round);
  } else {
    inner.from = nudge(inner.from, target_.everyone());
  }
}

}  // namespace sleepysim::search
