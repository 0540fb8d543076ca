// Part 3. So far this behaves as forgetful does. Write the rules that are marked TODO.
#include <set>
#include <sleepysim/events.hpp>

namespace {

using namespace sleepysim;

// What one party remembers.
struct State {
  int last_voted = -1;
  std::set<int> timed_out;
};

class Views : public EventProtocol {
 public:
  explicit Views(Setup& setup)
      : quorum_(setup.parties() - setup.rho().most_corrupt(setup.parties())) {
    // The grader's attacks send and delay these kinds, so leave them as they are.
    propose_ =
        setup.declare({.name = "propose", .signer = Signer::rotating_leader, .per_view = true});
    vote_ = setup.declare({.name = "vote", .per_view = true});
    skip_ = setup.declare({.name = "skip", .holds = Holds::nothing, .per_view = true});
    commit_ = setup.declare({.name = "commit", .per_view = true});
    forward_ = setup.declare({.name = "forward",
                              .holds = Holds::nothing,
                              .carries = {"vote", "skip"},
                              .per_view = true});

    on_message(propose_, [this](Turn& turn, Message /*proposal*/) { try_to_vote(turn); });
    on_quorum(vote_, quorum_, &Views::take_votes);
    on_quorum(skip_, quorum_, &Views::move_on);
    // TODO: rule 2.
  }

  void take_votes(Turn& turn, Messages votes) const {
    // TODO: rule 1, in place of this decision.
    turn.decide(votes.content().value());
    move_on(turn, votes);
  }

  Value value_to_propose(Turn& turn) const {
    // TODO: rule 3.
    return turn.input();
  }

  bool may_vote_for([[maybe_unused]] Turn& turn, [[maybe_unused]] Value value) const {
    // TODO: rule 4.
    return true;
  }

  // The rest needs no change.

  // The value for which this party knows a quorum of votes in that view, or bottom.
  Value certified(Turn& turn, int view) const {
    const auto [value, voters] = turn.view().of(vote_, view).plurality();
    return voters >= quorum_ ? value : bottom;
  }

  // Whether this party knows a quorum of skips for that view.
  bool is_skipped(Turn& turn, int view) const { return turn.heard(skip_, view) >= quorum_; }

  bool has_ended(Turn& turn, int view) const {
    return is_skipped(turn, view) || !certified(turn, view).is_bottom();
  }

  void start(Turn& turn) const override {
    enter(turn, 0);
    try_to_vote(turn);
  }

  void enter(Turn& turn, int view) const {
    turn.enter_view(view);
    turn.set_timer(3 * turn.delta());
    if (turn.party() == turn.leader_of(view)) turn.multicast(propose_, value_to_propose(turn));
  }

  void try_to_vote(Turn& turn) const {
    State& state = turn.memory<State>();
    for (const Value value : turn.view().of(propose_, turn.view_number()).values()) {
      if (state.last_voted < turn.view_number() && may_vote_for(turn, value)) {
        state.last_voted = turn.view_number();
        turn.multicast(vote_, value);
      }
    }
  }

  void on_timer(Turn& turn, int /*timer*/) const override {
    turn.memory<State>().timed_out.insert(turn.view_number());
    turn.multicast(skip_);
  }

  void move_on(Turn& turn, Messages quorum) const {
    turn.multicast({.kind = forward_, .carried = quorum, .stamp = quorum.content().stamp()});
    while (has_ended(turn, turn.view_number())) enter(turn, turn.view_number() + 1);
    try_to_vote(turn);
  }

 private:
  int quorum_;
  Kind propose_, vote_, skip_, commit_, forward_;
};

const RegisterProtocol<Views> registration({
    .name = "views",
    .summary = "Replaces a slow leader, and keeps what may have been decided",
    .problem = Problem::broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 3,
    .synchrony = SynchronyModel::partially_synchronous,
    .halts = false,
});

}  // namespace
