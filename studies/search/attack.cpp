#include "studies/search/attack.hpp"

#include <algorithm>

#include "adversaries/party_picks.hpp"

namespace sleepysim::search {

void Timeline::set(Round round, const PartySet& parties) {
  while (settled() <= round) rounds.push_back(PartySet(rounds.back()));
  rounds[round] = parties;
}

void Timeline::set_from(Round round, const PartySet& parties) {
  set(round, parties);
  rounds.resize(round + 1);
}

void Timeline::trim() {
  while (settled() > 0 && rounds.back() == rounds[settled() - 1]) rounds.pop_back();
}

Value Attack::input(PartyId party) const {
  if (twos.contains(party)) return 2;
  return ones.contains(party) ? 1 : 0;
}

Round Attack::last_round() const {
  Round last = asleep.settled();
  for (const Send& send : sends) last = std::max(last, send.round + 1);
  return last;
}

void for_each_recipe(Recipe& recipe, const std::function<void(Recipe&)>& visit) {
  visit(recipe);
  for (Recipe& carried : recipe.carry) for_each_recipe(carried, visit);
}

void for_each_recipe(Attack& attack, const std::function<void(Recipe&)>& visit) {
  for (Send& send : attack.sends) for_each_recipe(send.message, visit);
}

void for_each_set(Attack& attack, const std::function<void(PartySet&)>& visit) {
  visit(attack.corrupt);
  visit(attack.ones);
  visit(attack.twos);
  for (PartySet& set : attack.asleep.rounds) visit(set);
  for (Send& send : attack.sends) visit(send.to);
  for_each_recipe(attack, [&](Recipe& recipe) {
    visit(recipe.from);
    for (PartySet& set : recipe.sets) visit(set);
  });
  for (Twin& twin : attack.twins) {
    visit(twin.parties);
    for (PartySet& set : twin.to.rounds) visit(set);
    for (PartySet& set : twin.ignore.rounds) visit(set);
  }
}

Attack renumber(Attack attack, const std::vector<PartyId>& parts) {
  attack.parties = static_cast<int>(parts.size());
  for_each_set(attack, [&](PartySet& set) {
    PartySet renumbered;
    for (PartyId party = 0; party < attack.parties; ++party) {
      if (set.contains(parts[party])) renumbered.insert(party);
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
  std::stable_sort(order.begin() + (target.is_broadcast() ? 1 : 0), order.end(),
                   [&](PartyId left, PartyId right) { return absences[left] < absences[right]; });
  return order;
}

void rename_values(Attack& attack, const std::array<Value, 3>& names) {
  const auto renamed = [&](Value value) {
    return value.is_bottom() ? value : names.at(value.number());
  };
  std::array<PartySet, 3> holders;
  for (PartyId party = 0; party < attack.parties; ++party) {
    holders.at(renamed(attack.input(party)).number()).insert(party);
  }
  attack.ones = holders[1];
  attack.twos = holders[2];
  for (Twin& twin : attack.twins) twin.input = renamed(twin.input);
  for_each_recipe(attack, [&](Recipe& recipe) {
    if (recipe.value) recipe.value = renamed(*recipe.value);
  });
}

void revalue(Recipe& recipe, Value value, const Target& target) {
  const std::optional<Value> before = std::exchange(recipe.value, value);
  for (Recipe& inner : recipe.carry) {
    if (inner.value == before && target.kind(inner.kind).spec.holds != Holds::nothing) {
      revalue(inner, value, target);
    }
  }
}

namespace {

/// Wakes parties until few enough miss any of `window` consecutive rounds.
void limit_sleep(Timeline& asleep, int most_asleep, int window) {
  for (Round first = 0; first <= asleep.settled(); ++first) {
    const Round last = std::min(first + window - 1, asleep.settled());
    PartySet absent;
    for (Round round = first; round <= last; ++round) absent |= asleep.rounds[round];
    if (absent.size() <= most_asleep) continue;
    const PartySet woken = lowest_parties(absent, absent.size() - most_asleep);
    for (Round round = first; round <= last; ++round) asleep.rounds[round] -= woken;
  }
}

void fit_sleep(Attack& attack, const Target& target) {
  const Participation model = target.participation();
  const int corrupt = attack.corrupt.size();
  const int spare = attack.parties - corrupt - target.least_awake(corrupt);
  if (model == Participation::unknown) attack.asleep.rounds.resize(1);
  for (PartySet& sleepers : attack.asleep.rounds) sleepers -= attack.corrupt;
  limit_sleep(attack.asleep, model == Participation::static_set ? 0 : spare,
              model == Participation::stable ? 3 : 1);
  attack.asleep.trim();
}

}  // namespace

void fit(Attack& attack, const Target& target) {
  if (attack.corrupt.size() > target.most_corrupt()) {
    attack.corrupt = lowest_parties(attack.corrupt, target.most_corrupt());
  }
  if (target.is_broadcast()) {
    for (PartySet* holders : {&attack.ones, &attack.twos}) {
      *holders = holders->contains(leader) ? target.everyone() : PartySet{};
    }
  }
  fit_sleep(attack, target);

  for (Send& send : attack.sends) {
    send.message.from &= attack.corrupt;
    if (target.kind(send.message.kind).spec.signer == Signer::leader) send.message.from &= {leader};
  }
  std::erase_if(attack.sends,
                [](const Send& send) { return send.message.from.empty() || send.to.empty(); });
  for (Twin& twin : attack.twins) {
    twin.parties &= attack.corrupt;
    twin.to.trim();
    twin.ignore.trim();
  }
  std::erase_if(attack.twins, [](const Twin& twin) { return twin.parties.empty(); });
}

}  // namespace sleepysim::search
