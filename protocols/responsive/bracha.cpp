#include "protocols/responsive/bracha.hpp"

#include <utility>

namespace sleepysim {

const RegisterProtocol<Bracha> bracha_registration({
    .name = "bracha",
    .summary = "Reliable broadcast in 3 message delays, with no timers",
    .problem = Problem::reliable_broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 3,
    .provenance = "Bracha. Rules confirmed in the account on Decentralized Thoughts",
    .corruption = CorruptionModel::kept_keys,
    .synchrony = SynchronyModel::asynchronous,
    .options = Bracha::options(),
});

std::vector<ProtocolOption> Bracha::options() {
  return {{"quorum", "n-f", "Echoes that make a party vote, and votes that make it deliver"}};
}

Bracha::Bracha(Setup& setup, bool amplifies)
    : propose_(setup.declare({.name = "propose", .signer = Signer::leader})),
      echo_(setup.declare({.name = "echo"})),
      vote_(setup.declare({.name = "vote"})) {
  const int quorum = setup.quorum_option("quorum");
  const int f = setup.rho().most_corrupt(setup.parties());
  on_message(propose_, &Bracha::echo);
  on_quorum(echo_, quorum, &Bracha::vote);
  if (amplifies) on_quorum(vote_, f + 1, &Bracha::vote);
  on_quorum(vote_, quorum, &Bracha::deliver);
}

void Bracha::start(Turn& turn) const {
  if (turn.is_leader()) turn.multicast(propose_, turn.input());
}

void Bracha::echo(Turn& turn, Message proposal) const {
  if (!std::exchange(turn.memory<State>().has_echoed, true))
    turn.multicast(echo_, proposal.value());
}

void Bracha::vote(Turn& turn, Messages support) const {
  if (!std::exchange(turn.memory<State>().has_voted, true))
    turn.multicast(vote_, support.content().value());
}

void Bracha::deliver(Turn& turn, Messages votes) const {
  turn.decide(votes.content().value());
  turn.halt();
}

}  // namespace sleepysim
