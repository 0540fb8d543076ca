// A sleepy chain for a corrupt share below 1/4. In every round a party reads the last round's
// votes. It confirms the chain that over 3/4 of those voters back, and votes within the one that
// over half back: for that chain, or in a slot's second round for the leader's extension of it.
//
// Say h correct parties voted, and f < h/3 are corrupt. A confirmed block had more than
// (3h - f)/4 > (h + f)/2 correct votes, which are a majority in every view. So from then on every
// correct vote extends it. Leaders may sleep, so it promises no time for a confirmation.
#include <algorithm>
#include <string>
#include <utility>

#include "sleepysim/chain.hpp"

namespace sleepysim::planted::drift {
namespace {

enum class Flaw {
  none,
  two_thirds,  // Over 2/3 of the voters confirm, which is enough with up to nine parties.
};

constexpr Round slot_length = 2;

template <Flaw flaw>
class Drift : public Protocol {
 public:
  explicit Drift(Setup& setup)
      : dissent_(flaw == Flaw::two_thirds ? Rho(1, 3) : setup.rho()),
        propose_(setup.declare({.name = "propose",
                                .rounds = {0},
                                .period = slot_length,
                                .signer = Signer::rotating_leader,
                                .proposes = true,
                                .names_block = true})),
        vote_(setup.declare(
            {.name = "vote", .rounds = {0, 1}, .period = slot_length, .names_block = true})) {
    declare_chain(setup, {.rounds_per_slot = slot_length, .proposal = propose_});
  }

  void step(Turn& turn) const override {
    const Round last = turn.round() - 1;
    const Messages votes = last < 0 ? Messages() : turn.view().of(vote_, last);
    const BlockTree tree(turn);
    Block head = tree.supported(votes, majority(votes.count()));
    const int needed = dissent_.quorum(votes.count());
    const bool is_final =
        turn.enough("votes", tree.extending(votes, head).count(), votes.count(), needed);
    confirm(turn, is_final ? head : tree.supported(votes, needed));

    if (turn.round() % slot_length == 1) {
      const Messages proposals = tree.extending(turn.view().of(propose_, last), head);
      if (!proposals.empty()) head = block_of(proposals.groups().front().content());
    } else if (turn.is_eligible(propose_)) {
      turn.multicast(propose_, make_block(turn, head).value());
    }
    prefer(turn, head);
    turn.multicast(vote_, head.value());
    turn.forget_before(std::max(0, last));
  }

 private:
  /// A block is confirmed if less than this share of the voters do not back it.
  Rho dissent_;
  Kind propose_, vote_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::log,
          .participation = Participation::dynamic,
          .resilience = Rho(1, 4),
          .latency = slot_length,
          .halts = false};
}

const RegisterProtocol<Drift<Flaw::none>> sound(
    claims("drift", "A sleepy chain that confirms on over 3/4 of the last round's votes"));
const RegisterProtocol<Drift<Flaw::two_thirds>> two_thirds(
    claims("drift-two-thirds", "Over 2/3 of the last round's votes confirm"));

}  // namespace
}  // namespace sleepysim::planted::drift
