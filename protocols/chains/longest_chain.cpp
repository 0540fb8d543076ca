// The sleepy longest chain: in each slot of one round, a lottery's winners extend the longest chain
// that they know. All of it but the last kappa blocks is confirmed.
#include "sleepysim/chain.hpp"

namespace sleepysim {
namespace {

class LongestChain : public Protocol {
 public:
  explicit LongestChain(Setup& setup)
      : kappa_(setup.integer_option("kappa", 0, 100'000)),
        block_(setup.declare({.name = "block",
                              .rounds = {0},
                              .period = 1,
                              .ticket = true,
                              .proposes = true,
                              .names_block = true,
                              .chance = setup.chance_option("block_chance")})) {
    declare_chain(setup, {.rounds_per_slot = 1, .proposal = block_});
  }

  void step(Turn& turn) const override {
    const Block tip = BlockTree(turn).longest(turn.view());
    prefer(turn, tip);
    confirm(turn, tip.ancestor(tip.height() - kappa_));
    if (turn.is_eligible(block_)) turn.multicast(block_, make_block(turn, tip).value());
    turn.forget_before(turn.round());
  }

 private:
  int kappa_;
  Kind block_;
};

const RegisterProtocol<LongestChain> longest_chain({
    .name = "longest-chain",
    .summary = "A lottery's winners extend the longest chain",
    .problem = Problem::log,
    .provenance = "Pass, Shi: The Sleepy Model of Consensus",
    .halts = false,
    .options = {{"kappa", "10", "How many blocks at the chain's end are not confirmed"},
                {"block_chance", "0.01", "Each awake party's chance to make a block in a slot"}},
    .relays = true,
});

}  // namespace
}  // namespace sleepysim
