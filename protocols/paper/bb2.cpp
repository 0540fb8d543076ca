#include "protocols/paper/bb2.hpp"

#include "protocols/steps.hpp"

namespace sleepysim {

const RegisterProtocol<Bb2> bb2_registration({
    .name = "bb2",
    .summary = "2-round broadcast up to the golden ratio",
    .problem = Problem::broadcast,
    .participation = Participation::dynamic,
    .resilience = Rho::golden(),
    .latency = 2,
    .provenance = "Efron, Neu, Ren, Tas: Pi_BB,2",
    .corruption = CorruptionModel::static_set,
});

Bb2::Bb2(Setup& setup)
    : rho_(setup.rho()),
      echo_(setup.declare({.name = "echo", .rounds = {0}, .signer = Signer::leader})),
      vote_(setup.declare(certificate("vote", 1, "echo"))),
      forward_(setup.declare(certificate("forward", 2, "vote"))),
      decided_(setup.declare({.name = "decided", .rounds = {2}})),
      fallback_(setup, 3) {}

void Bb2::step(Turn& turn) const {
  if (turn.round() == 0) propose(turn);
  if (turn.round() == 1) vote(turn);
  if (turn.round() == 2) tally(turn);
  fallback_.run(turn, [&] { return fallback_input(turn); });
}

void Bb2::propose(Turn& turn) const {
  if (turn.is_leader()) turn.multicast(echo_, turn.input());
}

void Bb2::vote(Turn& turn) const {
  const Messages echoes = turn.view().of(echo_);
  certify(turn, vote_, echoes.smallest_value(), echoes);
}

// The forward lets the others adopt this value even if they cannot decide it.
void Bb2::tally(Turn& turn) const {
  const Messages votes = turn.view().of(vote_);
  const auto [value, voters] = votes.plurality();
  certify(turn, forward_, value, votes);
  if (turn.unless("the leader equivocated", turn.view().of(echo_).conflicting()) &&
      turn.enough("votes", voters, votes.count(), rho_.quorum(votes.count()))) {
    turn.decide(value);
    turn.multicast(decided_, value);
  }
}

void Bb2::decide_late(Turn& turn) const {
  if (turn.round() < 3) return;
  const int forwarders = turn.view().of(forward_).count();
  follow_deciders(turn, turn.view().of(decided_), forwarders, rho_.quorum(forwarders));
}

Value Bb2::fallback_input(Turn& turn) const {
  return turn.view().of(forward_).heaviest().value;
}

}  // namespace sleepysim
