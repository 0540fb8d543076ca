// Holds correct messages for as long as the model allows: until GST + Delta, and then for Delta.
#include "adversaries/strategies/toolkit.hpp"

namespace sleepysim::strategies {
namespace {

class Hold : public Adversary {
 public:
  explicit Hold(StrategySettings& settings) : share_(settings.share("to", 1)) {}

  void act(Move& move) override {
    if (move.round() == 0)
      held_ = share_ == 1 ? PartySet::all(move.parties()) : share_of_correct(move, share_);
    move.delay(PartySet::all(move.parties()), held_, never);
  }

 private:
  double share_;
  PartySet held_;
};

const RegisterStrategy<Hold> hold({
    .name = "hold",
    .summary = "Holds every correct message for as long as the model allows",
    .needs_no_corrupt_party = true,
});

}  // namespace
}  // namespace sleepysim::strategies
