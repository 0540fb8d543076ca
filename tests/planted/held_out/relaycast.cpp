// A broadcast after Dolev and Strong, for a correct majority. In round r a party accepts a value
// that r parties have signed, the leader among them. It adds its own link and passes the links on,
// for two values at most. In round f + 1 it decides the only value that it accepted, or else
// bottom.
//
// A value that is accepted before the last round reaches all with enough signers a round later. One
// that is accepted in the last has a correct signer, who has passed it on already.
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "sleepysim/protocol.hpp"

namespace sleepysim::planted::relaycast {
namespace {

enum class Flaw {
  none,
  counts_links,  // It counts a value's links, and not their signers, so a party can sign twice.
};

Round deciding_round(int parties, Rho rho) {
  return rho.most_corrupt(parties) + 1;
}

std::vector<Round> rounds_before(Round end) {
  std::vector<Round> rounds;
  rounds.reserve(end);
  for (Round round = 0; round < end; ++round) rounds.push_back(round);
  return rounds;
}

template <Flaw flaw>
class Relaycast : public Protocol {
 public:
  explicit Relaycast(Setup& setup)
      : parties_(setup.parties()),
        leader_(setup.leader()),
        last_round_(deciding_round(parties_, setup.rho())),
        link_(setup.declare(
            {.name = "link", .rounds = rounds_before(last_round_), .carries = {"link"}})) {}

  void step(Turn& turn) const override {
    Accepted& accepted = turn.memory<Accepted>();
    if (turn.round() == 0 && turn.is_leader()) accept(turn, turn.input(), {});
    const Messages links = turn.view().of(link_);
    for (const Value value : links.from(leader_).values()) {
      if (accepted.size() == 2 || accepted.contains(value)) continue;
      const Messages chain = links.with(value);
      const int length = flaw == Flaw::counts_links ? chain.size() : chain.count();
      if (turn.enough("signatures", length, parties_, turn.round())) accept(turn, value, chain);
    }
    if (turn.round() < last_round_) return;
    turn.decide(accepted.size() == 1 ? *accepted.begin() : bottom);
    turn.halt();
  }

 private:
  using Accepted = std::set<Value>;

  void accept(Turn& turn, Value value, Messages chain) const {
    turn.memory<Accepted>().insert(value);
    if (turn.round() < last_round_) turn.multicast(link_, value, chain);
  }

  int parties_;
  PartyId leader_;
  Round last_round_;
  Kind link_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::broadcast,
          .participation = Participation::static_set,
          .resilience = Rho(1, 2),
          .latency_for = deciding_round};
}

const RegisterProtocol<Relaycast<Flaw::none>> sound(
    claims("relaycast", "Broadcast by chains of signatures, in f + 1 rounds"));
const RegisterProtocol<Relaycast<Flaw::counts_links>> counts_links(
    claims("relaycast-counts-links", "A chain may hold the same signer twice"));

}  // namespace
}  // namespace sleepysim::planted::relaycast
