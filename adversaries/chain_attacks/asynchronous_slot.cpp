// Holds back one slot's correct votes, and the next proposal, which would carry them. The corrupt
// parties vote on time for a child of genesis, and so cast nearly all the votes that anyone sees.
#include <optional>

#include "adversaries/chain_attacks/target.hpp"

namespace sleepysim::chain_attacks {
namespace {

class AsynchronousSlot : public Adversary {
 public:
  explicit AsynchronousSlot(StrategySettings& settings)
      : earliest_(static_cast<int>(settings.integer("slot", 20, 0, 1'000'000))) {}

  void act(Move& move) override {
    const SlotKind proposals = SlotKind::proposals(move);
    const SlotKind votes = SlotKind::votes(move);
    const int slot = proposals.current_slot();
    if (attacked_) {
      if (slot == *attacked_ + 1 && proposals.is_due()) hold_past(move, votes.round_in(slot));
      return;
    }
    if (proposals.is_due() && !fork_) {
      const PartySet proposers = proposals.corrupt_signers(slot);
      if (!proposers.empty()) fork_ = make_block(move, *proposers.begin(), {}, slot);
    }
    if (!votes.is_due() || slot < earliest_ || !fork_) return;
    const PartySet voters = votes.corrupt_signers(slot);
    if (voters.empty()) return;
    attacked_ = slot;
    hold_past(move, votes.round_in(slot + 1));
    move.send(votes.sign(move, voters, *fork_, slot), PartySet::all(move.parties()));
  }

 private:
  /// This round's correct messages miss that round's step.
  static void hold_past(Move& move, Round round) {
    const PartySet everyone = PartySet::all(move.parties());
    try {
      move.delay(everyone, everyone, (round + 1 - move.round()) * move.delta());
    } catch (const ForbiddenMove&) {
      throw ForbiddenMove(
          "it holds correct messages for longer than Delta, which a synchronous network forbids. "
          "Set network.asynchronous to true, or give a network.gst");
    }
  }

  int earliest_;
  std::optional<Block> fork_;
  std::optional<int> attacked_;
};

const RegisterStrategy<AsynchronousSlot> asynchronous_slot_registration({
    .name = "asynchronous-slot",
    .summary = "Delays one slot's correct votes, and votes for a fork from genesis",
    .needs_chain = true,
});

}  // namespace
}  // namespace sleepysim::chain_attacks
