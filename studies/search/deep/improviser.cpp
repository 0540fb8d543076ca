#include "studies/search/deep/improviser.hpp"

#include <algorithm>

namespace sleepysim::search {

namespace {

bool has_bit(std::uint64_t kinds, const KindInfo& kind) {
  return (kinds >> (kind.kind.index % 64) & 1U) != 0;
}

}  // namespace

Tactics Tactics::draw(Sampler& sampler) {
  const auto one_of = [&](std::array<double, 4> chances) { return sampler.pick(chances); };
  Tactics tactics;
  tactics.repeat = one_of({0, 0.5, 1, 1});
  tactics.press = one_of({0, 0, 0.5, 1});
  tactics.camps = 1 + sampler.below(2);
  tactics.invent = one_of({0, 0, 0.2, often});
  tactics.delay = one_of({0, 0.1, 0.3, often});
  tactics.cut = one_of({0, 0, 0.5, 1});
  if (sampler.one_in(2)) {
    tactics.kinds = sampler.next();
    if (sampler.one_in(2)) tactics.kinds |= sampler.next();
  }
  if (sampler.one_in(4)) tactics.last_moment = sampler.next();
  return tactics;
}

Improviser::Improviser(const Target& target, Sampler& sampler, Attack& attack, Window window,
                       Tactics tactics, const PartySet& side)
    : target_(target), sampler_(sampler), attack_(attack), window_(window), tactics_(tactics) {
  // Where inputs count, each camp is most often told what it already believes.
  const bool believes = !side.empty() && !target.has_one_leader() && !sampler.one_in(3);
  const Value first = believes ? attack.input(*side.begin()) : sampler.input();
  camps_ = {Camp{side, first},
            Camp{target.everyone() - attack.corrupt - side, first == Value(0) ? 1 : 0}};
  if (!sampler.one_in(3)) audience_ = sampler.one_in(2) ? side : target.everyone();
  if (!sampler.one_in(3)) pace_ = attack.delta > 1 && sampler.one_in(2) ? 1 : instants_per_round;
}

void Improviser::act(Move& move, Messages sent) {
  const Round round = move.round();
  if (round + 1 < window_.first || round > window_.last) return;
  const Messages fresh = (sent - seen_.get()).not_from(move.parties(move.corrupt()));
  seen_ = sent_ = sent;
  if (round < window_.first || attack_.actions() >= most_deep_actions) return;

  const int view = target_.has_views() ? move.latest_view() : round / target_.stride();
  const bool is_new_view = std::exchange(view_, view) != view;
  const bool controls_time = attack_.delta > 1 || round < attack_.gst;
  if (controls_time && is_new_view && sampler_.chance(tactics_.cut)) cut_network(move);
  // While all wait for a timer, most rounds are alike.
  const bool is_lively = !fresh.empty() || is_new_view || !target_.instance()->info().event_driven;
  if (!is_lively && !sampler_.one_in(4)) return;
  if (controls_time && is_lively && sampler_.chance(tactics_.delay)) delay_one_kind(move, fresh);
  if (move.corrupt().empty()) return;
  Composer composer(target_, sampler_, move, sent);
  send_messages(composer, move, fresh);
}

void Improviser::send_messages(Composer& composer, Move& move, Messages fresh) {
  if (tactics_.repeat > 0) repeat(composer, move, fresh);
  for (int camp = 0; camp < tactics_.camps && tactics_.press > 0; ++camp)
    press(composer, move, camp);
  const bool is_idle = move.round() == window_.first && tactics_.repeat + tactics_.press == 0;
  for (bool more = (is_idle && sampler_.one_in(2)) || sampler_.chance(tactics_.invent); more;
       more = sampler_.one_in(3)) {
    invent(composer, move);
  }
}

bool Improviser::may_send(const KindInfo& kind, Round round) const {
  return round >= kind.start && has_bit(tactics_.kinds, kind);
}

void Improviser::repeat(Composer& composer, const Move& move, Messages fresh) {
  const Round round = move.round();
  constexpr int most_in_round = 4;
  int left = most_in_round;
  for (const Messages group : fresh.groups()) {
    const Content content = group.content();
    const KindInfo& kind = target_.kind(content.kind());
    if (composer.is_proposal(kind) || !may_send(kind, round) || !sampler_.chance(tactics_.repeat))
      continue;
    const bool has_own_evidence = !kind.carries.empty() && sampler_.one_in(2);
    const std::optional<Value> about = content.value().is_bottom() && has_own_evidence
                                           ? std::nullopt
                                           : std::optional(content.value());
    auto made = has_own_evidence ? composer.compose(kind, content.stamp(), about, 3)
                                 : composer.repeat(content);
    if (!made) continue;
    // Each camp may hear its own words said again.
    const Camp& speakers =
        camps_[camps_[0].parties.contains(*group.signers().to_set().begin()) ? 0 : 1];
    send(move, std::move(made->message), tactics_.camps == 2 ? speakers.parties : audience());
    if (--left == 0) return;
  }
}

void Improviser::press(Composer& composer, Move& move, int number) {
  Camp& camp = camps_[number];
  for (const KindInfo& kind : target_.kinds()) {
    if (!kind.due(move.round()) || !may_send(kind, move.round())) continue;
    const Round stamp = composer.current_stamp(kind);
    const std::tuple key(number, kind.kind.index, kind.any_round ? stamp : move.round());
    if (pressed_.contains(key) || !sampler_.chance(tactics_.press)) continue;
    auto made = composer.compose(kind, stamp, subject_for(composer, camp, kind, stamp), 3);
    if (!made && composer.is_proposal(kind)) made = composer.compose(kind, stamp, std::nullopt, 6);
    if (!made) continue;
    if (composer.is_proposal(kind)) camp.tip = made->value;
    // A vote is for a block of its own view, which may be yet to come.
    const bool is_early =
        kind.spec.per_view && kind.spec.names_block && composer.block(made->value).slot < stamp;
    if (is_early && !sampler_.one_in(8)) continue;
    pressed_.insert(key);
    send(move, std::move(made->message),
         tactics_.camps == 1 && audience_ ? *audience_ : camp.parties);
  }
}

/// A camp's branch grows by the corrupt parties' blocks, and by any other that is built on it.
Value Improviser::subject_for(Composer& composer, Camp& camp, const KindInfo& kind, Round stamp) {
  const std::optional<ChainSpec>& chain = target_.instance()->chain();
  if (!chain || (!kind.spec.names_block && kind.spec.holds != Holds::nothing)) return camp.value;
  const int slot = kind.stamped() ? target_.instance()->slot_of(kind.kind, stamp) : view_;
  // One that no message names may have been freed since the last move.
  if (!camp.tip || !composer.has_block(*camp.tip)) camp.tip = composer.some_block(slot);
  if (composer.is_proposal(kind)) return *camp.tip;
  const BlockData& tip = composer.block(*camp.tip);
  for (const Value proposed :
       sent_.of(chain->proposal, target_.instance()->proposal_stamp(slot)).values()) {
    if (tip.slot < slot && composer.block(proposed).extends(tip) && !sampler_.one_in(3))
      camp.tip = proposed;
  }
  return composer.block(*camp.tip).up_to_slot(slot).id;
}

/// A corrupt leader's turn is too good to miss.
const KindInfo& Improviser::some_kind(const Composer& composer) {
  const auto is_privilege = [&](const KindInfo& kind) {
    return kind.spec.signer == Signer::rotating_leader &&
           !composer.signers(kind, composer.current_stamp(kind)).empty();
  };
  const KindInfo& one = sampler_.pick(target_.kinds());
  const KindInfo& other = sampler_.pick(target_.kinds());
  const KindInfo& third = sampler_.pick(target_.kinds());
  if (is_privilege(one)) return one;
  return is_privilege(other) ? other : third;
}

void Improviser::invent(Composer& composer, const Move& move) {
  const Round round = move.round();
  constexpr int tries = 12;
  for (int draws = 3; draws > 0; --draws) {
    const KindInfo& kind = some_kind(composer);
    if (round < kind.start || (!kind.due(round) && kind.in_fallback)) continue;
    const std::optional<Round> stamp = composer.some_stamp(kind);
    if (!stamp) continue;
    auto made = sampler_.one_in(2)
                    ? composer.compose(kind, *stamp, std::nullopt, tries)
                    : composer.persuade(kind, *stamp, sampler_.member(move.correct()));
    if (!made) continue;
    if (sampler_.one_in(6)) made->message.from = sampler_.subset(made->message.from);
    // What only corrupt parties get is seen by their personas, and may be carried later.
    const PartySet to = sampler_.one_in(12) ? attack_.corrupt : audience();
    send(move, std::move(made->message), to);
    if (sampler_.one_in(6)) rephrase(composer, move, kind, *stamp, made->value, to);
    return;
  }
}

/// The same again in other words may be counted again.
void Improviser::rephrase(Composer& composer, const Move& move, const KindInfo& kind, Round stamp,
                          Value value, const PartySet& to) {
  for (int more = 1 + sampler_.below(3); more > 0; --more) {
    const bool is_free = composer.is_proposal(kind) || value.is_bottom() || sampler_.one_in(2);
    auto again = composer.compose(kind, stamp, is_free ? std::nullopt : std::optional(value), 3);
    if (again) send(move, std::move(again->message), to);
  }
}

PartySet Improviser::audience() {
  return audience_ ? *audience_ : sampler_.subset(target_.everyone() - attack_.corrupt_in(0));
}

void Improviser::send(const Move& move, ScriptedMessage message, const PartySet& to) {
  if (to.empty()) return;
  int pace = pace_.value_or(instants_per_round);
  if (!pace_ && attack_.delta > 1) pace = 1 + sampler_.below(instants_per_round);
  if (!pace_ && sampler_.one_in(4))
    pace += instants_per_round * (1 + sampler_.below(target_.stride()));
  std::optional<Offset> delay;
  if (has_bit(tactics_.last_moment, target_.kind(message))) delay = time_to_deadline(move, to);
  if (!delay && pace != instants_per_round) delay = instants(pace);
  attack_.script.send.push_back({move.round(), to, delay, std::move(message)});
}

}  // namespace sleepysim::search
