// A mistake in a user's protocol or strategy is told as theirs, or simply works.
#include <cstdlib>
#include <set>

#include <gmock/gmock.h>

#include "sim/check/isolation.hpp"
#include "sim/engine/lockstep.hpp"
#include "support/sanitizer.hpp"
#include "tests/adversaries/runs.hpp"
#include "tests/harness/executions.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

using KindsStep = std::function<void(Turn&, const std::vector<Kind>&)>;

ProtocolInfo with_kinds(const std::vector<KindSpec>& specs, const KindsStep& step) {
  struct Declared final : Protocol {
    void step(Turn& turn) const override { body(turn, kinds); }
    std::vector<Kind> kinds;
    KindsStep body;
  };
  return {.name = "toy", .make = [=](Setup& setup) {
            auto protocol = std::make_unique<Declared>();
            for (const KindSpec& spec : specs) protocol->kinds.push_back(setup.declare(spec));
            protocol->body = step;
            return protocol;
          }};
}

Record run_briefly(const ProtocolInfo& protocol) {
  Plan plan = plan_for(protocol, {1, 1, 1});
  plan.max_rounds = 4;
  plan.keep_reasons = true;
  return run_lockstep(plan);
}

std::string fault_of(const ProtocolInfo& protocol) {
  return run_briefly(protocol).fault.value_or(Fault{.what = "none"}).what;
}

TEST(Tickets, AreFreshInEachRound) {
  std::set<std::uint64_t> tickets;
  const auto lotteries = [&](Turn& turn, const std::vector<Kind>& kinds) {
    if (turn.round() < 2) turn.multicast(kinds[turn.round()], 1);
    if (turn.round() > 0 && turn.round() < 3) turn.multicast(kinds[2], 1);
    if (turn.round() < 3) return;
    EXPECT_EQ(turn.view().of(kinds[2], 2).size(), 3);
    EXPECT_EQ(turn.view().of(kinds[2], 1).best_ticket()->ticket(),
              turn.view().of(kinds[1]).best_ticket()->ticket());
    for (const Message& message : turn.view().list()) tickets.insert(message.ticket());
  };
  EXPECT_EQ(fault_of(with_kinds({{.name = "a", .rounds = {0}, .ticket = true},
                                 {.name = "b", .rounds = {1}, .ticket = true},
                                 {.name = "c", .rounds = {1, 2}, .ticket = true}},
                                lotteries)),
            "none");
  EXPECT_EQ(tickets.size(), 3U * 3U);
}

TEST(Tickets, CannotBeShownAgainInAnotherRound) {
  EXPECT_THAT(
      fault_of(with_kinds({{.name = "a", .rounds = {0}, .ticket = true}},
                          [](Turn& turn, const auto& kinds) { turn.multicast(kinds[0], 1); })),
      HasSubstr("old ticket"));
}

TEST(OfRound, IsHonouredOrRefusedWithItsReason) {
  const auto asking = [](std::vector<Round> declared, Round sent_until) {
    return fault_of(with_kinds({{.name = "a", .rounds = std::move(declared)}},
                               [=](Turn& turn, const std::vector<Kind>& kinds) {
                                 if (turn.round() >= 1 && turn.round() <= sent_until)
                                   turn.multicast(kinds[0], 1);
                                 if (turn.round() < 3) return;
                                 EXPECT_EQ(turn.view().of(kinds[0], 1).count(), 3);
                                 EXPECT_EQ(turn.view().of(kinds[0], 2).count(), 0);
                               }));
  };
  EXPECT_EQ(asking({1}, 1), "none");
  EXPECT_THAT(asking({1, 2}, 2), HasSubstr("Give the kind a period"));
  EXPECT_THAT(asking({1}, 2), HasSubstr("Give the kind a period"));
}

TEST(Misuse, EachWrongCallIsNamed) {
  const std::vector<std::pair<std::function<void(Turn&, Kind)>, const char*>> faults{
      {[](Turn& turn, Kind note) { turn.multicast(note, -1); }, "a value of -1"},
      {[](Turn& turn, Kind) { turn.decide(-7); }, "a value of -7"},
      {[](Turn& turn, Kind note) { turn.multicast(note); }, "does not hold bottom"},
      {[](Turn& turn, Kind note) {
         turn.multicast({note, 1, {}, 5});
       },
       "max_number"},
      {[](Turn& turn, Kind) { turn.view().content(); }, "Test empty() first"},
      {[](Turn& turn, Kind) { turn.parties({turn.party() - 1}); }, "party -1"},
      {[](Turn&, Kind) { throw "text"; }, "it threw: text"},
      {[](Turn&, Kind) { throw 42; }, "not a std::exception"}};
  for (const auto& [step, text] : faults)
    EXPECT_THAT(fault_of(toy_protocol(step)), HasSubstr(text));
}

TEST(Misuse, AFailedSetupIsTheProtocolsFault) {
  const auto refusal = [](const ProtocolInfo& info) { return [info] { plan_for(info, {1}); }; };
  const auto fault = [](const char* text) { return ThrowsMessage<ProtocolFault>(HasSubstr(text)); };
  EXPECT_THAT(refusal({.name = "a", .make = [](auto&) -> std::unique_ptr<Protocol> { throw 1; }}),
              fault("`a` cannot be set up: it threw"));
  EXPECT_THAT(refusal({.name = "a"}), fault("RegisterProtocol"));
  EXPECT_THAT(refusal(with_kinds({{.name = "a", .rounds = {2}, .period = 2}}, {})),
              fault("can never be sent"));
}

TEST(Memory, HoldsOneObjectOfEachType) {
  const Record record = run_briefly(toy_protocol([](Turn& turn, Kind) {
    int& count = turn.memory<int>();
    std::int64_t& sum = turn.memory<std::int64_t>();
    turn.memory<std::string>() += "x";
    sum += 10 * ++count;
    if (turn.round() == 2) turn.decide(sum + std::ssize(turn.memory<std::string>()));
  }));
  EXPECT_EQ(record.parties[2].decision.value().value, Value(63));
}

TEST(Reasons, KeepAnyLabelAndNameTheTestThatLedToTheDecision) {
  const Record record = run_briefly(toy_protocol([](Turn& turn, Kind) {
    const std::string label =
        "a label too long to be stored inline " + std::to_string(turn.round());
    if (turn.enough(label.c_str(), turn.round(), 9, 2)) turn.decide(1);
    turn.enough("something else", 1, 1, 1);
  }));
  EXPECT_STREQ(record.reasons.front().what, "a label too long to be stored inline 0");
  EXPECT_STREQ(record.deciding_test(1)->what, "a label too long to be stored inline 2");
}

TEST(Misuse, ASecondDecisionIsWarnedOf) {
  EXPECT_THAT(protocol_warnings(run_briefly(
                  toy_protocol([](Turn& turn, Kind) { turn.decide(turn.round() / 2); }))),
              ElementsAre(HasSubstr("party 0 decide 1 in round 2, after 0 in round 0")));
}

TEST(Misuse, AHandleOfAnotherExecutionIsRefused) {
  Messages kept;
  const ProtocolInfo hoarder = toy_protocol([&kept](Turn& turn, Kind note) {
    turn.multicast(note, 1);
    if (kept.empty()) kept = turn.view();
    (turn.view() | kept).count();
  });
  EXPECT_EQ(fault_of(hoarder), "none");
  EXPECT_THAT(fault_of(hoarder), HasSubstr("do not belong to this execution"));
}

TEST(OnWake, AMessageThatMissesTheNextRoundViolatesSynchrony) {
  const auto story = [](const char* delays) {
    return run_yaml(
               std::string(
                   "protocol: control-late-step\nparties: 4\nadversary: {awake: {0: "
                   "0-2}, shifts: [{round: 0, at: 1, wake: 3}]}\nnetwork: {delta: 4, delays: ") +
               delays + "}")
        .verdicts.synchrony.story;
  };
  EXPECT_THAT(story("max"), AllOf(HasSubstr("sent on waking"), HasSubstr("125% of Delta")));
  EXPECT_EQ(story("min"), "");
}

/// Sends nothing, and decides in round 1 what `source` gives it in both rounds.
ProtocolInfo deciding_from(const std::function<Value(Turn&)>& source) {
  return toy_protocol([source](Turn& turn, Kind) {
    const Value value = source(turn);
    if (turn.round() == 0) return;
    turn.decide(value);
    turn.halt();
  });
}

std::string sharing_in(const ProtocolInfo& protocol) {
  return find_shared_state(*plan_for(protocol, std::vector<Value>(7, 1)).instance).value_or("none");
}

TEST(SharedState, IsFoundInAMemberAStaticOrAGlobal) {
  const auto member = [first = Value()](Turn& turn) mutable {
    return first.is_bottom() ? first = turn.input() : first;
  };
  const auto set_once = [](Turn& turn) {
    static const Value first = turn.input();
    return first;
  };
  const auto blackboard = [](Turn& turn) {
    static thread_local std::array<Value, 64> board;
    board.at(turn.party()) = turn.input();
    return board[1];
  };
  const auto handle = [](Turn& turn) {
    static const Parties first = turn.parties({0});
    return Value(first.size());
  };
  EXPECT_THAT(sharing_in(deciding_from(member)), HasSubstr("run again alone"));
  EXPECT_THAT(sharing_in(deciding_from(set_once)), HasSubstr("another order"));
  EXPECT_THAT(sharing_in(deciding_from(blackboard)), HasSubstr("run again alone"));
  EXPECT_THAT(sharing_in(deciding_from(handle)), HasSubstr("do not belong"));

  const ProtocolInfo sharer = deciding_from(member);
  EXPECT_THAT([&] { run_scenario(default_scenario(sharer, 4)); },
              ThrowsMessage<ProtocolFault>(HasSubstr("Turn::memory")));
}

TEST(SharedState, IsNotFoundWhereItChangesNothing) {
  static int steps = 0;
  EXPECT_EQ(
      sharing_in(deciding_from([](Turn& turn) { return ++steps > 0 ? turn.input() : bottom; })),
      "none");
  EXPECT_EQ(steps, 0);
  for (const ProtocolInfo* protocol : registered_protocols()) {
    EXPECT_EQ(sharing_in(*protocol), "none") << protocol->name;
  }
}

std::string refusal_of_strategy(const std::string& name, const std::function<void(Move&)>& act) {
  register_strategy({.name = name, .make = [act](StrategySettings&) {
                       return std::make_unique<Puppet>(nullptr, act, 0);
                     }});
  return refusal_of(
      "protocol: bb2\nparties: 5\nnetwork: {}\nadversary: {corrupt: 4, strategy: " + name + "}");
}

TEST(Misuse, AStrategysMistakeIsToldWithItsNameAndLine) {
  EXPECT_THAT(refusal_of_strategy("forger",
                                  [](Move& move) {
                                    move.sign(1, {{0}, 1});
                                  }),
              HasSubstr("test.yaml:4: the strategy `forger` failed in round 0: forgery: party 1"));
  EXPECT_THAT(refusal_of_strategy("thrower", [](Move&) { throw 1; }),
              HasSubstr("`thrower` failed"));
  EXPECT_THAT(refusal_of_strategy("stray", [](Move& move) { move.input(5); }),
              HasSubstr("no party 5"));
  EXPECT_THAT(refusal_of_strategy("kindless", [](Move& move) { move.sign(4, {}); }),
              AllOf(HasSubstr("`kindless`"), HasSubstr("never declared")));
  register_strategy_at_startup({.name = "Forger"});
  EXPECT_THAT(refusal_of("protocol: bb2\nadversary: {strategy: forger}"),
              HasSubstr("two strategies"));
}

int descend(int depth) {
  volatile int frame[64] = {depth};
  return depth < 0 ? 0 : descend(depth + 1) + frame[0];
}

TEST(MisuseDeathTest, ACrashIsToldAsTheProtocols) {
  if (address_sanitizer) {
    GTEST_SKIP() << "the sanitizer reports crashes itself";
  }
  for (void (*crash)() : {+[] { std::abort(); }, +[] { descend(0); }}) {
    const ProtocolInfo crasher = toy_protocol([crash](Turn& turn, Kind) {
      if (turn.party() == 2 && turn.round() == 1) crash();
    });
    EXPECT_EXIT(run_scenario(default_scenario(crasher, 4)), ::testing::ExitedWithCode(2),
                "error in the protocol: `toy` crashed at party 2 in round 1");
  }
  const ProtocolInfo stillborn{.name = "a",
                               .make = [](auto&) -> std::unique_ptr<Protocol> { std::abort(); }};
  EXPECT_EXIT(plan_for(stillborn, {1}), ::testing::ExitedWithCode(2),
              "`a` crashed as it was set up");
}

}  // namespace
}  // namespace sleepysim::testing
