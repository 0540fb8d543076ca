#include "adversaries/strategies/toolkit.hpp"

#include <algorithm>

#include "adversaries/block_picks.hpp"
#include "adversaries/kinds.hpp"
#include "adversaries/party_picks.hpp"
#include "sim/model/instance.hpp"

namespace sleepysim::strategies {
namespace {

/// Ends the descent through kinds that carry each other.
constexpr int deepest_nesting = 6;

std::vector<Value> inputs_by_support(const Observation& seen) {
  if (is_broadcast(seen.protocol().problem)) return {seen.input(seen.leader())};
  std::map<Value, int> support;
  for (const PartyId party : seen.awake(0)) ++support[seen.input(party)];
  std::vector<Value> values;
  values.reserve(support.size());
  for (const auto& entry : support) values.push_back(entry.first);
  std::stable_sort(values.begin(), values.end(),
                   [&](Value left, Value right) { return support[left] > support[right]; });
  return values;
}

}  // namespace

PartySet share_of_correct(const Observation& seen, double share) {
  const auto part_of = [share](const PartySet& parties) {
    return spaced_parties(parties, nearest_count(share, parties.size()));
  };
  const PartySet& awake = seen.awake(seen.round());
  return part_of(awake & seen.correct()) | part_of(seen.correct() - awake);
}

Rivals rivals_of(const Observation& seen) {
  const std::vector<Value> inputs = inputs_by_support(seen);
  const Value favourite = inputs.empty() ? Value(1) : inputs[0];
  if (inputs.size() > 1) return {favourite, inputs[1]};
  return {favourite, favourite == Value(0) ? 1 : 0};
}

std::vector<const KindInfo*> due_kinds(const Observation& seen) {
  std::vector<const KindInfo*> due;
  for (const KindInfo& kind : seen.kinds()) {
    if (kind.due(seen.round())) due.push_back(&kind);
  }
  return due;
}

bool is_one_shot_in_rounds(const Observation& seen) {
  return !seen.protocol().event_driven && proposal_kind(seen) == nullptr;
}

Round claimed_latency(const Observation& seen) {
  const ProtocolInfo& info = seen.protocol();
  return info.latency_for ? info.latency_for(seen.parties(), seen.rho()) : info.latency;
}

Messages Backing::all_due() {
  Messages all;
  for (const KindInfo* kind : due_kinds(move_)) all = all | of(*kind);
  return all;
}

Messages Backing::made(const KindInfo& kind, Round round, int depth) {
  const std::pair key(kind.kind.index, round);
  if (const auto known = made_.find(key); known != made_.end()) return known->second;
  if (depth > deepest_nesting) return {};
  const std::optional<Round> stamp = latest_stamp(move_, kind, round);
  if (&kind == proposal_kind(move_)) return made_[key] = proposals(kind, stamp.value_or(0));

  Draft draft{.kind = kind.kind,
              .value = value_in(kind, round),
              .carried = evidence(kind, round, depth),
              .number = kind.spec.max_number,
              .stamp = stamp};
  if (value_.is_bottom() && kind.spec.certificate) draft.carried = {};
  for (std::size_t set = 0; set < kind.spec.sets.size(); ++set) {
    draft.sets.at(set) = move_.parties(PartySet::all(move_.parties()));
  }
  Messages result = sign_all(move_, signers_, draft);
  if (result.empty() && (draft.number > 0 || !kind.spec.sets.empty())) {
    // The boldest claim was malformed, so try the most modest.
    draft.number = 0;
    draft.sets = {};
    result = sign_all(move_, signers_, draft);
  }
  return made_[key] = result;
}

Messages Backing::evidence(const KindInfo& kind, Round round, int depth) {
  Messages all;
  for (const Kind index : kind.carries) {
    const KindInfo& inner = move_.kinds()[index.index];
    const Messages sent = of_kind(move_.sent(), inner, latest_stamp(move_, inner, round - 1));
    all = all | sent.with(value_in(inner, round - 1));
    all = all | made(inner, round - 1, depth + 1);
  }
  return kind.spec.certificate ? all.with(kind.spec.names_block ? value_in(kind, round) : value_)
                               : all;
}

Value Backing::value_in(const KindInfo& kind, Round round) const {
  if (kind.spec.holds == Holds::nothing) return bottom;
  if (!kind.spec.names_block || value_.is_bottom()) return value_;
  const int slot = slot_of_stamp(move_, kind, latest_stamp(move_, kind, round).value_or(0));
  if (const std::optional<Block> block = block_holding(move_, slot, value_)) return block->value();
  return kind.spec.holds == Holds::value_or_bottom ? bottom : parent_for_slot(move_, slot).value();
}

/// Each proposer has a block of its own, and attaches all the votes there can be for its parent.
Messages Backing::proposals(const KindInfo& kind, Round stamp) const {
  Messages all;
  if (value_.is_bottom()) return all;
  for (const PartyId signer : signers_) {
    const auto block = own_block(move_, signer, slot_of_stamp(move_, kind, stamp), value_);
    if (!block) continue;
    const Block parent = block->parent();
    Draft draft{.kind = kind.kind, .value = block->value(), .stamp = stamp};
    for (const Kind inner : kind.carries) {
      const KindSpec& spec = move_.kinds()[inner.index].spec;
      if (!spec.names_block || parent == Block()) continue;
      draft.carried = draft.carried | move_.sent().of(inner).with(parent.value());
      if (!spec.per_view) continue;
      draft.carried = draft.carried |
                      sign_all(move_, signers_,
                               {.kind = inner, .value = parent.value(), .stamp = parent.slot()});
    }
    all = all | sign_all(move_, {signer}, draft);
  }
  return all;
}

Messages sign_all(Move& move, const PartySet& signers, const Draft& draft) {
  const KindInfo& kind = move.kinds()[draft.kind.index];
  const Round stamp = draft.stamp.value_or(latest_stamp(move, kind, move.round()).value_or(0));
  std::vector<Message> made;
  for (const PartyId signer : signers) {
    if (!move.may_sign(signer, draft) || !move.is_eligible(signer, draft.kind, stamp)) continue;
    const Message message = move.sign(signer, draft);
    if (message.valid()) made.push_back(message);
    if (made.empty()) break;
  }
  return Messages(made);
}

Messages carriable(const Observation& seen, const KindInfo& kind) {
  Messages all;
  for (const Kind index : kind.carries) {
    const KindInfo& inner = seen.kinds()[index.index];
    all = all | of_kind(seen.sent(), inner, latest_stamp(seen, inner, seen.round() - 1));
  }
  return all;
}

}  // namespace sleepysim::strategies
