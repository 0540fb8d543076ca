#include "studies/search/deep/opening.hpp"

#include <algorithm>

#include "studies/search/deep/edits.hpp"

namespace sleepysim::search {
namespace {

PartySet draw_corrupt(const Target& target, Sampler& sampler) {
  const int most = target.most_corrupt();
  // Fewer corrupt parties leave room for sleepers.
  const int odds = target.participation() == Participation::static_set ? 10 : 3;
  const int count = most > 0 && sampler.one_in(most > 1 ? odds : 10) ? sampler.below(most) : most;
  const bool needs_leader = target.has_one_leader() ? !sampler.one_in(5) : sampler.one_in(4);
  if (count > 0 && needs_leader)
    return sampler.some(target.everyone() - PartySet{leader}, count - 1) | PartySet{leader};
  // A run of leaders, from any view on.
  const PartyId first = sampler.below(target.parties() - count + 1);
  return sampler.one_in(2) ? PartySet::all(first + count) - PartySet::all(first)
                           : sampler.some(target.everyone(), count);
}

void draw_inputs(Opening& opening, const Target& target, Sampler& sampler) {
  Attack& attack = opening.attack;
  if (target.instance()->is_log()) return;
  if (target.has_one_leader() || sampler.one_in(8)) {
    if (sampler.one_in(2)) attack.ones = target.everyone();
  } else if (is_broadcast(target.instance()->info().problem)) {
    // Leaders in turn must differ, or their rivalry would not show.
    const int values = 2 + sampler.below(2);
    for (const PartyId party : target.everyone()) {
      if (party % values > 0) (party % values == 1 ? attack.ones : attack.twos).insert(party);
    }
  } else {
    attack.ones = sampler.one_in(4) ? sampler.subset(target.everyone()) : opening.side;
  }
}

void draw_personas(Opening& opening, int count, const Target& target, Sampler& sampler) {
  Attack& attack = opening.attack;
  const bool is_deaf = sampler.one_in(2);
  PartySet side = count == 1 && sampler.one_in(2) ? target.everyone() : opening.side;
  Value input = side.empty() || sampler.one_in(4) ? sampler.input() : attack.input(*side.begin());
  for (; count > 0; --count) {
    ScriptedPersona& persona = attack.script.personas.emplace_back(
        ScriptedPersona{attack.corrupt, input, always({}), always({})});
    take_side(persona, 0, side, is_deaf, attack, target);
    side = target.everyone() - attack.corrupt - side;
    input = input == Value(0) ? 1 : 0;
  }
}

/// What one party passes on makes the others' views alike, which undoes most attacks.
void hold_relays(Attack& attack, const Target& target, Sampler& sampler) {
  for (const KindInfo& kind : target.kinds()) {
    if (kind.carries.empty() || kind.spec.signer != Signer::anyone || sampler.one_in(4)) continue;
    attack.script.delays.push_back(
        {{}, target.everyone(), target.everyone(), instants(1), {}, true, kind.name});
  }
}

}  // namespace

PartySet draw_side(const PartySet& correct, const Target& target, Sampler& sampler) {
  const std::map<std::string, int>& quorums = target.survey().quorums;
  const int style = sampler.below(4);
  if (style == 0) return sampler.subset(correct);
  int count = (correct.size() + sampler.below(2)) / 2;
  if (style == 1 && !quorums.empty()) {
    const int quorum =
        std::next(quorums.begin(), sampler.below(static_cast<int>(quorums.size())))->second;
    count = quorum - (target.parties() - correct.size()) - sampler.below(2);
  }
  return sampler.some(correct, std::clamp(count, 1, correct.size()));
}

Opening draw_opening(const Target& target, Sampler& sampler) {
  Opening opening{Attack(target.parties())};
  Attack& attack = opening.attack;
  attack.slots = target.size().slots;
  attack.seed = sampler.below(1'000);
  attack.corrupt = draw_corrupt(target, sampler);
  opening.side = draw_side(target.everyone() - attack.corrupt, target, sampler);
  draw_inputs(opening, target, sampler);

  // Two quorums that share only corrupt parties break a protocol at once, so this is tried often.
  opening.is_whole = sampler.one_in(3);
  const int personas = attack.corrupt.empty() ? 0 : sampler.below(5) - 2;
  if (opening.is_whole) {
    opening.tactics = {.press = personas > 0 ? 0. : 1., .camps = 2};
    if (personas > 0) draw_personas(opening, 2, target, sampler);
    const PartySet rest = target.everyone() - attack.corrupt - opening.side;
    if (target.may_hold() && sampler.one_in(2)) {
      attack.script.delays.push_back({{}, opening.side, rest, instants(1), {}, true});
      attack.script.delays.push_back({{}, rest, opening.side, instants(1), {}, true});
    }
    return opening;
  }
  draw_personas(opening, personas, target, sampler);
  opening.tactics = Tactics::draw(sampler);
  if (target.may_hold() && sampler.one_in(2)) hold_relays(attack, target, sampler);
  const Round lifetime =
      target.instance()->is_log() ? target.last_round() : target.survey().lifetime;
  if (sampler.one_in(3))
    opening.first_round = sampler.below(std::min(lifetime, target.last_round()) + 1);
  return opening;
}

}  // namespace sleepysim::search
