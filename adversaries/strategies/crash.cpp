// The corrupt parties follow the protocol, and then stop for good.
#include "sim/model/limits.hpp"
#include "sleepysim/adversary.hpp"

namespace sleepysim::strategies {
namespace {

class Crash : public Adversary {
 public:
  explicit Crash(StrategySettings& settings)
      : round_(static_cast<Round>(settings.integer("round", 1, 0, limits::rounds))) {}

  void act(Move& move) override {
    if (move.round() >= round_) return;
    if (move.round() == 0) persona_ = move.create_persona(move.corrupt());
    move.add_to(persona_, move.corrupt());
    move.play(persona_, PartySet::all(move.parties()));
  }

 private:
  /// The first silent round.
  Round round_;
  Persona persona_;
};

const RegisterStrategy<Crash> crash({
    .name = "crash",
    .summary = "Follows the protocol, then falls silent at a given round",
});

}  // namespace
}  // namespace sleepysim::strategies
