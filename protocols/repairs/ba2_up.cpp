#include "protocols/repairs/ba2_up.hpp"

#include <algorithm>
#include <ranges>

#include "protocols/steps.hpp"

namespace sleepysim {

const RegisterProtocol<Ba2Up> ba2_up_registration({
    .name = "ba2-up",
    .summary = "2-round agreement when the awake set never changes",
    .problem = Problem::agreement,
    .participation = Participation::unknown,
    .resilience = {1, 2},
    .latency = 2,
    .provenance = "this project, in place of ba2; argued and searched, not peer-reviewed",
    .corruption = CorruptionModel::static_set,
});

Ba2Up::Ba2Up(Setup& setup)
    : echo_(setup.declare({.name = "echo", .rounds = {0}})),
      vote_(setup.declare(bundle("vote", 1, "echo"))),
      forward_(setup.declare(bundle("forward", 2, "vote"))),
      fallback_(setup, 3) {}

void Ba2Up::step(Turn& turn) const {
  if (turn.round() == 0) turn.multicast(echo_, turn.input());
  if (turn.round() == 1) turn.multicast(vote_, bottom, turn.view().of(echo_));
  if (turn.round() == 2) tally(turn);
  fallback_.run(turn, [&] { return fallback_input(turn); });
}

// Voters outnumber the other echoers if they are a majority of the two together.
void Ba2Up::tally(Turn& turn) const {
  const Messages votes = turn.view().of(vote_);
  const Value value = heaviest_value(votes).value;
  const Messages best = weighing(votes, heaviest_value(votes, value).count + 1, value);
  const int present = (turn.view().of(echo_).signers() | best.signers()).size();
  if (turn.enough("unrivalled votes", best.count(), present, majority(present))) {
    turn.decide(value);
    turn.multicast(forward_, bottom, best);
  }
}

Value Ba2Up::fallback_input(Turn& turn) const {
  const Messages votes = turn.view().of(vote_);
  const Value best = best_backed(votes, votes.from(turn.party()).carried().signers());
  return best.is_bottom() ? turn.input() : best;
}

Value Ba2Up::best_backed(Messages votes, Parties echoers) {
  const Messages echoes = votes.carried();
  Support best;
  for (const Value value : echoes.values()) {
    const auto is_backed = [&](int weight) {
      const Parties voters = weighing(votes, weight, value).signers();
      return voters.size() > (echoers - voters).size();
    };
    // The last of these is more than any vote weighs.
    const auto weights = std::views::iota(1, echoes.with(value).count() + 2);
    const int greatest = *std::ranges::partition_point(weights, is_backed) - 1;
    if (greatest > best.count) best = {value, greatest};
  }
  return best.value;
}

Support Ba2Up::heaviest_value(Messages votes, Value except) {
  Support best;
  for (const Messages group : votes.groups()) {
    const Messages echoes = group.content().carried();
    const Support support = (echoes - echoes.with(except)).plurality();
    if (support.beats(best)) best = support;
  }
  return best;
}

}  // namespace sleepysim
