// One decision in two message delays, for n > 5f, after Martin and Alvisi's Fast Byzantine Paxos.
// The leader proposes, and n - f votes decide. On entering a view, each party tells the new leader
// its last vote. The proposal must carry n - f such statuses, in which no value outnumbers its own.
//
// After a decision, any n - f statuses hold n - 3f for its value and at most 2f for another, so no
// other is proposed again. A party joins f + 1 timeouts, so all enter a view within 2 Delta.
#include <set>
#include <string>
#include <utility>

#include "sleepysim/events.hpp"

namespace sleepysim::planted::twostep {
namespace {

enum class Flaw {
  none,
  three_quarters,  // Over 3/4 of the votes decide, as in Fast Paxos. That is enough up to 20
                   // parties.
  no_joining,  // Only its own timer makes a party time out, so it can leave others a vote short.
};

template <Flaw flaw>
class TwoStep : public EventProtocol {
 public:
  explicit TwoStep(Setup& setup)
      : parties_(setup.parties()),
        quorum_(setup.rho().quorum(parties_)),
        propose_(setup.declare({.name = "propose",
                                .signer = Signer::rotating_leader,
                                .carries = {"status"},
                                .valid = [this](Message sent) { return is_justified(sent); },
                                .per_view = true})),
        vote_(setup.declare({.name = "vote", .per_view = true})),
        timeout_(setup.declare({.name = "timeout", .holds = Holds::nothing, .per_view = true})),
        status_(
            setup.declare({.name = "status", .holds = Holds::value_or_bottom, .per_view = true})),
        proof_(setup.declare({.name = "proof", .carries = {"vote"}, .certificate = true})) {
    setup.claim_liveness(21, 9);
    on_message(propose_, [this](Turn& turn, Message) { advance(turn); });
    on_mixed_quorum(status_, quorum_, [this](Turn& turn, Messages) { advance(turn); });
    on_quorum(vote_, flaw == Flaw::three_quarters ? 3 * parties_ / 4 + 1 : quorum_,
              &TwoStep::decide);
    if (flaw != Flaw::no_joining) on_quorum(timeout_, parties_ - quorum_ + 1, &TwoStep::join);
    on_quorum(timeout_, quorum_, &TwoStep::change_view);
  }

  void start(Turn& turn) const override {
    turn.set_timer(view_length * turn.delta());
    if (turn.is_leader()) turn.multicast(propose_, turn.input());
  }

  void on_timer(Turn& turn, int /*timer*/) const override { time_out(turn, turn.view_number()); }

 private:
  /// Two Delta for all to enter, one for each of the three messages, and one to spare.
  static constexpr int view_length = 6;

  struct State {
    Value last_vote;
    int proposed = 0;  // `start` proposes for view 0
    int voted = -1;
    std::set<int> timed_out;
  };

  bool is_justified(Message proposal) const {
    if (proposal.stamp() == 0) return true;
    const Messages statuses = proposal.carried().of(status_, proposal.stamp());
    return statuses.count() >= quorum_ &&
           statuses.with(proposal.value()).count() == statuses.plurality().count;
  }

  void advance(Turn& turn) const {
    State& state = turn.memory<State>();
    const int view = turn.view_number();
    if (state.proposed < view && turn.is_eligible(propose_)) propose(turn);
    const Value proposed = turn.view().of(propose_, view).smallest_value();
    if (state.voted == view || proposed.is_bottom()) return;
    state.voted = view;
    state.last_vote = proposed;
    turn.multicast(vote_, proposed);
  }

  void propose(Turn& turn) const {
    const Messages statuses = turn.view().of(status_, turn.view_number());
    if (!turn.enough("statuses", statuses.count(), parties_, quorum_)) return;
    turn.memory<State>().proposed = turn.view_number();
    const Value commonest = statuses.plurality().value;
    turn.multicast(propose_, commonest.is_bottom() ? turn.input() : commonest, statuses);
  }

  void decide(Turn& turn, Messages votes) const {
    turn.multicast(proof_, votes.smallest_value(), votes);
    turn.decide(votes.smallest_value());
    turn.halt();
  }

  void join(Turn& turn, Messages timeouts) const { time_out(turn, timeouts.content().stamp()); }

  void time_out(Turn& turn, int view) const {
    if (!turn.memory<State>().timed_out.insert(view).second) return;
    turn.multicast({.kind = timeout_, .stamp = view});
  }

  void change_view(Turn& turn, Messages timeouts) const {
    const int view = timeouts.content().stamp() + 1;
    if (view <= turn.view_number()) return;
    turn.enter_view(view);
    turn.set_timer(view_length * turn.delta());
    turn.send(turn.leader_of(view), {.kind = status_, .value = turn.memory<State>().last_vote});
    advance(turn);
  }

  int parties_;
  int quorum_;
  Kind propose_, vote_, timeout_, status_, proof_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::broadcast,
          .participation = Participation::static_set,
          .resilience = Rho(1, 5),
          .latency = 2,
          .synchrony = SynchronyModel::partially_synchronous};
}

const RegisterProtocol<TwoStep<Flaw::none>> sound(
    claims("twostep", "Partially synchronous broadcast with one vote in each view"));
const RegisterProtocol<TwoStep<Flaw::three_quarters>> three_quarters(
    claims("twostep-three-quarters", "Decides on over 3/4 of the votes, in place of n - f"));
const RegisterProtocol<TwoStep<Flaw::no_joining>> no_joining(
    claims("twostep-no-joining", "A party may leave a view without sending its timeout"));

}  // namespace
}  // namespace sleepysim::planted::twostep
