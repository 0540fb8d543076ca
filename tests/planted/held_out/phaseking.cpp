// Berman, Garay and Perry's phase king, an agreement for n > 3f. It has f + 1 phases, and party k
// is the king of phase k. Parties send their values, and back one that n - f sent. They adopt a
// value that f + 1 back, and are firm on it if n - f do. Whoever is not firm then takes the king's
// value.
//
// Two quorums share a correct party, so correct parties back one value in a phase. If one is firm,
// all adopt its value, the king too. So all agree after a correct king, and are firm from then on.
#include <string>
#include <utility>

#include "sleepysim/protocol.hpp"

namespace sleepysim::planted::phaseking {
namespace {

enum class Flaw {
  none,
  stays_firm,   // Firmness is not cleared between phases.
  three_kings,  // A party decides early once three kings in a row have sent the value that it held.
};

constexpr Round phase_length = 3;

template <Flaw flaw>
class PhaseKing : public Protocol {
 public:
  explicit PhaseKing(Setup& setup)
      : parties_(setup.parties()),
        faults_(setup.rho().most_corrupt(parties_)),
        value_(setup.declare({.name = "value", .rounds = {0}, .period = phase_length})),
        back_(setup.declare({.name = "back", .rounds = {1}, .period = phase_length})),
        decree_(setup.declare({.name = "decree", .rounds = {2}, .period = phase_length})) {}

  void step(Turn& turn) const override {
    switch (turn.round() % phase_length) {
      case 0: return begin_phase(turn);
      case 1: return back(turn);
      default: return adopt(turn);
    }
  }

 private:
  struct State {
    Value value;
    bool is_firm = false;
    int agreeing_kings = 0;
  };

  static Messages just_sent(const Turn& turn, Kind kind) {
    return turn.view().of(kind, turn.round() - 1);
  }

  void begin_phase(Turn& turn) const {
    State& state = turn.memory<State>();
    const int phase = turn.round() / phase_length;
    if (phase == 0) state.value = turn.input();
    if (phase > 0) hear_king(turn, phase - 1);
    if (phase <= faults_) return turn.multicast(value_, state.value);
    if (!turn.has_decided()) turn.decide(state.value);
    turn.halt();
  }

  void hear_king(Turn& turn, PartyId king) const {
    State& state = turn.memory<State>();
    const Value decreed = just_sent(turn, decree_).from(king).smallest_value();
    state.agreeing_kings = decreed == state.value ? state.agreeing_kings + 1 : 0;
    if (!decreed.is_bottom() && turn.unless("it is firm", state.is_firm)) state.value = decreed;
    if (flaw == Flaw::three_kings && !turn.has_decided() &&
        turn.enough("agreeing kings", state.agreeing_kings, king + 1, 3)) {
      turn.decide(state.value);
    }
  }

  void back(Turn& turn) const {
    const auto [value, senders] = just_sent(turn, value_).plurality();
    if (turn.enough("values", senders, parties_, parties_ - faults_)) turn.multicast(back_, value);
  }

  void adopt(Turn& turn) const {
    State& state = turn.memory<State>();
    const auto [value, backers] = just_sent(turn, back_).plurality();
    if (turn.enough("backers to adopt", backers, parties_, faults_ + 1)) state.value = value;
    if (flaw != Flaw::stays_firm) state.is_firm = false;
    if (turn.enough("backers", backers, parties_, parties_ - faults_)) state.is_firm = true;
    if (turn.party() == turn.round() / phase_length) turn.multicast(decree_, state.value);
  }

  int parties_;
  int faults_;
  Kind value_, back_, decree_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::agreement,
          .participation = Participation::static_set,
          .resilience = Rho(1, 3),
          .latency_for = [](int parties, Rho rho) {
            return phase_length * (rho.most_corrupt(parties) + 1);
          }};
}

const RegisterProtocol<PhaseKing<Flaw::none>> sound(
    claims("phaseking", "Agreement in f + 1 phases, each with a king"));
const RegisterProtocol<PhaseKing<Flaw::stays_firm>> stays_firm(
    claims("phaseking-stays-firm", "A party that was firm once ignores every later king"));
const RegisterProtocol<PhaseKing<Flaw::three_kings>> three_kings(
    claims("phaseking-three-kings", "Decides early when three kings in a row agree with it"));

}  // namespace
}  // namespace sleepysim::planted::phaseking
