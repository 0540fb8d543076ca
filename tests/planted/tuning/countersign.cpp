// Broadcast in the manner of Dolev and Strong. In round r a party accepts a value that r parties
// have signed, the leader among them. It then endorses the value, and passes the signatures on.
// After round f + 1 it decides the one value that it accepted, or else bottom.
//
// What a correct party accepts by round f, all see a round later with one more signature. Of the
// f + 1 signers needed in the last round one is correct, and has passed the value on. So all accept
// the same one value, or all accept none, or all accept two.
#include <algorithm>
#include <numeric>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "sleepysim/protocol.hpp"

namespace sleepysim::planted::countersign {
namespace {

enum class Flaw {
  none,
  leader_twice,  // A leader that endorses its own proposal counts as two signers.
};

std::vector<Round> endorsing_rounds(int f) {
  std::vector<Round> rounds(std::max(1, f));
  std::iota(rounds.begin(), rounds.end(), 1);
  return rounds;
}

template <Flaw flaw>
class Countersign : public Protocol {
 public:
  explicit Countersign(Setup& setup)
      : parties_(setup.parties()),
        f_(setup.rho().most_corrupt(parties_)),
        propose_(setup.declare({.name = "propose", .rounds = {0}, .signer = Signer::leader})),
        endorse_(setup.declare({.name = "endorse",
                                .rounds = endorsing_rounds(f_),
                                .carries = {"propose", "endorse"},
                                .certificate = true})) {}

  void step(Turn& turn) const override {
    if (turn.round() == 0) {
      if (turn.is_leader()) turn.multicast(propose_, turn.input());
      return;
    }
    Accepted& accepted = turn.memory<Accepted>();
    for (const Value value : turn.view().of(propose_).values()) {
      if (accepted.size() < 2 && !accepted.contains(value) && accept(turn, value)) {
        accepted.insert(value);
      }
    }
    if (turn.round() <= f_) return;
    const bool is_unique = turn.unless("it accepted no value, or two", accepted.size() != 1);
    turn.decide(is_unique ? *accepted.begin() : bottom);
    turn.halt();
  }

 private:
  using Accepted = std::set<Value>;

  bool accept(Turn& turn, Value value) const {
    const Messages signatures = turn.view().with(value);
    const int signers =
        flaw == Flaw::leader_twice ? 1 + signatures.of(endorse_).count() : signatures.count();
    if (!turn.enough("signers", signers, parties_, turn.round())) return false;
    if (turn.round() <= f_ && !turn.is_leader()) turn.multicast(endorse_, value, signatures);
    return true;
  }

  int parties_;
  int f_;
  Kind propose_, endorse_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::broadcast,
          .participation = Participation::static_set,
          .resilience = Rho(1, 2),
          .latency_for = [](int parties, Rho rho) { return rho.most_corrupt(parties) + 1; },
          .corruption = CorruptionModel::kept_keys};
}

const RegisterProtocol<Countersign<Flaw::none>> sound(
    claims("countersign", "Broadcast that asks for one more signer in each round"));
const RegisterProtocol<Countersign<Flaw::leader_twice>> leader_twice(
    claims("countersign-leader-twice", "The leader counts as proposer, and again as endorser"));

}  // namespace
}  // namespace sleepysim::planted::countersign
