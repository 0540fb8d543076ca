// Nakamoto's attack: mine in secret, and publish once that undoes a confirmed block.
#include <sleepysim/chain.hpp>

namespace {

using namespace sleepysim;

constexpr int give_up_behind = 3;

class Secret : public Adversary {
 public:
  explicit Secret(StrategySettings& /*settings*/) {}

  // Runs in each slot, after the correct parties have sent their blocks.
  void act(Move& move) override {
    const Block public_tip = BlockTree(move).longest(move.sent());
    mine(move);
    const Block log_end = confirmed(move, *move.correct().begin());
    if (tip_.height() >= public_tip.height() && !tip_.extends(log_end)) publish(move);
    if (public_tip.height() - tip_.height() > give_up_behind) tip_ = public_tip;
  }

 private:
  // Adds a block to the tip if a corrupt party has won this slot, and says whether.
  bool mine(Move& move) {
    for (const PartyId party : move.corrupt()) {
      if (move.is_eligible(party, block_kind(move), move.round())) {
        tip_ = make_block(move, party, tip_, move.round());
        return true;
      }
    }
    return false;
  }

  // Shows everyone the tip, and with it the whole chain that ends there.
  void publish(Move& move) const {
    if (tip_.height() == 0 || !move.corrupt().contains(tip_.proposer())) return;
    const Draft block{.kind = block_kind(move), .value = tip_.value(), .stamp = tip_.slot()};
    move.send(move.sign(tip_.proposer(), block), move.correct());
  }

  static Kind block_kind(const Move& move) { return move.kinds().front().kind; }

  // The end of the corrupt parties' chain. At first it is genesis.
  Block tip_;
};

const RegisterStrategy<Secret> registration({
    .name = "secret",
    .summary = "Mines in secret, and publishes when that undoes a confirmed block",
});

}  // namespace
