// What a composed message carries and claims.
#include <algorithm>

#include "adversaries/kinds.hpp"
#include "studies/search/deep/composer.hpp"

namespace sleepysim::search {
namespace {

constexpr int deepest_evidence = 3;

/// Whether it is for another value, or holds a message that is.
bool speaks_against(Content content, Value value) {
  if (!content.value().is_bottom()) return content.value() != value;
  const std::vector<Value> inside = content.carried().values();
  return std::ranges::any_of(inside, [=](Value each) { return each != value; });
}

}  // namespace

void Composer::add_evidence(ScriptedMessage& message, const KindInfo& kind, const Claim& claim) {
  const bool may_carry = !kind.carries.empty() && claim.depth < deepest_evidence &&
                         !(kind.spec.certificate && claim.about.is_bottom());
  const std::optional<Content> model =
      may_carry && sampler_.one_in(4) ? some_content(sent_.of(kind.kind)) : std::nullopt;
  if (model) {
    ScriptedMessage copy = described(*model, message.from);
    message.carry = std::move(copy.carry);
    message.number = copy.number;
    message.sets = std::move(copy.sets);
    return;
  }
  const bool carries_nothing = !may_carry || (!kind.spec.certificate && sampler_.one_in(5));
  const int sure = carries_nothing ? -1 : sampler_.below(static_cast<int>(kind.carries.size()));
  for (int index = 0; !carries_nothing && index < std::ssize(kind.carries); ++index) {
    if (index != sure && !sampler_.one_in(2)) continue;
    carry_kind(message, kind, target_.kind(kind.carries[index]), claim);
  }
  add_claims(message, kind, claim.stamp);
}

void Composer::carry_kind(ScriptedMessage& message, const KindInfo& outer, const KindInfo& inner,
                          const Claim& claim) {
  // Several, as for each view that is skipped, or to pass off a mixture as one certificate.
  do {
    const Claim part{stamp_of_evidence(outer, inner, claim), claim.about, claim.depth + 1};
    carry(message, inner, part, outer.spec.certificate);
  } while (sampler_.one_in(inner.stamped() ? 4 : 8));
}

Round Composer::stamp_of_evidence(const KindInfo& outer, const KindInfo& inner,
                                  const Claim& claim) {
  if (!inner.stamped()) return 0;
  const int style = sampler_.below(8);
  if (style < 4) {
    const Messages all = sent_.of(inner.kind);
    const Messages backing = all.with(claim.about);
    if (const auto said = some_content(backing.empty() || style == 0 ? all : backing))
      return said->stamp();
  }
  const int back = style < 6 ? 0 : 1 + sampler_.steps(0.2);
  if (inner.spec.per_view)
    return std::max((outer.spec.per_view ? claim.stamp : move_.latest_view()) - back, 0);
  const bool has_round = outer.stamped() && !outer.spec.per_view;
  const Round round = has_round ? outer.start + claim.stamp - 1 : move_.round();
  return latest_stamp(inner, round - back * inner.spec.period).value_or(0);
}

/// Some of what correct parties have sent, and what the corrupt ones can add to it.
void Composer::carry(ScriptedMessage& message, const KindInfo& inner, const Claim& claim,
                     bool one_value) {
  const bool speaks_of_blocks = blocks_ != nullptr && blocks_->find(claim.about) != nullptr;
  std::optional<Value> value = claim.about;
  if (inner.spec.holds == Holds::nothing || inner.spec.names_block != speaks_of_blocks) {
    value.reset();
  } else if (!one_value && sampler_.one_in(3)) {
    const bool is_bottom = inner.spec.holds == Holds::value_or_bottom && sampler_.one_in(2);
    value = is_bottom ? std::optional(bottom) : std::nullopt;
  }
  Messages pool =
      of_kind(sent_, inner, inner.stamped() ? std::optional(claim.stamp) : std::nullopt);
  if (value) pool = pool.with(*value);
  const std::optional<Content> model = some_content(pool);
  if (model) {
    const PartySet from = some_signers(pool.not_from(move_.parties(move_.corrupt())), claim.about);
    message.carry->push_back(blank(inner, from, claim.stamp, value));
    message.carry->back().number = model->number();
  }
  if (sampler_.one_in(6)) return;
  if (!one_value && claim.depth == 1 && sampler_.one_in(6)) return stuff(message, inner, claim);

  std::optional<Composed> own;
  if (model && (sampler_.one_in(2) || is_proposal(inner) || inner.carries.empty()) &&
      !sampler_.one_in(6)) {
    own = repeat(*model);
  } else {
    const bool follows = inner.spec.holds == Holds::nothing || (value && !is_proposal(inner));
    own = compose(inner, claim.stamp,
                  follows ? std::optional(value.value_or(claim.about)) : std::nullopt, 3,
                  claim.depth);
  }
  if (!own) return;
  if (sampler_.one_in(6)) own->message.from = sampler_.subset(own->message.from);
  message.carry->push_back(std::move(own->message));
}

/// Many different messages from the same signers, for a protocol that forgets to count them once.
void Composer::stuff(ScriptedMessage& message, const KindInfo& inner, const Claim& claim) {
  const BlockData* tip = inner.spec.names_block ? blocks_->find(claim.about) : nullptr;
  for (int count = 0; count <= std::min(move_.parties(), 8); ++count) {
    std::optional<Value> about;
    if (tip != nullptr)
      about = count > tip->height ? bottom : Value(tip->ancestor(tip->height - count).id);
    if (auto own = compose(inner, claim.stamp, about, 4, claim.depth))
      message.carry->push_back(std::move(own->message));
  }
}

PartySet Composer::some_signers(Messages pool, Value about) {
  const int style = sampler_.below(8);
  if (style < 3)
    pool = pool.where([=](Content content) { return !speaks_against(content, about); });
  PartySet signers = pool.signers().to_set();
  if (style < 6) return signers;
  const int quorum = move_.rho().quorum(move_.parties()) - move_.corrupt().size();
  return style == 6 ? sampler_.some(signers, std::min(quorum, signers.size()))
                    : sampler_.subset(signers);
}

/// A number is most often a view or a count, and a set holds the signers of what is carried.
void Composer::add_claims(ScriptedMessage& message, const KindInfo& kind, Round stamp) {
  if (kind.spec.max_number == 0 && message.sets.empty()) return;
  sampler_.claim(message);
  PartySet carried;
  for (const ScriptedMessage& inner : *message.carry) carried |= inner.from;
  for (auto& [name, set] : message.sets) {
    if (sampler_.one_in(2)) set = carried;
  }
  const ScriptedMessage& first = message.carry->empty() ? message : message.carry->front();
  const auto said = some_content(sent_.of(kind.kind));
  const std::array numbers{*first.for_round,
                           *first.for_round + 1,
                           *first.number,
                           stamp,
                           stamp - 1,
                           carried.size(),
                           *message.number,
                           said ? said->number() : 0,
                           0};
  message.number = std::clamp(sampler_.pick(numbers), 0, kind.spec.max_number);
}

}  // namespace sleepysim::search
