// Split brain: each corrupt party runs the protocol twice, once for each side of the correct ones.
//
// Against an event-driven protocol this is the Twins attack: the two sides are also kept apart for
// as long as the model allows.
#include <array>

#include "adversaries/strategies/toolkit.hpp"

namespace sleepysim::strategies {
namespace {

class Equivocate : public Adversary {
 public:
  explicit Equivocate(StrategySettings& /*settings*/) {}

  void act(Move& move) override {
    if (move.round() == 0) split(move);
    for (const Side& side : sides_) {
      move.add_to(side.persona, move.corrupt());
      move.tell(side.persona, move.play(side.persona, side.parties));
      const PartySet others = move.correct() - side.parties;
      if (keeps_to_its_side(move)) move.ignore(side.persona, others);
      if (move.protocol().event_driven) move.delay(others, side.parties, never);
    }
  }

 private:
  struct Side {
    Persona persona;
    PartySet parties;
  };

  /// Once the sides have met, a twin that heard only its own would fall behind and never lead.
  static bool keeps_to_its_side(const Move& move) {
    return !move.protocol().event_driven || move.latest_view() == 0 ||
           move.round() * move.delta() < move.gst().value_or(0);
  }

  void split(Move& move) {
    const auto [favourite, underdog] = rivals_of(move);
    const PartySet first = first_side(move, favourite);
    sides_[0] = {move.create_persona(move.corrupt(), favourite), first};
    sides_[1] = {move.create_persona(move.corrupt(), underdog), move.correct() - first};
  }

  /// Where inputs differ, each side is told what it already believes.
  static PartySet first_side(const Move& move, Value favourite) {
    PartySet believers;
    for (const PartyId party : move.correct()) {
      if (move.input(party) == favourite) believers.insert(party);
    }
    const bool divided =
        move.protocol().problem == Problem::agreement && !(move.awake(0) - believers).empty();
    return divided ? believers : share_of_correct(move, 0.5);
  }

  std::array<Side, 2> sides_;
};

const RegisterStrategy<Equivocate> equivocate({
    .name = "equivocate",
    .summary = "Split brain: plays one value to one side and another to the other",
    .needs_corrupt_leader = true,
});

}  // namespace
}  // namespace sleepysim::strategies
