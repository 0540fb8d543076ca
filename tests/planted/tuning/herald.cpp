// Asynchronous reliable broadcast in the manner of Bracha. A party echoes the leader's first value.
// It is ready, once, on n - f echoes or on f + 1 that are ready, and delivers on n - f that are.
//
// Quorums of echoes share a correct party, so the correct are ready for one value only. Whoever
// delivers has heard f + 1 correct parties that are ready, and they make all the others ready.
#include <string>
#include <utility>

#include "sleepysim/events.hpp"

namespace sleepysim::planted::herald {
namespace {

enum class Flaw {
  none,
  percent_quorum,  // A quorum is anything over 65%, which is as good as n - f up to 22 parties.
  loyal_ready,     // A party does not join those who are ready if it echoed another value.
};

template <Flaw flaw>
class Herald : public EventProtocol {
 public:
  explicit Herald(Setup& setup)
      : propose_(setup.declare({.name = "propose", .signer = Signer::leader})),
        echo_(setup.declare({.name = "echo"})),
        ready_(setup.declare({.name = "ready"})) {
    const int parties = setup.parties();
    const int f = setup.rho().most_corrupt(parties);
    const int quorum = flaw == Flaw::percent_quorum ? parties * 65 / 100 + 1 : parties - f;
    on_message(propose_, &Herald::echo);
    on_quorum(echo_, quorum, &Herald::get_ready);
    on_quorum(ready_, f + 1, &Herald::join);
    on_quorum(ready_, quorum, &Herald::deliver);
  }

  void start(Turn& turn) const override {
    if (turn.is_leader()) turn.multicast(propose_, turn.input());
  }

 private:
  struct State {
    Value echoed;
    bool is_ready = false;
  };

  void echo(Turn& turn, Message proposal) const {
    Value& echoed = turn.memory<State>().echoed;
    if (!echoed.is_bottom()) return;
    echoed = proposal.value();
    turn.multicast(echo_, echoed);
  }

  void get_ready(Turn& turn, Messages backing) const {
    if (std::exchange(turn.memory<State>().is_ready, true)) return;
    turn.multicast(ready_, backing.content().value());
  }

  void join(Turn& turn, Messages readies) const {
    const Value echoed = turn.memory<State>().echoed;
    const bool differs = !echoed.is_bottom() && echoed != readies.content().value();
    if (flaw != Flaw::loyal_ready || turn.unless("it echoed another value", differs)) {
      get_ready(turn, readies);
    }
  }

  void deliver(Turn& turn, Messages readies) const {
    turn.decide(readies.content().value());
    turn.halt();
  }

  Kind propose_, echo_, ready_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::reliable_broadcast,
          .participation = Participation::static_set,
          .resilience = Rho(1, 3),
          .latency = 3,
          .corruption = CorruptionModel::kept_keys,
          .synchrony = SynchronyModel::asynchronous};
}

const RegisterProtocol<Herald<Flaw::none>> sound(
    claims("herald", "Asynchronous reliable broadcast by echoes and readiness"));
const RegisterProtocol<Herald<Flaw::percent_quorum>> percent_quorum(
    claims("herald-percent-quorum", "A quorum is anything over 65% of the parties"));
const RegisterProtocol<Herald<Flaw::loyal_ready>> loyal_ready(
    claims("herald-loyal-ready", "A party never joins the ready against its own echo"));

}  // namespace
}  // namespace sleepysim::planted::herald
