#include "protocols/earlier/anrx21.hpp"

namespace sleepysim {

const RegisterProtocol<Anrx21> anrx21_registration({
    .name = "anrx21",
    .summary = "2-round broadcast for a known, always awake set",
    .problem = Problem::broadcast,
    .participation = Participation::static_set,
    .resilience = {1, 2},
    .latency = 2,
    .provenance = "reconstructed from the idea of Abraham, Nayak, Ren, Xiang 2021",
    .corruption = CorruptionModel::static_set,
});

Anrx21::Anrx21(Setup& setup)
    : parties_(setup.parties()),
      f_(setup.rho().most_corrupt(parties_)),
      propose_(setup.declare({.name = "propose", .rounds = {0}, .signer = Signer::leader})),
      vote_(setup.declare(
          {.name = "vote", .rounds = {1}, .carries = {"propose"}, .certificate = true})),
      commit_(setup.declare(
          {.name = "commit", .rounds = {2}, .carries = {"vote"}, .certificate = true})),
      fallback_(setup, 3) {}

void Anrx21::step(Turn& turn) const {
  if (turn.round() == 0 && turn.is_leader()) turn.multicast(propose_, turn.input());
  if (turn.round() == 1) vote(turn);
  if (turn.round() == 2) commit(turn);
  fallback_.run(turn, [&] { return locked_value(turn.view()); });
}

// Round 1.
void Anrx21::vote(Turn& turn) const {
  const Messages proposals = turn.view().of(propose_);
  const Value value = proposals.smallest_value();
  if (!value.is_bottom()) turn.multicast(vote_, value, proposals.with(value));
}

// Round 2. The relayed votes lock everyone on the decided value.
void Anrx21::commit(Turn& turn) const {
  const Messages votes = turn.view().of(vote_);
  const auto [value, voters] = votes.plurality();
  if (turn.unless("the leader equivocated", turn.view().of(propose_).conflicting()) &&
      turn.enough("votes", voters, parties_, f_ + 1)) {
    turn.decide(value);
    turn.multicast(commit_, value, votes.with(value));
  }
}

// Round 3.
Value Anrx21::locked_value(View view) const {
  const auto [value, voters] = view.of(vote_).plurality();
  return voters > f_ ? value : bottom;
}

}  // namespace sleepysim
