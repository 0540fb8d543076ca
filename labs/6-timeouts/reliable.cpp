// Part 2. So far this is echo-only, with a kind of message that it does not use yet.
#include <sleepysim/events.hpp>

namespace {

using namespace sleepysim;

class Reliable : public EventProtocol {
 public:
  explicit Reliable(Setup& setup) {
    const int n = setup.parties();
    const int f = setup.rho().most_corrupt(n);
    // The grader's attacks send these kinds, so leave them as they are.
    propose_ = setup.declare({.name = "propose", .signer = Signer::leader});
    echo_ = setup.declare({.name = "echo"});
    ready_ = setup.declare({.name = "ready"});

    on_message(propose_, &Reliable::send_echo);
    // TODO: replace this rule by those on `ready`.
    on_quorum(echo_, n - f, &Reliable::deliver);
  }

  void start(Turn& turn) const override {
    if (turn.is_leader()) turn.multicast(propose_, turn.input());
  }

 private:
  // What one party remembers. The class's own members are shared by all parties.
  struct State {
    bool has_echoed = false;
  };

  void send_echo(Turn& turn, Message proposal) const {
    State& state = turn.memory<State>();
    if (state.has_echoed) return;
    state.has_echoed = true;
    turn.multicast(echo_, proposal.value());
  }

  void deliver(Turn& turn, Messages quorum) const { turn.decide(quorum.content().value()); }

  Kind propose_, echo_, ready_;
};

const RegisterProtocol<Reliable> registration({
    .name = "reliable",
    .summary = "If one correct party delivers, all do",
    .problem = Problem::reliable_broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 3,
    .synchrony = SynchronyModel::asynchronous,
    .halts = false,
});

}  // namespace
