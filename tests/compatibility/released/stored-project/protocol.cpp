// A two-round broadcast for rho up to 1/4: the leader proposes, all vote, and a quorum decides.
//
// Why it is safe: a value with more than 3/4 of the votes that one party knows is the plurality for
// every party. So all enter the fallback with that value, and the fallback decides it too.
#include <sleepysim/protocol.hpp>

namespace {

using namespace sleepysim;

class QuorumBroadcast : public Protocol {
 public:
  explicit QuorumBroadcast(Setup& setup)
      : rho_(setup.rho()),
        propose_(setup.declare({.name = "propose", .rounds = {0}, .signer = Signer::leader})),
        vote_(setup.declare({.name = "vote", .rounds = {1}, .holds = Holds::value_or_bottom})),
        fallback_(setup, 2) {}

  void step(Turn& turn) const override {
    const View view = turn.view();
    if (turn.round() == 0 && turn.is_leader()) turn.multicast(propose_, turn.input());
    if (turn.round() == 1) turn.multicast(vote_, view.of(propose_).smallest_value());
    fallback_.run(turn, [&] { return view.of(vote_).plurality().value; });
  }

  // Runs before each step of an undecided party, so one that slept through round 2 decides too.
  void decide_late(Turn& turn) const override {
    if (turn.round() < 2) return;
    const Messages votes = turn.view().of(vote_);
    const auto [value, voters] = votes.plurality();
    if (turn.enough("votes", voters, votes.count(), rho_.quorum(votes.count()))) turn.decide(value);
  }

 private:
  Rho rho_;
  Kind propose_;
  Kind vote_;
  Fallback fallback_;
};

const RegisterProtocol<QuorumBroadcast> registration({
    .name = "stored-project",
    .summary = "The leader proposes, all vote, and a quorum decides",
    .problem = Problem::broadcast,
    .participation = Participation::dynamic,
    .resilience = Rho(1, 4),
    .latency = 2,
});

}  // namespace
