#include "adversaries/strategies/toolkit.hpp"

#include <algorithm>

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

  Draft draft{.kind = kind.kind,
              .value = kind.spec.holds == Holds::nothing ? bottom : value_,
              .carried = evidence(kind, round, depth),
              .number = kind.spec.max_number,
              .stamp = latest_stamp(kind, round)};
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
    const Messages sent = of_kind(move_.sent(), inner, latest_stamp(inner, round - 1));
    all = all | (inner.spec.holds == Holds::nothing ? sent : sent.with(value_));
    all = all | made(inner, round - 1, depth + 1);
  }
  return kind.spec.certificate ? all.with(value_) : all;
}

Messages sign_all(Move& move, const PartySet& signers, const Draft& draft) {
  const bool leader_only = move.kinds()[draft.kind.index].spec.signer == Signer::leader;
  std::vector<Message> made;
  for (const PartyId signer : leader_only ? signers& PartySet{move.leader()} : signers) {
    if (!move.may_sign(signer, draft)) continue;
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
    all = all | of_kind(seen.sent(), inner, latest_stamp(inner, seen.round() - 1));
  }
  return all;
}

}  // namespace sleepysim::strategies
