#include "protocols/paper/ba1.hpp"

#include "protocols/steps.hpp"

namespace sleepysim {

const RegisterProtocol<Ba1> ba1_registration({
    .name = "ba1",
    .summary = "1-round agreement up to 1 - 1/sqrt(2)",
    .problem = Problem::agreement,
    .participation = Participation::dynamic,
    .resilience = Rho::root_two(),
    .latency = 1,
    .provenance = "Efron, Neu, Ren, Tas: Pi_BA,1",
    .corruption = CorruptionModel::static_set,
});

Ba1::Ba1(Setup& setup)
    : rho_(setup.rho()),
      echo_(setup.declare({.name = "echo", .rounds = {0}})),
      forward_(setup.declare(certificate("forward", 1, "echo"))),
      decided_(setup.declare({.name = "decided", .rounds = {1}})),
      fallback_(setup, 2) {}

void Ba1::step(Turn& turn) const {
  if (turn.round() == 0) turn.multicast(echo_, turn.input());
  if (turn.round() == 1) tally(turn);
  fallback_.run(turn, [&] { return fallback_input(turn); });
}

void Ba1::tally(Turn& turn) const {
  const Messages echoes = turn.view().of(echo_);
  const auto [value, echoers] = echoes.plurality();
  certify(turn, forward_, value, echoes);
  if (turn.enough("echoes", echoers, echoes.count(), rho_.quorum(echoes.count()))) {
    turn.decide(value);
    turn.multicast(decided_, value);
  }
}

void Ba1::decide_late(Turn& turn) const {
  if (turn.round() < 2) return;
  const int forwarders = turn.view().of(forward_).count();
  follow_deciders(turn, turn.view().of(decided_), forwarders, rho_.quorum(forwarders));
}

Value Ba1::fallback_input(Turn& turn) const {
  const Value best = turn.view().of(forward_).heaviest().value;
  return best.is_bottom() ? turn.input() : best;
}

}  // namespace sleepysim
