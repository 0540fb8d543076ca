#include "protocols/paper/bb2_up.hpp"

#include "protocols/steps.hpp"

namespace sleepysim {

const RegisterProtocol<Bb2Up> bb2_up_registration({
    .name = "bb2-up",
    .summary = "2-round broadcast when the awake set never changes",
    .problem = Problem::broadcast,
    .participation = Participation::unknown,
    .resilience = {1, 2},
    .latency = 2,
    .provenance = "Efron, Neu, Ren, Tas: Pi_BB,UP",
    .has_literal_reading = true,
    .corruption = CorruptionModel::static_set,
});

Bb2Up::Bb2Up(Setup& setup)
    : leader_(setup.leader()),
      reading_(setup.reading()),
      echo_(setup.declare({.name = "echo",
                           .rounds = {0},
                           .holds = Holds::value_or_bottom,
                           .valid =
                               [this](Message echo) {
                                 return echo.value().is_bottom() != (echo.signer() == leader_);
                               }})),
      forward_(setup.declare(bundle("forward", 1, "echo"))),
      vote_(setup.declare(quorum_certificate("vote", 1, "echo", 1))),
      echo2_(setup.declare(certificate("echo2", 2, "vote"))),
      decided_(setup.declare({.name = "decided", .rounds = {2}})),
      fallback_(setup, 3) {}

void Bb2Up::step(Turn& turn) const {
  if (turn.round() == 0) show_up(turn);
  if (turn.round() == 1) vote(turn);
  if (turn.round() == 2) tally(turn);
  fallback_.run(turn, [&] { return fallback_input(turn); });
}

void Bb2Up::show_up(Turn& turn) const {
  turn.multicast(echo_, turn.is_leader() ? turn.input() : bottom);
}

void Bb2Up::vote(Turn& turn) const {
  const Messages echoes = turn.view().of(echo_);
  turn.multicast(forward_, bottom, echoes);
  const Value proposal = echoes.smallest_value();
  if (!proposal.is_bottom()) certify(turn, vote_, proposal, echoes);
}

void Bb2Up::tally(Turn& turn) const {
  const Messages votes = turn.view().of(vote_);
  const Messages counted = votes.from(attested(turn.view()));
  const auto [value, voters] = counted.plurality();
  certify(turn, echo2_, value, counted);
  const int present = turn.view().of(echo_).count();
  if (turn.unless("the leader equivocated", votes.conflicting()) &&
      turn.enough("attested votes", voters, present, majority(present))) {
    turn.decide(value);
    turn.multicast(decided_, value);
  }
}

// As printed, an echo2 is taken at its word; the proof weighs it by the receiver's own E*.
Value Bb2Up::fallback_input(Turn& turn) const {
  const Messages certificates = turn.view().of(echo2_);
  if (reading_ == Reading::literal) return certificates.heaviest().value;
  return heaviest_among(certificates, attested(turn.view()));
}

Parties Bb2Up::attested(View view) const {
  return view.of(forward_).origins_carried_by_majority();
}

}  // namespace sleepysim
