#include "protocols/repairs/ba2_weighted.hpp"

#include "protocols/steps.hpp"

namespace sleepysim {

const RegisterProtocol<Ba2Weighted> ba2_weighted_registration({
    .name = "ba2-weighted",
    .summary = "2-round agreement up to the golden ratio",
    .problem = Problem::agreement,
    .participation = Participation::dynamic,
    .resilience = Rho::golden(),
    .latency = 2,
    .provenance = "this project, in place of ba2; argued and searched, not peer-reviewed",
    .corruption = CorruptionModel::static_set,
});

Ba2Weighted::Ba2Weighted(Setup& setup)
    : rho_(setup.rho()),
      echo_(setup.declare({.name = "echo", .rounds = {0}})),
      vote_(setup.declare(certificate("vote", 1, "echo"))),
      forward_(setup.declare(bundle("forward", 2, "vote"))),
      decided_(setup.declare({.name = "decided", .rounds = {2}})),
      fallback_(setup, 3) {}

void Ba2Weighted::step(Turn& turn) const {
  if (turn.round() == 0) turn.multicast(echo_, turn.input());
  if (turn.round() == 1) vote(turn);
  if (turn.round() == 2) tally(turn);
  fallback_.run(turn, [&] { return fallback_input(turn); });
}

void Ba2Weighted::vote(Turn& turn) const {
  const Messages echoes = turn.view().of(echo_);
  certify(turn, vote_, echoes.plurality().value, echoes);
}

void Ba2Weighted::tally(Turn& turn) const {
  const Messages votes = turn.view().of(vote_);
  const Messages best = unrivalled(votes);
  turn.multicast(forward_, bottom, best);
  if (turn.enough("unrivalled votes", best.count(), votes.count(), rho_.quorum(votes.count()))) {
    turn.decide(best.smallest_value());
    turn.multicast(decided_, best.smallest_value());
  }
}

void Ba2Weighted::decide_late(Turn& turn) const {
  if (turn.round() < 3) return;
  const int forwarders = turn.view().of(forward_).count();
  follow_deciders(turn, turn.view().of(decided_), forwarders, rho_.quorum(forwarders));
}

// The value of the heaviest vote that more than rho |V| parties match or outweigh for that value.
Value Ba2Weighted::fallback_input(Turn& turn) const {
  const Messages votes = turn.view().of(vote_);
  const int needed = rho_.more_than_share(votes.count());
  Support best;
  for (const Value value : votes.values()) {
    const std::vector<Messages> lightest_first = votes.with(value).groups();
    Parties voters;
    for (auto group = lightest_first.rbegin(); group != lightest_first.rend(); ++group) {
      voters = voters | group->signers();
      if (voters.size() < needed) continue;
      const Support backed{value, group->content().weight()};
      if (backed.beats(best)) best = backed;
      break;
    }
  }
  return best.value;
}

}  // namespace sleepysim
