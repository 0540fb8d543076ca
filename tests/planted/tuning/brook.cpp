// A chain in the manner of Streamlet, with slots of two rounds. The leader extends a longest
// notarized chain, and a party votes if it knows of none longer. A block is notarized by n - f
// votes. When a chain's last three blocks are of consecutive slots, the middle one is confirmed.
//
// A slot notarizes at most one block. A rival at the middle block's height cannot be earlier than
// the three, or its voters would have refused the first, nor later, since the voters of the last
// refuse it. That holds under any delays. It promises no time for a confirmation.
#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "sleepysim/chain.hpp"

namespace sleepysim::planted::brook {
namespace {

enum class Flaw {
  none,
  two_in_a_row,  // Two blocks of consecutive slots confirm the first of them.
  equal_height,  // A voter accepts a block that only ties with the longest notarized chain.
};

constexpr Round slot_length = 2;

bool follows_at_once(Block block) {
  return block.slot() == block.parent().slot() + 1;
}

template <Flaw flaw>
class Brook : public Protocol {
 public:
  explicit Brook(Setup& setup)
      : parties_(setup.parties()),
        quorum_(setup.rho().quorum(parties_)),
        propose_(setup.declare({.name = "propose",
                                .rounds = {0},
                                .period = slot_length,
                                .signer = Signer::rotating_leader,
                                .proposes = true,
                                .names_block = true})),
        vote_(setup.declare(
            {.name = "vote", .rounds = {1}, .period = slot_length, .names_block = true})) {
    declare_chain(setup, {.rounds_per_slot = slot_length, .proposal = propose_});
  }

  void step(Turn& turn) const override {
    const std::vector<Block> notarized = notarized_blocks(turn);
    Block tip;
    for (const Block block : notarized) {
      if (block.height() >= tip.height()) tip = block;
      const bool has_third = flaw == Flaw::two_in_a_row || follows_at_once(block.parent());
      if (follows_at_once(block) && has_third) confirm(turn, block.parent());
    }
    if (turn.round() % slot_length == 1) {
      vote(turn, notarized, tip);
    } else if (turn.is_eligible(propose_)) {
      turn.multicast(propose_, make_block(turn, tip).value());
    }
    turn.forget_before(std::max(0, confirmed(turn).slot()) * slot_length);
  }

 private:
  /// The end of the log and the later notarized blocks, in the order of their slots.
  std::vector<Block> notarized_blocks(Turn& turn) const {
    std::vector<Block> blocks{confirmed(turn)};
    for (const Messages votes : turn.view().of(vote_).groups()) {
      const Block block = block_of(votes.content());
      if (block.slot() > blocks.front().slot() &&
          block.slot() == votes.content().stamp() / slot_length &&
          turn.enough("votes", votes.count(), parties_, quorum_)) {
        blocks.push_back(block);
      }
    }
    return blocks;
  }

  void vote(Turn& turn, const std::vector<Block>& notarized, Block tip) const {
    const int least_height = flaw == Flaw::equal_height ? tip.height() : tip.height() + 1;
    for (const Messages proposal : turn.view().of(propose_, turn.round() - 1).groups()) {
      const Block block = block_of(proposal.content());
      const bool is_unfounded = std::ranges::count(notarized, block.parent()) == 0;
      if (turn.unless("its parent is not notarized", is_unfounded) &&
          turn.unless("its chain is too short", block.height() < least_height)) {
        prefer(turn, block);
        return turn.multicast(vote_, block.value());
      }
    }
  }

  int parties_;
  int quorum_;
  Kind propose_, vote_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::log,
          .participation = Participation::static_set,
          .resilience = Rho(1, 3),
          .latency = 2 * slot_length,
          .corruption = CorruptionModel::kept_keys,
          .synchrony = SynchronyModel::partially_synchronous,
          .halts = false};
}

const RegisterProtocol<Brook<Flaw::none>> sound(
    claims("brook", "Three notarized blocks in a row confirm the middle one"));
const RegisterProtocol<Brook<Flaw::two_in_a_row>> two_in_a_row(
    claims("brook-two-in-a-row", "Two notarized blocks in a row confirm the first"));
const RegisterProtocol<Brook<Flaw::equal_height>> equal_height(
    claims("brook-equal-height", "Voters accept a block that only ties with the longest chain"));

}  // namespace
}  // namespace sleepysim::planted::brook
