// The sleepy longest chain, by Pass and Shi. In each slot of one round, a lottery's winners extend
// the longest chain that they know. All of it but the last kappa blocks is confirmed.
//
// docs/reference/chain-protocols.md says where each rule comes from.
#include <fmt/format.h>

#include "protocols/chains/lottery_waits.hpp"
#include "sleepysim/chain.hpp"
#include "sleepysim/property.hpp"

namespace sleepysim::chains {
namespace {

class LongestChain : public Protocol {
 public:
  explicit LongestChain(Setup& setup) : kappa_(setup.integer_option("kappa", 0, 100'000)) {
    const double chance = setup.chance_option("block_chance");
    block_ = setup.declare({.name = "block",
                            .rounds = {0},
                            .period = 1,
                            .ticket = true,
                            .proposes = true,
                            .names_block = true,
                            .chance = chance});
    // At best, kappa blocks follow in as many slots.
    declare_chain(setup, {.rounds_per_slot = 1, .proposal = block_, .latency = kappa_ + 1});
    setup.claim_liveness(slots_to_win(kappa_ + 1, chance_of_a_winner(setup.parties(), chance)) + 2);
    add_property(setup, {.name = "awake_majority", .check = check_awake, .is_assumption = true});
  }

  void step(Turn& turn) const override {
    const Block tip = BlockTree(turn).longest(turn.view());
    prefer(turn, tip);
    confirm(turn, tip.ancestor(tip.height() - kappa_));
    if (turn.is_eligible(block_)) turn.multicast(block_, make_block(turn, tip).value());
    turn.forget_before(turn.round());
  }

 private:
  static std::string check_awake(const Observation& run) {
    const int correct = run.awake(run.round()).size();
    if (correct > run.corrupt().size()) return "";
    return fmt::format(
        "longest-chain assumes that most of those who draw in a slot are correct, but slot {} had "
        "{} correct and {} corrupt.",
        run.round(), correct, run.corrupt().size());
  }

  int kappa_;
  Kind block_;
};

const RegisterProtocol<LongestChain> longest_chain_registration({
    .name = "longest-chain",
    .summary = "A lottery's winners extend the longest chain",
    .problem = Problem::log,
    .latency = 11,
    .provenance = "Pass, Shi: The Sleepy Model of Consensus. Rules confirmed in Neu, Tas and "
                  "Tse's ebb-and-flow code; what makes a chain valid is recalled, and the bound "
                  "on liveness is derived",
    .halts = false,
    .options = {{"kappa", "10", "How many blocks at the chain's end are not confirmed"},
                {"block_chance", "0.5/n", "Each party's chance to make a block in a slot"}},
    .relays = true,
});

}  // namespace
}  // namespace sleepysim::chains
