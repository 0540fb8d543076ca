#include "protocols/earlier/dolev_strong.hpp"

#include <algorithm>
#include <numeric>

namespace sleepysim {

const RegisterProtocol<DolevStrong> dolev_strong_registration({
    .name = "dolev-strong",
    .summary = "broadcast in f + 1 rounds for any f < N, by signature chains",
    .problem = Problem::broadcast,
    .participation = Participation::static_set,
    .resilience = {1, 1},
    .latency_for = [](int parties, Rho rho) { return rho.most_corrupt(parties) + 1; },
    .provenance = "Dolev, Strong 1983, as described by Abraham, Nayak 2019",
    .corruption = CorruptionModel::static_set,
});

namespace {

std::vector<Round> relay_rounds(int f) {
  std::vector<Round> rounds(std::max(1, f));
  std::iota(rounds.begin(), rounds.end(), 1);
  return rounds;
}

struct SignatureChain {
  Messages last_links;
  int length = 0;
};

/// Its last links differ only in their signer, and each adds a signer to those before it.
SignatureChain longest_chain(Messages messages) {
  SignatureChain longest;
  for (const Messages group : messages.groups()) {
    Parties earlier;
    for (Messages links = group.content().carried(); !links.empty(); links = links.carried()) {
      earlier = earlier | links.signers();
    }
    const Messages last_links = group.not_from(earlier);
    if (!last_links.empty() && earlier.size() >= longest.length) {
      longest = {last_links, earlier.size() + 1};
    }
  }
  return longest;
}

Messages first_link(Messages links) {
  const PartySet signers = links.signers().to_set();
  return links.from(*signers.begin());
}

}  // namespace

DolevStrong::DolevStrong(Setup& setup)
    : parties_(setup.parties()),
      f_(setup.rho().most_corrupt(parties_)),
      propose_(setup.declare({.name = "propose", .rounds = {0}, .signer = Signer::leader})),
      relay_(setup.declare({.name = "relay",
                            .rounds = relay_rounds(f_),
                            .carries = {"propose", "relay"},
                            .certificate = true})) {}

void DolevStrong::step(Turn& turn) const {
  auto& accepted = turn.memory<Accepted>();
  if (turn.round() == 0 && turn.is_leader()) {
    accepted.push_back(turn.input());
    turn.multicast(propose_, turn.input());
  }
  if (turn.round() > 0) accept_chains(turn, accepted);
  if (turn.round() > f_) {
    const bool unique = turn.unless("it accepted no value, or two", accepted.size() != 1);
    turn.decide(unique ? accepted.front() : bottom);
    turn.halt();
  }
}

// Rounds 1 to f + 1. In the last it is too late to relay.
void DolevStrong::accept_chains(Turn& turn, Accepted& accepted) const {
  for (const Value value : turn.view().values()) {
    if (accepted.size() == 2) return;
    if (std::ranges::find(accepted, value) != accepted.end()) continue;
    const auto [last_links, length] = longest_chain(turn.view().with(value));
    if (!turn.enough("signatures in a chain", length, parties_, turn.round())) continue;
    accepted.push_back(value);
    if (turn.round() <= f_) turn.multicast(relay_, value, first_link(last_links));
  }
}

}  // namespace sleepysim
