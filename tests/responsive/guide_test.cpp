// The protocols of docs/guides/event-driven.md do what it says.
#include "sleepysim/events.hpp"
#include "tests/responsive/responsive_runs.hpp"

namespace sleepysim {
namespace {

class Quick : public EventProtocol {
 public:
  explicit Quick(Setup& setup)
      : value_(setup.declare({.name = "value", .signer = Signer::leader})),
        echo_(setup.declare({.name = "echo"})) {
    on_message(value_, &Quick::echo);
    on_quorum(echo_, setup.rho().quorum(setup.parties()), &Quick::decide);
  }

  void start(Turn& turn) const override {
    if (turn.is_leader()) turn.multicast(value_, turn.input());
    turn.set_timer(3 * turn.delta());
  }
  void echo(Turn& turn, Message sent) const { turn.multicast(echo_, sent.value()); }
  void decide(Turn& turn, Messages echoes) const { turn.decide(echoes.content().value()); }
  void on_timer(Turn& turn, int /*timer*/) const override { turn.decide(bottom); }

 private:
  Kind value_, echo_;
};

const RegisterProtocol<Quick> quick(
    {.name = "quick", .problem = Problem::broadcast, .latency = 2, .halts = false});

class Careful : public EventProtocol {
 public:
  explicit Careful(Setup& setup)
      : value_(setup.declare({.name = "value", .signer = Signer::leader})),
        echo_(setup.declare({.name = "echo"})),
        proof_(setup.declare({.name = "proof", .carries = {"echo"}})) {
    on_message(value_, &Careful::echo);
    on_quorum(echo_, setup.quorum_option("quorum"), &Careful::decide);
  }

  void start(Turn& turn) const override {
    if (turn.is_leader()) turn.multicast(value_, turn.input());
  }
  void echo(Turn& turn, Message sent) const {
    bool& has_echoed = turn.memory<bool>();
    if (!has_echoed) turn.multicast(echo_, sent.value());
    has_echoed = true;
  }
  void decide(Turn& turn, Messages echoes) const {
    turn.multicast(proof_, echoes.content().value(), echoes);
    turn.decide(echoes.content().value());
    turn.halt();
  }

 private:
  Kind value_, echo_, proof_;
};

const RegisterProtocol<Careful> careful({
    .name = "careful",
    .problem = Problem::reliable_broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 2,
    .synchrony = SynchronyModel::asynchronous,
    .options = {{"quorum", "n-f", "Echoes that decide"}},
});

}  // namespace

namespace testing {
namespace {

Outcome run_from_guide(const std::string& protocol, const std::string& more) {
  return run_yaml("parties: 4\nrho: 1/3\nprotocol: " + protocol + "\n" + more);
}

TEST(EventDrivenGuide, SlowMessagesBreakQuickAndNotCareful) {
  for (const char* attack : {"network: {faults: [{from: 0, until: 10, partition: [0-2, 3]}]}",
                             "network: {gst: 10}\nadversary: {strategy: {kind: hold, to: 25%}}"}) {
    EXPECT_TRUE(run_from_guide("quick", attack).verdicts.agreement.violated()) << attack;
    const Outcome mended = run_from_guide("careful", attack);
    EXPECT_EQ(failure_of(mended), "") << attack;
    EXPECT_EQ(mended.verdicts.deciders, 4) << attack;
  }
}

TEST(EventDrivenGuide, TwinsBreakCarefulOnlyWithASmallQuorum) {
  const std::string twins = "adversary: {corrupt: 0, strategy: equivocate}\n";
  EXPECT_EQ(failure_of(run_from_guide("careful", twins)), "");
  EXPECT_TRUE(
      run_from_guide("careful", twins + "options: {quorum: 2}").verdicts.agreement.violated());
}

}  // namespace
}  // namespace testing
}  // namespace sleepysim
