// Nakamoto's attack. The corrupt parties extend a chain of their own in secret, and publish it once
// it is as long as the public one and would undo a confirmed block.
#include <algorithm>
#include <optional>

#include "adversaries/chain_attacks/target.hpp"

namespace sleepysim::chain_attacks {
namespace {

class PrivateChain : public Adversary {
 public:
  explicit PrivateChain(StrategySettings& settings)
      : behind_(static_cast<int>(settings.integer("behind", 0, 0, 1'000'000))),
        give_up_(static_cast<int>(settings.integer("give_up", 10, 0, 1'000'000))) {}

  void act(Move& move) override {
    const SlotKind proposals = SlotKind::proposals(move);
    if (!proposals.is_due()) return;
    const int slot = proposals.current_slot();
    const Block longest = BlockTree(move).longest(move.sent());
    if (!secret_ || longest.height() - secret_->tip.height() > behind_ + give_up_) {
      return start_from(longest);
    }

    Block& tip = secret_->tip;
    if (const PartySet winners = proposals.corrupt_signers(slot); !winners.empty()) {
      tip = make_block(move, *winners.begin(), tip, slot);
    }
    if (tip.height() < longest.height() || !undoes_a_confirmation(move)) return;
    move.send(proposals.sign(move, {tip.proposer()}, tip, tip.slot()),
              PartySet::all(move.parties()));
    secret_.reset();
  }

 private:
  struct Secret {
    int fork_height;
    Block tip;
  };

  void start_from(Block longest) {
    if (longest.height() < behind_) return;
    const Block fork = longest.ancestor(longest.height() - behind_);
    secret_ = {fork.height(), fork};
  }

  bool undoes_a_confirmation(const Move& move) const {
    if (!secret_ || secret_->tip.height() == secret_->fork_height) return false;
    const PartySet& correct = move.correct();
    return std::any_of(correct.begin(), correct.end(), [&](PartyId party) {
      return !secret_->tip.extends(confirmed(move, party));
    });
  }

  int behind_;
  int give_up_;
  std::optional<Secret> secret_;
};

const RegisterStrategy<PrivateChain> private_chain_registration({
    .name = "private-chain",
    .summary = "Builds a chain in secret, and publishes it when it would undo a confirmed block",
    .needs_chain = true,
});

}  // namespace
}  // namespace sleepysim::chain_attacks
