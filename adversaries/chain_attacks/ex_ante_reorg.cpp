// In a slot that has no correct proposal, a corrupt proposer hides its block and one vote for it.
// It shows both just after the next proposal, which is their sibling and has no vote yet.
#include "adversaries/chain_attacks/target.hpp"

namespace sleepysim::chain_attacks {
namespace {

class ExAnteReorg : public Adversary {
 public:
  explicit ExAnteReorg(StrategySettings& /*settings*/) {}

  // What is hidden need not be signed until it is shown.
  void act(Move& move) override {
    const SlotKind proposals = SlotKind::proposals(move);
    const SlotKind votes = SlotKind::votes(move);
    const int before = proposals.current_slot() - 1;
    if (!proposals.is_due() || before < 0) return;
    const std::optional<Message> victim = proposals.sent_in(before + 1).best_ticket();
    if (!victim) return;
    const Block parent = block_of(*victim).parent();
    if (parent.slot() >= before) return;
    const PartySet proposers = proposals.corrupt_signers(before);
    const PartySet voters = votes.corrupt_signers(before);
    if (proposers.empty() || voters.empty()) return;

    const Block hidden = make_block(move, *proposers.begin(), parent, before);
    const Messages proposal = proposals.sign(move, {hidden.proposer()}, hidden, before);
    const Messages vote = votes.sign(move, {*voters.begin()}, hidden, before);
    move.send(proposal | vote, PartySet::all(move.parties()));
  }
};

const RegisterStrategy<ExAnteReorg> ex_ante_reorg_registration({
    .name = "ex-ante-reorg",
    .summary = "Hides a block and a vote for it until the next correct block is proposed",
    .needs_chain = true,
});

}  // namespace
}  // namespace sleepysim::chain_attacks
