#include "protocols/earlier/mmr23.hpp"

namespace sleepysim {

const RegisterProtocol<Mmr23> mmr23_registration({
    .name = "mmr23",
    .summary = "4-round broadcast by a time-shifted quorum",
    .problem = Problem::broadcast,
    .participation = Participation::dynamic,
    .resilience = {1, 2},
    .latency = 4,
    .latency_covers_sleepers = false,
    .provenance = "reconstructed from an outline of Malkhi, Momose, Ren 2023",
    .corruption = CorruptionModel::static_set,
});

Mmr23::Mmr23(Setup& setup)
    : propose_(setup.declare({.name = "propose", .rounds = {0}, .signer = Signer::leader})),
      echo_(setup.declare({.name = "echo",
                           .rounds = {1},
                           .holds = Holds::value_or_bottom,
                           .carries = {"propose"}})),
      tally_(setup.declare({.name = "tally",
                            .rounds = {2},
                            .holds = Holds::value_or_bottom,
                            .carries = {"propose", "echo"},
                            .max_number = setup.parties()})),
      vote_(setup.declare({.name = "vote",
                           .rounds = {3},
                           .holds = Holds::value_or_bottom,
                           .carries = {"propose", "echo"}})),
      fallback_(setup, 4) {}

void Mmr23::step(Turn& turn) const {
  if (turn.round() == 0 && turn.is_leader()) turn.multicast(propose_, turn.input());
  if (turn.round() == 1) echo(turn);
  if (turn.round() == 2) tally(turn);
  if (turn.round() == 3) vote(turn);
  if (turn.round() == 4) commit(turn);
  fallback_.run(turn, [&] { return elected_value(turn.view()); });
}

Mmr23::Proposal Mmr23::proposal_in(View view) const {
  const Messages proposals = view.of(propose_);
  const Value first = proposals.smallest_value();
  if (!proposals.conflicting()) return {first, proposals};
  const Value second = (proposals - proposals.with(first)).smallest_value();
  return {bottom, proposals.with(first) | proposals.with(second)};
}

// Round 1.
void Mmr23::echo(Turn& turn) const {
  const auto [value, evidence] = proposal_in(turn.view());
  turn.multicast(echo_, value, evidence);
}

// Round 2.
void Mmr23::tally(Turn& turn) const {
  const auto [value, evidence] = proposal_in(turn.view());
  const Messages echoes = value.is_bottom() ? Messages() : turn.view().of(echo_).with(value);
  turn.multicast(
      {.kind = tally_, .value = value, .carried = evidence | echoes, .number = echoes.count()});
}

// Round 3. It relays every echo, so that a decider knows all the echoers that this voter knows.
void Mmr23::vote(Turn& turn) const {
  const auto [value, evidence] = proposal_in(turn.view());
  const Messages echoes = turn.view().of(echo_);
  const bool backed = !value.is_bottom() && turn.enough("echoes", echoes.with(value).count(),
                                                        echoes.count(), majority(echoes.count()));
  turn.multicast(vote_, backed ? value : bottom, evidence | echoes);
}

// Round 4. The lower median of the tallies is high exactly when a majority of them are.
void Mmr23::commit(Turn& turn) const {
  const View view = turn.view();
  const Value value = proposal_in(view).value;
  if (!turn.unless("the leader was silent or equivocated", value.is_bottom())) return;
  const int needed = majority(view.of(echo_).count());
  const Messages tallies = view.of(tally_);
  const Messages high =
      tallies.with(value).where([needed](Content tally) { return tally.number() >= needed; });
  if (turn.enough("tallies of most echoers", high.count(), tallies.count(),
                  majority(tallies.count()))) {
    turn.decide(value);
  }
}

Value Mmr23::elected_value(View view) const {
  const Messages votes = view.of(vote_);
  const auto [value, voters] = votes.plurality();
  return voters >= majority(votes.count()) ? value : bottom;
}

}  // namespace sleepysim
