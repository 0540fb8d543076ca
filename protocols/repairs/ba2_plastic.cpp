#include "protocols/repairs/ba2_plastic.hpp"

#include "protocols/steps.hpp"

namespace sleepysim {

const RegisterProtocol<Ba2Plastic> ba2_plastic_registration({
    .name = "ba2-plastic",
    .summary = "2-round agreement up to the plastic ratio",
    .problem = Problem::agreement,
    .participation = Participation::dynamic,
    .resilience = Rho::plastic(),
    .latency = 2,
    .provenance = "this project, in place of ba2; argued and searched, not peer-reviewed",
    .corruption = CorruptionModel::static_set,
});

Ba2Plastic::Ba2Plastic(Setup& setup)
    : rho_(setup.rho()),
      echo_(setup.declare({.name = "echo", .rounds = {0}})),
      vote_(setup.declare(bundle("vote", 1, "echo"))),
      decided_(setup.declare({.name = "decided",
                              .rounds = {2},
                              .carries = {"vote"},
                              .valid =
                                  [this](Message decided) {
                                    return backers(decided.carried(), decided.value()).reached();
                                  }})),
      undecided_(setup.declare({.name = "undecided", .rounds = {2}, .holds = Holds::nothing})),
      fallback_(setup, 3) {}

void Ba2Plastic::step(Turn& turn) const {
  if (turn.round() == 0) turn.multicast(echo_, turn.input());
  if (turn.round() == 1) turn.multicast(vote_, bottom, turn.view().of(echo_));
  if (turn.round() == 2) tally(turn);
  fallback_.run(turn, [&] { return fallback_input(turn); });
}

// Only the value with the most echoes can be backed.
void Ba2Plastic::tally(Turn& turn) const {
  const Messages votes = turn.view().of(vote_);
  const Value value = votes.carried().plurality().value;
  const auto [voters, needed] = backers(votes, value);
  if (turn.enough("votes of enough weight", voters.size(), votes.count(), needed)) {
    turn.decide(value);
    turn.multicast(decided_, value, votes);
  } else {
    turn.multicast(undecided_);
  }
}

void Ba2Plastic::decide_late(Turn& turn) const {
  if (turn.round() < 3) return;
  const Messages decided = turn.view().of(decided_);
  const int senders = (decided | turn.view().of(undecided_)).count();
  follow_deciders(turn, decided, senders, majority(senders));
}

Value Ba2Plastic::fallback_input(Turn& turn) const {
  const Messages votes = turn.view().of(vote_);
  for (const Messages decided : turn.view().of(decided_).groups()) {
    const auto [voters, needed] = witnesses(votes, decided.content());
    if (turn.enough("witnesses of a decision", voters.size(), votes.count(), needed)) {
      return decided.content().value();
    }
  }
  return turn.input();
}

Ba2Plastic::Quorum Ba2Plastic::backers(Messages votes, Value value) const {
  const Messages echoes = votes.carried();
  return heavy_voters(votes, (echoes - echoes.with(value)).signers(), value);
}

Ba2Plastic::Quorum Ba2Plastic::witnesses(Messages votes, Content decided) const {
  const Parties missed = (votes - decided.carried()).signers();
  return heavy_voters(votes.not_from(missed), missed, std::nullopt);
}

// Raising k drops voters, which may raise k again. So k climbs to the least that can work.
Ba2Plastic::Quorum Ba2Plastic::heavy_voters(Messages votes, Parties suspects,
                                            std::optional<Value> value) const {
  Quorum quorum{votes.signers(), 0};
  while (quorum.reached()) {
    const int needed = correct_needed(rho_, (suspects | (votes.signers() - quorum.voters)).size());
    if (needed == quorum.needed) break;
    quorum = {weighing(votes, needed, value).signers(), needed};
  }
  return quorum;
}

}  // namespace sleepysim
