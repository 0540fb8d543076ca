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
    total += weight;
    if (below(total) < weight) chosen = &kind;
  }
  return chosen;
}

Recipe Sampler::message(const KindInfo& kind, Value value, const PartySet& from, Round round) {
  return message(kind, value, from, round, 0);
}

Recipe Sampler::message(const KindInfo& kind, Value value, const PartySet& from, Round round,
                        int depth) {
  Recipe recipe{.kind = kind.kind, .from = from, .value = value};
  recipe.for_round = latest_due(kind, round).value_or(std::max(round, kind.start));
  claim(recipe);
  load(recipe, recipe.for_round, depth);
  return recipe;
}

void Sampler::claim(Recipe& recipe) {
  const KindSpec& spec = target_.kind(recipe.kind).spec;
  if (spec.max_number > 0) {
    // A number is most often a count or a party, or else at one end of its range.
    const int most = std::min(spec.max_number, one_in(4) ? 1 << 30 : target_.parties());
    recipe.number = one_in(4) ? below(2) * spec.max_number : below(most + 1);
  }
  for (std::size_t index = 0; index < spec.sets.size(); ++index) {
    recipe.sets[index] = one_in(12) ? PartySet{} : subset(target_.everyone());
  }
}

void Sampler::load(Recipe& recipe, Round round, int depth) {
  const KindInfo& kind = target_.kind(recipe.kind);
  const Value own = recipe.value.value_or(bottom);
  recipe.carry.clear();
  if (depth == deepest_carry || (kind.spec.certificate && own.is_bottom())) return;
  for (const Kind inner_kind : kind.carries) {
    const KindInfo& inner = target_.kind(inner_kind);
    if (kind.carries.size() > 1 && one_in(3)) continue;
    const auto add = [&](Value value) {
      const PartySet from = most(target_.everyone());
      recipe.carry.push_back(message(inner, value, from, round - 1, depth + 1));
    };
    if (kind.spec.certificate) {
      add(own);
      continue;
    }
    if (one_in(2)) {
      const Round due = latest_due(inner, round - 1).value_or(inner.start);
      recipe.carry.push_back(
          {.kind = inner_kind, .from = most(target_.everyone()), .for_round = due});
    }
    if (!one_in(4)) add(!own.is_bottom() && !one_in(4) ? own : value(inner));
    if (depth == 0 && one_in(4)) add(value(inner));
  }
}

void Sampler::vary(Recipe& recipe, Round round) {
  const KindSpec& spec = target_.kind(recipe.kind).spec;
  if ((spec.max_number > 0 || !spec.sets.empty()) && one_in(2)) {
    if (spec.sets.empty() || one_in(3)) return claim(recipe);
    PartySet& set = recipe.sets[below(static_cast<int>(spec.sets.size()))];
    set = nudge(set, target_.everyone());
    return;
  }
  if (recipe.carry.empty() || one_in(6)) return load(recipe, round, 1);
  Recipe& inner = pick(recipe.carry);
  const int style = below(6);
  if (style == 0 && !spec.certificate) {
    const Value other = value(target_.kind(inner.kind));
    inner = message(target_.kind(inner.kind), other, inner.from, inner.for_round, 1);
  } else if (style == 1 && inner.value) {
    vary(inner, inner.for_round);
  } else {
    inner.from = nudge(inner.from, target_.everyone());
  }
}

}  // namespace sleepysim::search
