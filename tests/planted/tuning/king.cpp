// Phase-king agreement, with f + 1 phases of three rounds. All say their values, and support one
// that n - f said. A party adopts a value with f + 1 supporters, and is firm on n - f. Whoever is
// not firm then takes the king's value.
//
// Quorums share a correct party, so the correct support at most one value in a phase. If one is
// firm, all adopt its value, the king too. So all agree after a correct king, and then stay firm.
#include <algorithm>
#include <string>
#include <utility>

#include "sleepysim/protocol.hpp"

namespace sleepysim::planted::king {
namespace {

enum class Flaw {
  none,
  stale_support,  // Supporters from earlier phases count towards being firm.
  capped_phases,  // It stops after five kings, however many parties may be corrupt.
};

constexpr Round phase_length = 3;
constexpr int phase_cap = 5;
constexpr Value default_value = 0;

template <Flaw flaw>
class King : public Protocol {
 public:
  explicit King(Setup& setup)
      : parties_(setup.parties()),
        f_(setup.rho().most_corrupt(parties_)),
        phases_(flaw == Flaw::capped_phases ? std::min(f_ + 1, phase_cap) : f_ + 1),
        say_(setup.declare({.name = "say", .rounds = {0}, .period = phase_length})),
        support_(setup.declare({.name = "support", .rounds = {1}, .period = phase_length})),
        decree_(setup.declare({.name = "decree", .rounds = {2}, .period = phase_length})) {}

  void step(Turn& turn) const override {
    switch (turn.round() % phase_length) {
      case 0: return say(turn);
      case 1: return support(turn);
      default: return adopt(turn);
    }
  }

 private:
  struct State {
    Value value;
    bool is_firm = false;
  };

  static PartyId king_in(Round round) { return round / phase_length; }

  void say(Turn& turn) const {
    State& state = turn.memory<State>();
    if (turn.round() == 0) {
      state.value = turn.input();
    } else if (!state.is_firm) {
      const Round last = turn.round() - 1;
      const Value decreed = turn.view().of(decree_, last).from(king_in(last)).smallest_value();
      state.value = decreed.is_bottom() ? default_value : decreed;
    }
    if (turn.round() < phases_ * phase_length) return turn.multicast(say_, state.value);
    turn.decide(state.value);
    turn.halt();
  }

  void support(Turn& turn) const {
    const auto [value, count] = turn.view().of(say_, turn.round() - 1).plurality();
    if (turn.enough("equal values", count, parties_, parties_ - f_)) {
      turn.multicast(support_, value);
    }
  }

  void adopt(Turn& turn) const {
    State& state = turn.memory<State>();
    const Messages fresh = turn.view().of(support_, turn.round() - 1);
    const auto [value, count] = fresh.plurality();
    if (turn.enough("supporters to adopt", count, parties_, f_ + 1)) state.value = value;

    const Messages counted = flaw == Flaw::stale_support ? turn.view().of(support_) : fresh;
    state.is_firm = turn.enough("supporters to be firm", counted.with(state.value).count(),
                                parties_, parties_ - f_);
    if (turn.party() == king_in(turn.round())) turn.multicast(decree_, state.value);
  }

  int parties_;
  int f_;
  int phases_;
  Kind say_, support_, decree_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::agreement,
          .participation = Participation::static_set,
          .resilience = Rho(1, 3),
          .latency_for = [](int parties,
                            Rho rho) { return (rho.most_corrupt(parties) + 1) * phase_length; },
          .corruption = CorruptionModel::kept_keys};
}

const RegisterProtocol<King<Flaw::none>> sound(claims("king", "Agreement under f + 1 kings"));
const RegisterProtocol<King<Flaw::stale_support>> stale_support(
    claims("king-stale-support", "Support from earlier phases makes a party firm"));
const RegisterProtocol<King<Flaw::capped_phases>> capped_phases(
    claims("king-capped-phases", "There are never more than five kings"));

}  // namespace
}  // namespace sleepysim::planted::king
