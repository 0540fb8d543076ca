// A control for `delta-check`: bb2, but voting for whichever of the leader's echoes came first.
// It stays safe, yet its outcome depends on the order of arrival, which Delta = 1 hides.
#include "protocols/paper/bb2.hpp"
#include "protocols/steps.hpp"

namespace sleepysim {
namespace {

class FirstEchoControl final : public Bb2 {
 public:
  using Bb2::Bb2;

 private:
  void vote(Turn& turn) const override {
    const std::vector<Arrival> echoes = turn.arrivals(echo_);
    const Value first = echoes.empty() ? bottom : echoes.front().message.value();
    certify(turn, vote_, first, turn.view().of(echo_));
  }
};

const RegisterProtocol<FirstEchoControl> first_echo_registration({
    .name = "control-first-echo",
    .summary = "bb2, voting for whichever echo came first",
    .problem = Problem::broadcast,
    .resilience = Rho::golden(),
    .latency = 2,
    .provenance = "a control that delta-check must catch",
    .unsafe = "it is a control, whose outcome depends on the order of arrival",
    .corruption = CorruptionModel::static_set,
});

}  // namespace
}  // namespace sleepysim
