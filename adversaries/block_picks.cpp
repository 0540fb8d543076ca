#include "adversaries/block_picks.hpp"

#include <algorithm>

namespace sleepysim {
namespace {

Round stamp_of_proposal(const KindInfo& proposal, int slot) {
  return proposal.spec.per_view ? slot : slot * proposal.spec.period + proposal.spec.rounds.at(0);
}

Messages proposals_holding(const Observation& seen, int slot, std::optional<Value> payload) {
  const KindInfo& kind = *proposal_kind(seen);
  return seen.sent().of(kind.kind, stamp_of_proposal(kind, slot)).where([&](Content proposal) {
    const Block block = block_of(proposal);
    return block.slot() == slot && (!payload || block.payload() == payload);
  });
}

}  // namespace

const KindInfo* proposal_kind(const Observation& seen) {
  const KindInfo* found = nullptr;
  for (const KindInfo& kind : seen.kinds()) {
    if (!kind.spec.names_block) continue;
    if (kind.spec.proposes) return &kind;
    if (found == nullptr) found = &kind;
  }
  return found;
}

int slot_of_stamp(const Observation& seen, const KindInfo& kind, Round stamp) {
  return kind.spec.per_view ? stamp : stamp / std::max(proposal_kind(seen)->spec.period, 1);
}

Block parent_for_slot(const Observation& seen, int slot) {
  const KindInfo* proposal = proposal_kind(seen);
  const bool has_votes = std::ranges::any_of(seen.kinds(), [&](const KindInfo& kind) {
    return kind.spec.names_block && &kind != proposal;
  });
  Messages named = seen.sent();
  if (has_votes) named = (named - named.of(proposal->kind)).from(seen.parties(seen.correct()));
  return BlockTree(seen).longest(named).up_to_slot(slot - 1);
}

std::optional<Block> proposed_block(const Observation& seen, int slot,
                                    std::optional<Value> payload) {
  const Messages proposals = proposals_holding(seen, slot, payload);
  if (proposals.empty()) return std::nullopt;
  const std::optional<Message> best =
      proposal_kind(seen)->spec.ticket ? proposals.best_ticket() : std::nullopt;
  return block_of(best ? *best : proposals.list().front());
}

bool may_make_block(const Observation& seen, PartyId proposer, int slot) {
  const KindInfo& kind = *proposal_kind(seen);
  const std::optional<Round> corrupt_from = seen.corrupt_from(proposer);
  const Round begins = slot * kind.spec.period;
  if (!corrupt_from || begins > seen.round()) return false;
  const bool has_key =
      kind.spec.per_view || seen.keys() == KeyModel::kept || begins >= *corrupt_from;
  return has_key && seen.is_eligible(proposer, kind.kind, stamp_of_proposal(kind, slot));
}

std::optional<Block> own_block(Move& move, PartyId proposer, int slot, Value payload) {
  if (!move.corrupt_from(proposer)) return std::nullopt;
  const Messages earlier = proposals_holding(move, slot, payload).from(proposer);
  if (!earlier.empty()) return block_of(earlier.list().front());
  if (!may_make_block(move, proposer, slot)) return std::nullopt;
  return make_block(move, proposer, parent_for_slot(move, slot), slot, payload);
}

std::optional<Block> block_holding(Move& move, int slot, Value payload) {
  if (const std::optional<Block> block = proposed_block(move, slot, payload)) return block;
  for (const PartyId party : move.corrupt()) {
    if (const std::optional<Block> block = own_block(move, party, slot, payload)) return block;
  }
  return std::nullopt;
}

}  // namespace sleepysim
