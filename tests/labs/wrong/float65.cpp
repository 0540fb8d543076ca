// A wrong answer to lab 5. Its quorum is 65% in place of 2/3, which first fails with 23 parties.
#include <sleepysim/protocol.hpp>

namespace {

using namespace sleepysim;

/// Bottom if no value has a quorum.
Value quorum_value(const Turn& turn, Kind kind) {
  const Messages heard = turn.view().of(kind);
  const auto [value, count] = heard.plurality();
  return count > static_cast<int>(0.65 * heard.count()) ? value : bottom;
}

class Mine : public Protocol {
 public:
  explicit Mine(Setup& setup)
      : echo_(setup.declare({.name = "echo", .rounds = {0}})),
        vote_(setup.declare({.name = "vote", .rounds = {1}, .holds = Holds::value_or_bottom})),
        fallback_(setup, 2) {}

  void step(Turn& turn) const override {
    if (turn.round() == 0) turn.multicast(echo_, turn.input());
    if (turn.round() == 1) turn.multicast(vote_, quorum_value(turn, echo_));
    fallback_.run(turn, [&] { return turn.view().of(vote_).plurality().value; });
  }

  void decide_late(Turn& turn) const override {
    if (turn.round() < 2) return;
    const Value value = quorum_value(turn, vote_);
    if (!value.is_bottom()) turn.decide(value);
  }

 private:
  Kind echo_;
  Kind vote_;
  Fallback fallback_;
};

const RegisterProtocol<Mine> registration({.name = "mine", .resilience = Rho(1, 3), .latency = 2});

}  // namespace
