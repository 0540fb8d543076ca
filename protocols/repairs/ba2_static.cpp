#include "protocols/repairs/ba2_static.hpp"

#include "protocols/steps.hpp"

namespace sleepysim {

const RegisterProtocol<Ba2Static> ba2_static_registration({
    .name = "ba2-static",
    .summary = "2-round agreement when everyone is awake",
    .problem = Problem::agreement,
    .participation = Participation::static_set,
    .resilience = {1, 2},
    .latency = 2,
    .provenance = "this project, in place of ba2; argued and searched, not peer-reviewed",
    .corruption = CorruptionModel::static_set,
});

Ba2Static::Ba2Static(Setup& setup)
    : parties_(setup.parties()),
      quorum_(setup.rho().quorum(parties_)),
      echo_(setup.declare({.name = "echo", .rounds = {0}})),
      vote_(setup.declare(quorum_certificate("vote", 1, "echo", quorum_))),
      decided_(setup.declare(quorum_certificate("decided", 2, "vote", quorum_))),
      fallback_(setup, 3) {}

void Ba2Static::step(Turn& turn) const {
  if (turn.round() == 0) turn.multicast(echo_, turn.input());
  if (turn.round() == 1) vote(turn);
  if (turn.round() == 2) tally(turn);
  fallback_.run(turn, [&] { return fallback_input(turn); });
}

void Ba2Static::vote(Turn& turn) const {
  const Messages echoes = turn.view().of(echo_);
  const auto [value, echoers] = echoes.plurality();
  if (turn.enough("echoes", echoers, parties_, quorum_)) certify(turn, vote_, value, echoes);
}

void Ba2Static::tally(Turn& turn) const {
  const Messages votes = turn.view().of(vote_);
  const auto [value, voters] = votes.plurality();
  if (turn.unless("two values had votes", votes.conflicting()) &&
      turn.enough("votes", voters, parties_, quorum_)) {
    turn.decide(value);
    certify(turn, decided_, value, votes);
  }
}

Value Ba2Static::fallback_input(Turn& turn) const {
  const Messages certificates = turn.view().of(decided_);
  return certificates.empty() ? turn.input() : certificates.heaviest().value;
}

}  // namespace sleepysim
