// How the improviser delays correct messages.
#include <algorithm>

#include "adversaries/kinds.hpp"
#include "sim/engine/execution.hpp"
#include "sim/model/engine_access.hpp"
#include "studies/search/deep/edits.hpp"
#include "studies/search/deep/improviser.hpp"

namespace sleepysim::search {

/// Until one recipient's timer runs out, or a hop or an instant sooner or later.
std::optional<Offset> Improviser::time_to_deadline(const Move& move, const PartySet& recipients) {
  const PartySet correct = recipients & move.correct();
  if (correct.empty()) return std::nullopt;
  const Time due = EngineAccess::execution(move).next_timer(sampler_.member(correct));
  if (due > (target_.last_round() + 1) * move.delta()) return std::nullopt;
  const std::array<Time, 6> margins{0, 0, 1, -1, move.delta(), 2 * move.delta()};
  const Time ticks = due - sampler_.pick(margins) - move.round() * move.delta();
  if (ticks <= 0) return std::nullopt;
  return instants(static_cast<int>(ticks * instants_per_round / move.delta()));
}

/// Before GST: until then, until the rounds that are left have passed, or for some other time.
void Improviser::choose_length(const Move& move, ScriptedDelay& delay, int rounds_left) {
  delay.delay = instants(instants_per_round);
  const bool may_hold = delay.rounds.first < attack_.gst;
  if (attack_.delta > 1 && (!may_hold || sampler_.one_in(3))) {
    delay.delay = instants(sampler_.one_in(2) ? instants_per_round
                                              : 1 + sampler_.below(instants_per_round - 1));
    return;
  }
  const int style = sampler_.below(6);
  delay.is_longest = style < 3;
  int rounds = 2 + sampler_.below(2 * target_.stride() + 1);
  if (style == 3) rounds = 2 + sampler_.steps(0.5);
  if (style == 4) rounds = rounds_left + 1;
  if (!delay.is_longest) delay.delay = instants(rounds * instants_per_round);
  if (style == 5) delay.delay = time_to_deadline(move, delay.to).value_or(delay.delay);
}

void Improviser::delay_one_kind(const Move& move, Messages fresh) {
  const Round round = move.round();
  ScriptedDelay delay{{round, round}, target_.everyone(), {}, {}};
  // Inside a long round much is sent that the adversary has yet to see.
  const bool is_blind = fresh.empty() || (attack_.delta > 1 && sampler_.one_in(2));
  PartySet senders = move.correct();
  if (is_blind) {
    delay.kind = sampler_.pick(target_.kinds()).name;
  } else {
    const std::vector<Messages> groups = fresh.groups();
    const Kind kind = sampler_.pick(groups).content().kind();
    senders = fresh.of(kind).signers().to_set();
    if (!sampler_.one_in(4)) delay.kind = target_.kind(kind).name;
  }
  if (sampler_.one_in(2)) delay.from = sampler_.subset(senders);
  const int style = sampler_.below(4);
  delay.to = style == 0   ? target_.everyone()
             : style == 1 ? camps_[1].parties
                          : sampler_.subset(move.correct());
  if (is_blind || sampler_.one_in(4)) {
    delay.rounds.last =
        sampler_.one_in(3) ? RoundRange::open : round + sampler_.below(2 * target_.stride());
  }
  choose_length(move, delay, 1 + sampler_.below(target_.stride()));
  if (!delay.to.empty()) attack_.script.delays.push_back(std::move(delay));
}

/// One camp, or one party that knows or does what the others must not hear of.
PartySet Improviser::isolated_parties(const Move& move) {
  PartySet deciders;
  for (const PartyId party : move.correct()) {
    if (move.decision(party)) deciders.insert(party);
  }
  if (!deciders.empty() && !sampler_.one_in(4)) return deciders;
  const int style = sampler_.below(target_.has_views() ? 6 : 4);
  if (style < 2) return camps_[0].parties;
  if (style == 2) return {sampler_.member(move.correct())};
  if (style == 3) return sampler_.subset(move.correct());
  return PartySet{move.leader_of(view_ + style - 4)} & move.correct();
}

void Improviser::cut_network(const Move& move) {
  const Round round = move.round();
  const PartySet side = isolated_parties(move);
  const PartySet rest = move.correct() - side;
  if (side.empty() || rest.empty()) return;
  const int rounds =
      1 + (sampler_.one_in(3) ? window_.last - round : sampler_.below(2 * target_.stride()));
  ScriptedDelay outward{{round, round + rounds - 1}, side, rest, {}};
  if (sampler_.one_in(5)) outward.rounds.last = RoundRange::open;
  if (has_views(target_.kinds()) && sampler_.one_in(3)) {
    outward.rounds.last = RoundRange::open;
    outward.view = view_ + sampler_.below(2);
  }
  choose_length(move, outward, rounds);
  ScriptedDelay inward = outward;
  std::swap(inward.from, inward.to);
  const int ways = sampler_.below(4);
  if (ways != 0) attack_.script.delays.push_back(std::move(outward));
  if (ways != 1) attack_.script.delays.push_back(std::move(inward));
  if (sampler_.one_in(2)) assign_twins(round, side);
}

void Improviser::assign_twins(Round round, const PartySet& side) {
  std::vector<ScriptedPersona>& personas = attack_.script.personas;
  const PartySet correct = target_.everyone() - attack_.corrupt;
  PartySet own = sampler_.one_in(2) ? side : correct - side;
  const bool is_deaf = sampler_.one_in(2);
  for (ScriptedPersona& persona : personas) {
    take_side(persona, round, own, is_deaf, attack_, target_);
    own = correct - own;
  }
}

}  // namespace sleepysim::search
