// The three protocols that you break. Leave this file as it is.
#include <sleepysim/events.hpp>

namespace {

using namespace sleepysim;

int quorum_of(const Setup& setup) {
  return setup.parties() - setup.rho().most_corrupt(setup.parties());
}

class Timeout : public EventProtocol {
 public:
  explicit Timeout(Setup& setup)
      : propose_(setup.declare({.name = "propose", .signer = Signer::leader})) {
    on_message(propose_, [](Turn& turn, Message proposal) {
      if (!turn.has_decided()) turn.decide(proposal.value());
    });
  }

  void start(Turn& turn) const override {
    if (turn.is_leader()) turn.multicast(propose_, turn.input());
    turn.set_timer(5 * turn.delta());
  }

  void on_timer(Turn& turn, int /*timer*/) const override {
    if (!turn.has_decided()) turn.decide(bottom);
  }

 private:
  Kind propose_;
};

const RegisterProtocol<Timeout> timeout({
    .name = "timeout",
    .summary = "Decides the leader's value, or bottom if none comes in time",
    .problem = Problem::broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 1,
    .synchrony = SynchronyModel::partially_synchronous,
    .halts = false,
});

class EchoOnly : public EventProtocol {
 public:
  explicit EchoOnly(Setup& setup)
      : propose_(setup.declare({.name = "propose", .signer = Signer::leader})),
        echo_(setup.declare({.name = "echo"})) {
    on_message(propose_, &EchoOnly::send_echo);
    on_quorum(echo_, quorum_of(setup), &EchoOnly::deliver);
  }

  void start(Turn& turn) const override {
    if (turn.is_leader()) turn.multicast(propose_, turn.input());
  }

 private:
  struct State {
    bool has_echoed = false;
  };

  void send_echo(Turn& turn, Message proposal) const {
    State& state = turn.memory<State>();
    if (state.has_echoed) return;
    state.has_echoed = true;
    turn.multicast(echo_, proposal.value());
  }

  void deliver(Turn& turn, Messages echoes) const { turn.decide(echoes.content().value()); }

  Kind propose_, echo_;
};

const RegisterProtocol<EchoOnly> echo_only({
    .name = "echo-only",
    .summary = "Delivers a value that a quorum has echoed",
    .problem = Problem::reliable_broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 2,
    .synchrony = SynchronyModel::asynchronous,
    .halts = false,
});

class Forgetful : public EventProtocol {
 public:
  explicit Forgetful(Setup& setup) {
    propose_ =
        setup.declare({.name = "propose", .signer = Signer::rotating_leader, .per_view = true});
    vote_ = setup.declare({.name = "vote", .per_view = true});
    skip_ = setup.declare({.name = "skip", .holds = Holds::nothing, .per_view = true});
    forward_ = setup.declare({.name = "forward",
                              .holds = Holds::nothing,
                              .carries = {"vote", "skip"},
                              .per_view = true});
    on_message(propose_, [this](Turn& turn, Message /*proposal*/) { try_to_vote(turn); });
    on_quorum(vote_, quorum_of(setup), &Forgetful::take_votes);
    on_quorum(skip_, quorum_of(setup), &Forgetful::move_on);
  }

  void start(Turn& turn) const override { enter(turn, 0); }
  void on_timer(Turn& turn, int /*timer*/) const override { turn.multicast(skip_); }

 private:
  struct State {
    int last_voted = -1;
  };

  void enter(Turn& turn, int view) const {
    turn.enter_view(view);
    turn.set_timer(3 * turn.delta());
    if (turn.party() == turn.leader_of(view)) turn.multicast(propose_, turn.input());
    try_to_vote(turn);
  }

  void try_to_vote(Turn& turn) const {
    State& state = turn.memory<State>();
    const Value value = turn.view().of(propose_, turn.view_number()).smallest_value();
    if (value.is_bottom() || state.last_voted >= turn.view_number()) return;
    state.last_voted = turn.view_number();
    turn.multicast(vote_, value);
  }

  void take_votes(Turn& turn, Messages votes) const {
    turn.decide(votes.content().value());
    move_on(turn, votes);
  }

  void move_on(Turn& turn, Messages quorum) const {
    const int view = quorum.content().stamp();
    turn.multicast({.kind = forward_, .carried = quorum, .stamp = view});
    if (view >= turn.view_number()) enter(turn, view + 1);
  }

  Kind propose_, vote_, skip_, forward_;
};

const RegisterProtocol<Forgetful> forgetful({
    .name = "forgetful",
    .summary = "Decides on a quorum of votes, and starts afresh in each view",
    .problem = Problem::broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 2,
    .synchrony = SynchronyModel::partially_synchronous,
    .halts = false,
});

}  // namespace
