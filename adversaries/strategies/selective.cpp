// The corrupt parties follow the protocol, but only some correct parties hear them.
#include "adversaries/strategies/toolkit.hpp"

namespace sleepysim::strategies {
namespace {

class Selective : public Adversary {
 public:
  explicit Selective(StrategySettings& settings) : share_(settings.share("to", 0.5)) {}

  void act(Move& move) override {
    if (move.round() == 0) {
      persona_ = move.create_persona(move.corrupt());
      audience_ = share_of_correct(move, share_);
    }
    move.add_to(persona_, move.corrupt());
    move.play(persona_, audience_ | move.corrupt());
  }

 private:
  double share_;
  Persona persona_;
  PartySet audience_;
};

const RegisterStrategy<Selective> selective({
    .name = "selective",
    .summary = "Follows the protocol, but delivers to only some parties",
});

}  // namespace
}  // namespace sleepysim::strategies
