#include "adversaries/chain_attacks/target.hpp"

#include <vector>

namespace sleepysim::chain_attacks {
namespace {

const KindInfo* recurring_block_kind(const Observation& run, bool proposes) {
  for (const KindInfo& kind : run.kinds()) {
    const KindSpec& spec = kind.spec;
    if (spec.names_block && spec.period > 0 && spec.proposes == proposes) return &kind;
  }
  return nullptr;
}

}  // namespace

SlotKind SlotKind::proposals(const Observation& run) {
  const KindInfo* kind = recurring_block_kind(run, true);
  if (kind == nullptr || run.protocol().problem != Problem::log) {
    throw ForbiddenMove("it attacks a tree of blocks that grows in rounds, and " +
                        run.protocol().name +
                        " has none. Use another strategy, or a chain such as goldfish");
  }
  return {run, *kind};
}

SlotKind SlotKind::votes(const Observation& run) {
  proposals(run);
  const KindInfo* kind = recurring_block_kind(run, false);
  if (kind == nullptr) {
    throw ForbiddenMove("it attacks a chain's votes, and " + run.protocol().name +
                        " has none. Use private-chain, or a chain such as goldfish");
  }
  return {run, *kind};
}

PartySet SlotKind::corrupt_signers(int slot) const {
  PartySet signers;
  for (const PartyId party : run_->corrupt()) {
    const bool has_key =
        run_->keys() == KeyModel::kept || run_->corrupt_from(party) <= slot * spec().period;
    if (has_key && run_->is_eligible(party, info_->kind, round_in(slot))) signers.insert(party);
  }
  return signers;
}

Messages SlotKind::sign(Move& move, const PartySet& signers, Block block, int slot) const {
  std::vector<Message> messages;
  messages.reserve(signers.size());
  for (const PartyId party : signers) messages.push_back(move.sign(party, naming(block, slot)));
  return Messages(messages);
}

Block highest_preferred(const Observation& run) {
  Block highest;
  for (const PartyId party : run.awake(run.round())) {
    const Block head = preferred(run, party);
    if (head != highest && head.height() > highest.height()) highest = head;
  }
  return highest;
}

}  // namespace sleepysim::chain_attacks
