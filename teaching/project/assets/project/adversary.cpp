// The corrupt parties lead a double life: with input 1 towards some parties, and 0 towards the
// rest.
#include <sleepysim/adversary.hpp>

namespace {

using namespace sleepysim;

class TwoFaced : public Adversary {
 public:
  explicit TwoFaced(StrategySettings& settings) : share_(settings.share("share", 0.5)) {}

  // Runs in each round after the correct parties have sent.
  void act(Move& move) override {
    if (move.round() == 0) {
      one_ = move.create_persona(move.corrupt(), 1);
      zero_ = move.create_persona(move.corrupt(), 0);
    }
    // Parties that are corrupted during the run join both.
    move.add_to(one_, move.corrupt());
    move.add_to(zero_, move.corrupt());
    const PartySet some = PartySet::all(static_cast<int>(share_ * move.parties()));
    move.send(move.run(one_), some);
    move.send(move.run(zero_), PartySet::all(move.parties()) - some);
  }

 private:
  double share_;
  Persona one_;
  Persona zero_;
};

const RegisterStrategy<TwoFaced> registration({
    .name = "PROJECT-NAME-attack",
    .summary = "Shows input 1 to a `share` of the parties, and 0 to the rest",
});

}  // namespace
