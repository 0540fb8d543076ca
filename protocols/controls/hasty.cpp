// A control for `delta-check`: bb2, but deciding as soon as the votes so far make a quorum. The
// quorum is a share of the votes heard, so in a half-delivered round a single vote makes one.
#include "protocols/paper/bb2.hpp"

namespace sleepysim {
namespace {

class HastyControl final : public Bb2 {
 public:
  using Bb2::Bb2;

  void on_arrival(Turn& turn) const override {
    if (turn.round() != 1) return;
    const Messages votes = turn.view().of(vote_);
    const auto [value, voters] = votes.plurality();
    if (!turn.view().of(echo_).conflicting() &&
        turn.enough("votes so far", voters, votes.count(), rho_.quorum(votes.count()))) {
      turn.decide(value);
    }
  }
};

const RegisterProtocol<HastyControl> hasty_registration({
    .name = "control-hasty",
    .summary = "bb2, deciding without waiting out the round",
    .problem = Problem::broadcast,
    .resilience = Rho::golden(),
    .latency = 2,
    .provenance = "a control that delta-check must catch",
    .unsafe = "it is a control, which decides on a half-delivered round",
    .reacts_to_arrivals = true,
    .corruption = CorruptionModel::static_set,
});

}  // namespace
}  // namespace sleepysim
