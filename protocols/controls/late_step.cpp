// A control for `delta-check`: ba1, but a party that wakes inside a round runs the step that it
// missed. Its messages then reach only some parties by the next boundary, as a corrupt party's may.
#include "protocols/paper/ba1.hpp"

namespace sleepysim {
namespace {

class LateStepControl final : public Ba1 {
 public:
  using Ba1::Ba1;

  void step(Turn& turn) const override {
    turn.memory<NextStep>().round = turn.round() + 1;
    Ba1::step(turn);
  }

  void on_wake(Turn& turn) const override {
    decide_late(turn);
    if (turn.memory<NextStep>().round <= turn.round()) step(turn);
  }

 private:
  struct NextStep {
    Round round = 0;
  };
};

const RegisterProtocol<LateStepControl> late_step_registration({
    .name = "control-late-step",
    .summary = "ba1, with a late waker running the step that it missed",
    .problem = Problem::agreement,
    .resilience = Rho::root_two(),
    .latency = 1,
    .provenance = "a control that delta-check must catch",
    .unsafe = "it is a control, in which a late waker runs the step that it missed",
    .corruption = CorruptionModel::static_set,
});

}  // namespace
}  // namespace sleepysim
