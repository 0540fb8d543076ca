#include "protocols/paper/ba1_static.hpp"

#include "protocols/steps.hpp"

namespace sleepysim {

const RegisterProtocol<Ba1Static> ba1_static_registration({
    .name = "ba1-static",
    .summary = "1-round agreement when everyone is awake",
    .problem = Problem::agreement,
    .participation = Participation::static_set,
    .resilience = {1, 3},
    .latency = 1,
    .provenance = "folklore, as in Efron, Neu, Ren, Tas: Sync_BA,1",
    .corruption = CorruptionModel::static_set,
});

Ba1Static::Ba1Static(Setup& setup)
    : parties_(setup.parties()),
      quorum_(setup.rho().quorum(parties_)),
      echo_(setup.declare({.name = "echo", .rounds = {0}})),
      decided_(setup.declare(quorum_certificate("decided", 1, "echo", quorum_))),
      fallback_(setup, 2) {}

void Ba1Static::step(Turn& turn) const {
  if (turn.round() == 0) turn.multicast(echo_, turn.input());
  if (turn.round() == 1) tally(turn);
  fallback_.run(turn, [&] { return fallback_input(turn); });
}

void Ba1Static::tally(Turn& turn) const {
  const Messages echoes = turn.view().of(echo_);
  const auto [value, echoers] = echoes.plurality();
  if (turn.enough("echoes", echoers, parties_, quorum_)) {
    turn.decide(value);
    certify(turn, decided_, value, echoes);
  }
}

Value Ba1Static::fallback_input(Turn& turn) const {
  const Messages certificates = turn.view().of(decided_);
  return certificates.empty() ? turn.input() : certificates.heaviest().value;
}

}  // namespace sleepysim
