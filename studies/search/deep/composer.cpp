#include "studies/search/deep/composer.hpp"

#include <algorithm>

#include "adversaries/block_picks.hpp"
#include "adversaries/kinds.hpp"
#include "adversaries/script/scripted_blocks.hpp"
#include "sim/engine/execution.hpp"
#include "sim/model/engine_access.hpp"

namespace sleepysim::search {

Composer::Composer(const Target& target, Sampler& sampler, Move& move, Messages sent)
    : target_(target),
      sampler_(sampler),
      move_(move),
      sent_(sent),
      blocks_(EngineAccess::execution(move).record().blocks.get()) {}

bool Composer::is_proposal(const KindInfo& kind) const {
  return blocks_ != nullptr && kind.kind == target_.instance()->chain()->proposal;
}

Round Composer::current_stamp(const KindInfo& kind) const {
  return latest_stamp(move_, kind, move_.round()).value_or(0);
}

std::optional<Round> Composer::some_stamp(const KindInfo& kind) {
  constexpr int draws = 6;
  const Round current = current_stamp(kind);
  const Round step = kind.spec.per_view ? 1 : kind.spec.period;
  const int slots = kind.spec.per_view ? target_.size().slots : 0;
  for (int left = kind.stamped() ? draws : 1; left > 0; --left) {
    Round stamp = current;
    if (kind.stamped() && sampler_.one_in(2)) {
      const int ahead = sampler_.one_in(3) ? 1 + sampler_.steps(0.3) : -1 - sampler_.steps(0.6);
      stamp = step > 0 ? current + ahead * step : sampler_.pick(kind.spec.rounds);
    }
    if (stamp >= 0 && (slots == 0 || stamp < slots) && !signers(kind, stamp).empty()) return stamp;
  }
  return std::nullopt;
}

PartySet Composer::signers(const KindInfo& kind, Round stamp) const {
  PartySet eligible;
  for (const PartyId party : move_.corrupt()) {
    if (move_.is_eligible(party, kind.kind, stamp)) eligible.insert(party);
  }
  return eligible;
}

/// A recent one, as a rule.
std::optional<Content> Composer::some_content(Messages messages) {
  if (messages.empty()) return std::nullopt;
  const std::vector<Messages> groups = messages.groups();
  const int count = static_cast<int>(groups.size());
  const int back = sampler_.one_in(3) ? sampler_.below(count) : sampler_.steps(0.6) % count;
  return groups[count - 1 - back].content();
}

Value Composer::some_block(int slot) {
  const BlockData* chosen = &blocks_->genesis();
  for (int draws = sampler_.one_in(10) ? 0 : 4; draws > 0 && chosen->height == 0; --draws) {
    const KindInfo& kind = sampler_.pick(target_.kinds());
    const auto named = kind.spec.names_block ? some_content(sent_.of(kind.kind)) : std::nullopt;
    if (named) chosen = &block(named->value());
  }
  if (sampler_.one_in(4)) chosen = &chosen->ancestor(chosen->height - 1 - sampler_.steps(0.6));
  const Value known = chosen->up_to_slot(slot).id;
  return sampler_.one_in(5) ? extend_in_secret(known, slot) : known;
}

/// With a block for each later slot, up to that one, that a corrupt party may fill.
Value Composer::extend_in_secret(Value parent, int slot) {
  const Value payload = sampler_.input();
  Block tip = blocks_->handle(block(parent));
  for (int next = tip.slot() + 1; next <= slot; ++next) {
    const auto proposer =
        std::find_if(move_.corrupt().begin(), move_.corrupt().end(),
                     [&](PartyId party) { return may_make_block(move_, party, next); });
    if (proposer != move_.corrupt().end()) tip = make_block(move_, *proposer, tip, next, payload);
  }
  return tip.value();
}

Value Composer::some_subject(const KindInfo& kind, Round stamp) {
  const int slot = target_.instance()->slot_of(kind.kind, stamp);
  if (is_proposal(kind)) return some_block(slot - 1);
  if (kind.spec.holds == Holds::value_or_bottom && sampler_.one_in(5)) return bottom;
  const bool speaks_of_blocks = kind.spec.holds == Holds::nothing && blocks_ != nullptr;
  if (kind.spec.names_block || speaks_of_blocks)
    return some_block(kind.stamped() ? slot : move_.round());
  const KindInfo& other = sampler_.pick(target_.kinds());
  const auto said = other.spec.names_block ? std::nullopt : some_content(sent_.of(other.kind));
  return said && !said->value().is_bottom() && sampler_.one_in(2) ? said->value()
                                                                  : sampler_.input();
}

ScriptedMessage Composer::blank(const KindInfo& kind, const PartySet& from, Round stamp,
                                std::optional<Value> value) const {
  ScriptedMessage message = blank_message(kind, from, value, kind.start + stamp);
  if (kind.spec.names_block && value && !value->is_bottom()) {
    message.block = scripting::describe(blocks_->handle(block(*value)));
    message.value.reset();
  }
  return message;
}

ScriptedMessage Composer::described(Content content, const PartySet& from) const {
  const KindInfo& kind = target_.kind(content.kind());
  ScriptedMessage message = blank(kind, from, content.stamp(), content.value());
  message.number = content.number();
  // A correct party's message is looked up, whatever it holds.
  if ((from & move_.corrupt()).empty()) return message;
  for (int index = 0; index < std::ssize(message.sets); ++index)
    message.sets[index].second = content.set(index).to_set();
  for (const Messages group : content.carried().groups())
    message.carry->push_back(described(group.content(), group.signers().to_set()));
  return message;
}

std::optional<Composer::Composed> Composer::checked(ScriptedMessage message) {
  const Messages made =
      realize(message, *target_.instance(), move_, sent_, scripting::Match::available);
  if (made.empty()) return std::nullopt;
  return Composed{std::move(message), made.content().value(), made};
}

int Composer::effect_of(const Composed& composed, PartyId party) {
  constexpr int for_each_step = 8;
  const Response response = EngineAccess::execution(move_).imagine(party, Store::id(composed.made));
  int effect = for_each_step * response.actions;
  for (const Reason& test : response.tests)
    effect +=
        test.passed ? for_each_step : std::max(for_each_step / 2 + test.have - test.needed, 1);
  return effect;
}

std::optional<Composer::Composed> Composer::persuade(const KindInfo& kind, Round stamp,
                                                     PartyId party) {
  constexpr int patience = 16;
  const Value about = some_subject(kind, stamp);
  std::optional<Composed> best = compose(kind, stamp, about, 2 * patience);
  if (!best || kind.carries.empty() || !move_.protocol().event_driven) return best;
  int greatest = effect_of(*best, party);
  // A party that makes no test and does nothing gives no hint.
  for (int left = greatest > 0 ? patience : patience / 4; left > 0; --left) {
    ScriptedMessage message = best->message;
    const KindInfo& inner = target_.kind(sampler_.pick(kind.carries));
    std::erase_if(*message.carry,
                  [&](const ScriptedMessage& old) { return old.kind == inner.name; });
    if (!sampler_.one_in(8)) carry_kind(message, kind, inner, {stamp, about});
    if (sampler_.one_in(2)) add_claims(message, kind, stamp);
    std::optional<Composed> other = checked(std::move(message));
    const int effect = other ? effect_of(*other, party) : 0;
    if (effect <= greatest) continue;
    best = std::move(other);
    greatest = effect;
    left = patience + 1;
  }
  return best;
}

std::optional<Composer::Composed> Composer::repeat(Content content) {
  const PartySet from = signers(target_.kind(content.kind()), content.stamp());
  return from.empty() ? std::nullopt : checked(described(content, from));
}

std::optional<Composer::Composed> Composer::compose(const KindInfo& kind, Round stamp,
                                                    std::optional<Value> about, int tries) {
  return compose(kind, stamp, about, tries, 0);
}

std::optional<Composer::Composed> Composer::compose(const KindInfo& kind, Round stamp,
                                                    std::optional<Value> about, int tries,
                                                    int depth) {
  PartySet from = signers(kind, stamp);
  if (from.empty()) return std::nullopt;
  const int slot = target_.instance()->slot_of(kind.kind, stamp);
  if (is_proposal(kind)) from = {sampler_.member(from)};
  if (is_proposal(kind) && !may_make_block(move_, *from.begin(), slot)) return std::nullopt;
  for (; tries > 0; --tries) {
    const Value subject = about ? *about : some_subject(kind, stamp);
    Value value = kind.spec.holds == Holds::nothing ? bottom : subject;
    if (is_proposal(kind)) {
      const Block parent = blocks_->handle(block(subject).up_to_slot(slot - 1));
      value = make_block(move_, *from.begin(), parent, slot, sampler_.below(3)).value();
    }
    ScriptedMessage message = blank(kind, from, stamp, value);
    add_evidence(message, kind, {stamp, subject, depth});
    if (auto made = checked(std::move(message))) return made;
  }
  return std::nullopt;
}

}  // namespace sleepysim::search
