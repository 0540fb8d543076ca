// Chan and Shi's Streamlet, for n > 3f. In each slot of two rounds the leader extends a longest
// notarized chain, and parties vote for its block if it extends one of the longest that they know.
// A quorum notarizes. Of three notarized blocks in a row with consecutive slots, the second is
// final.
//
// Take a rival at the final block's height. Were its slot later than the three, the third block's
// voters would have refused it. Were it earlier, its own voters would have refused the first block.
// That needs no bound on delays. No time is promised, since three leaders in a row must be correct.
#include <set>
#include <string>
#include <utility>

#include "sleepysim/chain.hpp"

namespace sleepysim::planted::streamlet {
namespace {

enum class Flaw {
  none,
  two_in_a_row,  // Two consecutive slots make the first one's block final.
  equal_height,  // A party votes for a block that only ties with its longest notarized chain.
};

template <Flaw flaw>
class Streamlet : public Protocol {
 public:
  explicit Streamlet(Setup& setup)
      : parties_(setup.parties()),
        quorum_(setup.rho().quorum(parties_)),
        propose_(setup.declare({.name = "propose",
                                .rounds = {0},
                                .period = slot_length,
                                .signer = Signer::rotating_leader,
                                .proposes = true,
                                .names_block = true})),
        vote_(setup.declare(
            {.name = "vote", .rounds = {1}, .period = slot_length, .names_block = true})),
        echo_(setup.declare({.name = "echo",
                             .rounds = {0},
                             .period = 1,
                             .holds = Holds::nothing,
                             .carries = {"vote"}})) {
    declare_chain(setup, {.rounds_per_slot = slot_length, .proposal = propose_});
  }

  void step(Turn& turn) const override {
    for (const Messages votes : turn.view().of(vote_).groups()) notarize(turn, votes);
    if (turn.round() % slot_length == 1) {
      vote(turn);
    } else if (turn.is_eligible(propose_)) {
      turn.multicast(propose_, make_block(turn, turn.memory<State>().longest).value());
    }
    if (confirmed(turn).slot() > 0) turn.forget_before(confirmed(turn).slot() * slot_length);
  }

 private:
  static constexpr Round slot_length = 2;

  struct State {
    /// The blocks whose whole chain is notarized.
    std::set<Value> notarized{Block().value()};
    Block longest;
  };

  static bool follows_at_once(Block block) {
    return block.height() > 0 && block.parent().slot() + 1 == block.slot();
  }

  void notarize(Turn& turn, Messages votes) const {
    State& state = turn.memory<State>();
    const Block block = block_of(votes.content());
    if (state.notarized.contains(block.value()) ||
        !state.notarized.contains(block.parent().value()) ||
        !turn.enough("votes", votes.count(), parties_, quorum_)) {
      return;
    }
    state.notarized.insert(block.value());
    turn.multicast(echo_, bottom, votes);
    if (block.height() > state.longest.height()) state.longest = block;
    if (follows_at_once(block) && (flaw == Flaw::two_in_a_row || follows_at_once(block.parent()))) {
      confirm(turn, block.parent());
    }
  }

  void vote(Turn& turn) const {
    const State& state = turn.memory<State>();
    const Messages proposals = turn.view().of(propose_, turn.round() - 1);
    if (proposals.empty()) return;
    const Block block = block_of(proposals.groups().front().content());
    const int least_height = state.longest.height() + (flaw == Flaw::equal_height ? 0 : 1);
    if (turn.unless("its parent is not notarized",
                    !state.notarized.contains(block.parent().value())) &&
        turn.unless("a longer chain is notarized", block.height() < least_height)) {
      prefer(turn, block);
      turn.multicast(vote_, block.value());
    }
  }

  int parties_;
  int quorum_;
  Kind propose_, vote_, echo_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::log,
          .participation = Participation::static_set,
          .resilience = Rho(1, 3),
          .latency = 4,
          .synchrony = SynchronyModel::partially_synchronous,
          .halts = false};
}

const RegisterProtocol<Streamlet<Flaw::none>> sound(
    claims("streamlet", "A chain in which three consecutive notarized slots finalize"));
const RegisterProtocol<Streamlet<Flaw::two_in_a_row>> two_in_a_row(
    claims("streamlet-two-in-a-row", "Finalizes on two consecutive slots, in place of three"));
const RegisterProtocol<Streamlet<Flaw::equal_height>> equal_height(
    claims("streamlet-equal-height", "Votes for a block that is no higher than a notarized one"));

}  // namespace
}  // namespace sleepysim::planted::streamlet
