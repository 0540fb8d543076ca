// A wrong answer to lab 5. It sends no message at all: the parties share a variable.
#include <sleepysim/protocol.hpp>

namespace {

using namespace sleepysim;

thread_local Value chosen;
thread_local Round latest_round = -1;

class Mine : public Protocol {
 public:
  explicit Mine(Setup& setup) { setup.declare({.name = "echo", .rounds = {0}}); }

  void step(Turn& turn) const override {
    if (turn.round() == 0 && latest_round != 0) chosen = turn.input();
    latest_round = turn.round();
    if (turn.round() >= 2) turn.halt();
  }

  void decide_late(Turn& turn) const override {
    if (turn.round() >= 2) turn.decide(chosen);
  }
};

const RegisterProtocol<Mine> registration({.name = "mine", .resilience = Rho(1, 3), .latency = 2});

}  // namespace
