#include "protocols/paper/bb3.hpp"

#include "protocols/steps.hpp"

namespace sleepysim {

const RegisterProtocol<Bb3> bb3_registration({
    .name = "bb3",
    .summary = "3-round broadcast for any corrupt minority",
    .problem = Problem::broadcast,
    .participation = Participation::dynamic,
    .resilience = {1, 2},
    .latency = 3,
    .provenance = "Efron, Neu, Ren, Tas: Pi_BB,3",
    .has_literal_reading = true,
    .corruption = CorruptionModel::static_set,
});

Bb3::Bb3(Setup& setup)
    : reading_(setup.reading()),
      echo_(setup.declare({.name = "echo", .rounds = {0}, .signer = Signer::leader})),
      vote_(setup.declare(certificate("vote", 1, "echo"))),
      forward_(setup.declare(bundle("forward", 2, "vote"))),
      echo2_(setup.declare(certificate("echo2", 3, "vote"))),
      decided_(setup.declare({.name = "decided", .rounds = {3}})),
      fallback_(setup, 4) {}

void Bb3::step(Turn& turn) const {
  if (turn.round() == 0) propose(turn);
  if (turn.round() == 1) vote(turn);
  if (turn.round() == 2) forward(turn);
  if (turn.round() == 3) tally(turn);
  fallback_.run(turn, [&] { return fallback_input(turn); });
}

void Bb3::propose(Turn& turn) const {
  if (turn.is_leader()) turn.multicast(echo_, turn.input());
}

void Bb3::vote(Turn& turn) const {
  const Messages echoes = turn.view().of(echo_);
  certify(turn, vote_, echoes.smallest_value(), echoes);
}

void Bb3::forward(Turn& turn) const {
  turn.multicast(forward_, bottom, turn.view().of(vote_));
}

void Bb3::tally(Turn& turn) const {
  const Messages votes = turn.view().of(vote_);
  const Messages counted = votes.from(attested(turn.view()));
  const auto [value, voters] = counted.plurality();
  certify(turn, echo2_, value, counted);
  if (turn.unless("the leader equivocated", votes.conflicting()) &&
      turn.enough("attested votes", voters, votes.count(), majority(votes.count()))) {
    turn.decide(value);
    turn.multicast(decided_, value);
  }
}

// As printed, a party that sends `decided` and no echo2 adds to one side of the test only.
void Bb3::decide_late(Turn& turn) const {
  if (turn.round() < 4) return;
  const Messages decided = turn.view().of(decided_);
  Parties witnesses = turn.view().of(echo2_).signers();
  if (reading_ == Reading::intended) witnesses = witnesses | decided.signers();
  follow_deciders(turn, decided, witnesses.size(), majority(witnesses.size()));
}

Value Bb3::fallback_input(Turn& turn) const {
  return heaviest_among(turn.view().of(echo2_), attested(turn.view()));
}

Parties Bb3::attested(View view) const {
  return view.of(forward_).origins_carried_by_majority() - view.of(vote_).equivocators();
}

}  // namespace sleepysim
