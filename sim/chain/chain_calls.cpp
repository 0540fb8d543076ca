// The calls of sleepysim/chain.hpp that act: for a party, and for the adversary.
#include <fmt/format.h>

#include "sim/chain/ledger.hpp"
#include "sim/engine/execution.hpp"
#include "sim/model/engine_access.hpp"

namespace sleepysim {
namespace {

/// A block without transactions. Throws `Refusal` if that party cannot make it.
template <typename Refusal>
BlockData draft_block(const Store& store, PartyId proposer, Block parent, int slot) {
  const BlockData& before = store.blocks().at(parent.value());
  const Instance& instance = store.instance();
  const KindInfo& proposal = instance.kind(instance.chain().value_or(ChainSpec{}).proposal);
  const Round stamp = instance.proposal_stamp(slot);
  if (before.slot >= slot) {
    throw Refusal(fmt::format("a block of slot {} cannot follow {}. Build on an earlier slot's",
                              slot, before.text()));
  }
  if (!store.is_eligible(proposer, proposal.kind, stamp)) {
    throw Refusal(
        fmt::format("party {} may not propose in slot {}. Test is_eligible first", proposer, slot));
  }
  return {.parent = &before,
          .slot = slot,
          .proposer = proposer,
          .offered_until = before.offered_until,
          .transactions = before.transactions,
          .ticket = proposal.spec.ticket ? store.ticket_of(proposer, stamp) : 0};
}

const Ledger& ledger_of(const Observation& run, PartyId party) {
  run.input(party);  // Refuses a party that does not exist.
  if (const Ledger* ledger = EngineAccess::execution(run).ledger()) return *ledger;
  throw ApiMisuse(
      "it asked about a party's chain, but this run decides one value. Give it `slots`");
}

}  // namespace

BlockTree::BlockTree(const Turn& turn) : store_(&EngineAccess::runtime(turn).store()) {}

BlockTree::BlockTree(const Observation& run)
    : store_(EngineAccess::execution(run).record().store.get()) {}

KeptMessages::KeptMessages(Messages messages) {
  if (!messages.empty()) kept_ = Store::of(messages).keep(Store::id(messages));
}

Block block_of(Content content) {
  const Store& store = Store::of(content);
  const KindInfo& kind = store.declared(content.kind());
  if (!kind.spec.names_block) {
    throw ApiMisuse("it asked for the block of a `" + kind.name +
                    "`. Give that kind `names_block`");
  }
  return store.blocks().handle(store.blocks().at(content.value()));
}

Block make_block(Turn& turn, Block parent) {
  const PartyRuntime& runtime = EngineAccess::runtime(turn);
  const Activation& activation = runtime.activation();
  Blocks& blocks = runtime.store().blocks();
  const Round length = runtime.store().instance().rounds_per_slot();
  BlockData block =
      draft_block<ProtocolFault>(runtime.store(), turn.party(), parent,
                                 length > 0 ? turn.round() / length : turn.view_number());
  block.payload = turn.input();
  block.made = block.offered_until = activation.now;
  block.transactions = blocks.transactions().after_block(block.transactions, activation.now);
  block.by_correct = activation.is_correct;
  const BlockData& added = blocks.add(block);
  if (activation.ledger != nullptr && added.slot < runtime.store().instance().parameters().slots) {
    activation.ledger->propose(added);
  }
  return blocks.handle(added);
}

void prefer(Turn& turn, Block head) {
  const PartyRuntime& runtime = EngineAccess::runtime(turn);
  const BlockData& block = runtime.store().blocks().at(head.value());
  const Activation& activation = runtime.activation();
  if (activation.ledger != nullptr) activation.ledger->prefer(turn.party(), block, activation.now);
}

void confirm(Turn& turn, Block block) {
  const PartyRuntime& runtime = EngineAccess::runtime(turn);
  const BlockData& data = runtime.store().blocks().at(block.value());
  const BlockData*& tip = EngineAccess::replica(turn).confirmed;
  data.lasts = true;
  if (tip == nullptr || data.height > tip->height) tip = &data;
  const Activation& activation = runtime.activation();
  if (activation.ledger != nullptr) activation.ledger->confirm(turn.party(), data, activation.now);
  if (!runtime.store().instance().is_log() && data.height > 0 && !turn.has_decided()) {
    turn.decide(data.ancestor(1).payload);
  }
}

Block confirmed(const Turn& turn) {
  const BlockData* tip = EngineAccess::replica(turn).confirmed;
  return tip == nullptr ? Block() : EngineAccess::runtime(turn).store().blocks().handle(*tip);
}

Block make_block(Move& move, PartyId proposer, Block parent, int slot, Value payload) {
  const Record& record = EngineAccess::execution(move).record();
  const Round length = record.instance->rounds_per_slot();
  const std::optional<Round> corrupt_from = move.corrupt_from(proposer);
  if (!corrupt_from) {
    throw ForbiddenMove(fmt::format(
        "forgery: party {} is not corrupt, so nobody else makes its blocks. Corrupt it first",
        proposer));
  }
  if (length > 0 && slot > move.round() / length) {
    throw ForbiddenMove(fmt::format("slot {} has not begun. Make its block then", slot));
  }
  if (length > 0 && move.keys() == KeyModel::evolving && slot * length < *corrupt_from) {
    throw ForbiddenMove(fmt::format(
        "forgery: with evolving keys party {} makes no block for slot {}, when it was correct. Set "
        "adversary.keys to kept",
        proposer, slot));
  }
  BlockData block = draft_block<ForbiddenMove>(*record.store, proposer, parent, slot);
  block.payload = payload;
  block.made = move.round() * move.delta();
  const BlockData& added = record.blocks->add(block);
  added.lasts = true;
  return record.blocks->handle(added);
}

Block preferred(const Observation& run, PartyId party) {
  const BlockData& head = ledger_of(run, party).preferred(party);
  return EngineAccess::execution(run).record().blocks->handle(head);
}

Block confirmed(const Observation& run, PartyId party) {
  const BlockData& tip = ledger_of(run, party).confirmed(party);
  return EngineAccess::execution(run).record().blocks->handle(tip);
}

}  // namespace sleepysim
