#include "protocols/repairs/ba3.hpp"

#include "protocols/steps.hpp"

namespace sleepysim {

const RegisterProtocol<Ba3> ba3_registration({
    .name = "ba3",
    .summary = "3-round agreement for any corrupt minority",
    .problem = Problem::agreement,
    .participation = Participation::dynamic,
    .resilience = {1, 2},
    .latency = 3,
    .provenance = "this project, in place of ba2; argued and searched, not peer-reviewed",
    .corruption = CorruptionModel::static_set,
});

Ba3::Ba3(Setup& setup)
    : echo_(setup.declare({.name = "echo", .rounds = {0}})),
      vote_(setup.declare(certificate("vote", 1, "echo"))),
      forward_(setup.declare(bundle("forward", 2, "vote"))),
      decided_(setup.declare({.name = "decided", .rounds = {3}})),
      undecided_(setup.declare({.name = "undecided", .rounds = {3}, .holds = Holds::nothing})),
      fallback_(setup, 3) {}

void Ba3::step(Turn& turn) const {
  if (turn.round() == 0) turn.multicast(echo_, turn.input());
  if (turn.round() == 1) vote(turn);
  if (turn.round() == 2) turn.multicast(forward_, bottom, turn.view().of(vote_));
  if (turn.round() == 3) tally(turn);
  fallback_.run(turn, [&] { return fallback_input(turn); });
}

void Ba3::vote(Turn& turn) const {
  const Messages echoes = turn.view().of(echo_);
  certify(turn, vote_, echoes.plurality().value, echoes);
}

void Ba3::tally(Turn& turn) const {
  const Messages votes = turn.view().of(vote_);
  const Messages best = unrivalled(votes);
  if (turn.enough("unrivalled votes", best.count(), votes.count(), majority(votes.count()))) {
    turn.decide(best.smallest_value());
    turn.multicast(decided_, best.smallest_value());
  } else {
    turn.multicast(undecided_);
  }
}

void Ba3::decide_late(Turn& turn) const {
  if (turn.round() < 4) return;
  const Messages decided = turn.view().of(decided_);
  const int witnesses = (decided | turn.view().of(undecided_)).count();
  follow_deciders(turn, decided, witnesses, majority(witnesses));
}

Value Ba3::fallback_input(Turn& turn) const {
  const Value best = turn.view().of(forward_).carried_by_majority().heaviest().value;
  return best.is_bottom() ? turn.input() : best;
}

}  // namespace sleepysim
