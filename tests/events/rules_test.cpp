// Rules, timers, single recipients and coins.
#include <fmt/format.h>

#include <set>

#include "sim/engine/lockstep.hpp"
#include "sim/simgrid/engines.hpp"
#include "tests/events/toys.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using Lines = std::vector<std::string>;

TEST(EventRules, AnOwnMessageComesAtOnceAndArrivalsComeBeforeTimers) {
  Lines seen;
  const Plan plan = toy_plan(2, [&](EventToy& toy, sleepysim::Setup& /*setup*/) {
    toy.at_start = [&](Turn& turn) {
      turn.set_timer(5);
      turn.multicast(toy.note, 1);
    };
    toy.on_message(toy.note, [&](Turn& turn, Message note) {
      if (turn.party() == 0)
        seen.push_back(fmt::format("from {} at {}", note.signer(), turn.now()));
    });
    toy.at_timer = [&](Turn& turn, int /*timer*/) {
      if (turn.party() == 0) seen.push_back(fmt::format("timer at {}", turn.now()));
    };
  });
  run_bounded(plan, 5, Delays::max);
  EXPECT_THAT(seen, ElementsAre("from 0 at 0", "from 1 at 5", "timer at 5"));
}

TEST(EventRules, ATimerIsRestartedOrCancelled) {
  Lines seen;
  run_lockstep(toy_plan(1, [&](EventToy& toy, sleepysim::Setup& /*setup*/) {
    toy.at_start = [](Turn& turn) {
      for (const int timer : {1, 2, 3}) turn.set_timer(timer, timer);
    };
    toy.at_timer = [&](Turn& turn, int timer) {
      seen.push_back(fmt::format("{} at {}", timer, turn.now()));
      if (timer != 1) return;
      turn.set_timer(4, 2);
      turn.cancel_timer(3);
    };
  }));
  EXPECT_THAT(seen, ElementsAre("1 at 1", "2 at 5"));
}

TEST(EventRules, AQuorumCountsDistinctSignersForOneValueAndView) {
  Lines seen;
  run_lockstep(toy_plan(4, [&](EventToy& toy, sleepysim::Setup& /*setup*/) {
    toy.at_start = [&](Turn& turn) {
      // Party 1 says one thing thrice, and party 3 speaks of another view.
      const PartyId party = turn.party();
      for (int number = 0; number < (party == 1 ? 3 : 1); ++number) {
        turn.multicast(
            {.kind = toy.note, .value = party == 2 ? 8 : 7, .number = number, .stamp = party / 3});
      }
    };
    const auto tell = [&seen](const char* what) {
      return [&seen, what](Turn& turn, Messages notes) {
        if (turn.party() == 0) seen.push_back(what + notes.signers().to_set().text());
      };
    };
    toy.on_quorum(toy.note, 2, tell("two alike: "));
    toy.on_quorum(toy.note, 3, tell("three alike: "));
    toy.on_mixed_quorum(toy.note, 3, tell("three: "));
    toy.on_mixed_quorum(toy.note, 4, tell("four: "));
  }));
  EXPECT_THAT(seen, ElementsAre("two alike: 0-1", "three: 0-2"));
}

TEST(EventRules, OnlyAddresseesHearAndCarriedMessagesCount) {
  const Record record = run_lockstep(toy_plan(4, [](EventToy& toy, sleepysim::Setup& /*setup*/) {
    toy.at_start = [&](Turn& turn) { turn.send(0, {toy.note, 1}); };
    toy.on_quorum(toy.note, 4, [&](Turn& turn, Messages notes) {
      EXPECT_EQ(turn.heard(toy.note, 0, 1), 4);
      EXPECT_EQ(turn.heard(toy.note, 0, 2), 0);
      EXPECT_EQ(turn.view().of(toy.note), notes);
      turn.decide(1);
      if (turn.party() == 0) turn.send({1, 2}, {.kind = toy.bundle, .carried = notes});
    });
  }));
  EXPECT_EQ(time_of_decision(record, 0), 1);
  EXPECT_EQ(time_of_decision(record, 2), 2);
  EXPECT_EQ(time_of_decision(record, 3), never);
}

TEST(EventRules, ARoundProtocolSendsToOnePartyTooButHasNoTimers) {
  std::vector<int> heard(3);
  Plan plan = plan_for(toy_protocol([&](Turn& turn, Kind note) {
                         if (turn.round() == 0) turn.send(turn.party() == 0 ? 1 : 0, {note, 1});
                         heard[turn.party()] = turn.heard(note, 0);
                         if (turn.round() == 2) turn.set_timer(1);
                       }),
                       {1, 1, 1});
  plan.cost.emplace();
  const Record record = run_bounded(plan, 4, Delays::random);
  EXPECT_THAT(heard, ElementsAre(2, 1, 0));
  EXPECT_EQ(record.rounds[0].deliveries, 3);
  EXPECT_THAT(record.fault.value_or(Fault{}).what, HasSubstr("has no timers"));
}

TEST(EventRules, CoinsDifferByPartyAndSeedAndRepeat) {
  const auto tosses = [](std::uint64_t seed) {
    std::set<std::uint64_t> all;
    Plan plan = toy_plan(3, [&](EventToy& toy, sleepysim::Setup& /*setup*/) {
      toy.at_start = [&](Turn& turn) { all.insert({turn.coin().next(), turn.coin().next()}); };
    });
    plan.seed = seed;
    run_lockstep(plan);
    return all;
  };
  EXPECT_EQ(tosses(1).size(), 6);
  EXPECT_EQ(tosses(1), tosses(1));
  EXPECT_NE(tosses(1), tosses(2));
}

std::string fault_of_toy(int parties,
                         const std::function<void(EventToy&, sleepysim::Setup&)>& build) {
  return run_bounded(toy_plan(parties, build), 1'000'000, Delays::min).fault.value_or(Fault{}).what;
}

TEST(EventRules, APartyThatNeverRestsIsStoppedAndTold) {
  EXPECT_THAT(fault_of_toy(3,
                           [](EventToy& toy, sleepysim::Setup& /*setup*/) {
                             toy.at_start = [&](Turn& turn) { turn.multicast(toy.note, 0); };
                             toy.on_message(toy.note, [&](Turn& turn, Message note) {
                               turn.multicast(toy.note, note.value().number() + 1);
                             });
                           }),
              HasSubstr("without end: it gave itself over 10,000 turns at one instant"));
  for (const Time delay : {0, 1}) {
    EXPECT_THAT(fault_of_toy(3,
                             [delay](EventToy& toy, sleepysim::Setup& /*setup*/) {
                               toy.at_start = [delay](Turn& turn) { turn.set_timer(delay); };
                               toy.at_timer = [delay](Turn& turn, int /*timer*/) {
                                 turn.set_timer(delay);
                               };
                             }),
                HasSubstr(delay == 0 ? "at one instant" : "within one Delta"));
  }
}

TEST(EventRules, PartiesThatAnswerEachOtherWithoutEndAreStopped) {
  const Record record = run_lockstep(toy_plan(1000, [](EventToy& toy, sleepysim::Setup& /*setup*/) {
    toy.at_start = [&](Turn& turn) { turn.multicast(toy.note, 0); };
    toy.on_message(toy.note, [&](Turn& turn, Message note) {
      const auto fresh = static_cast<std::int64_t>(turn.coin().next() / 2);
      if (note.signer() != turn.party()) turn.multicast(toy.note, fresh);
    });
  }));
  EXPECT_THAT(record.fault.value_or(Fault{}).what, HasSubstr("the parties send without end"));
}

TEST(EventRules, MistakesNameTheirRemedy) {
  const auto fault_at_start = [](const std::function<void(Turn&, Kind)>& mistake) {
    return fault_of_toy(3, [&](EventToy& toy, sleepysim::Setup& /*setup*/) {
      toy.at_start = [&](Turn& turn) { mistake(turn, toy.note); };
    });
  };
  EXPECT_THAT(fault_at_start([](Turn& turn, Kind note) {
                turn.send(3, {note, 1});
              }),
              HasSubstr("from 0 to 2"));
  EXPECT_THAT(fault_at_start([](Turn& turn, Kind) { turn.set_timer(-1); }), HasSubstr("0 or more"));
  EXPECT_THAT(fault_at_start([](Turn& turn, Kind) { turn.enter_view(-1); }),
              HasSubstr("went back"));
  EXPECT_THAT(fault_at_start([](Turn& turn, Kind) { turn.decide_graded(1, 2); }),
              HasSubstr("top_grade"));
  EXPECT_THAT(fault_at_start([](Turn& turn, Kind note) { turn.arrivals(note); }),
              HasSubstr("on_message"));
  EXPECT_THROW(toy_plan(3,
                        [](EventToy& toy, sleepysim::Setup&) {
                          toy.on_quorum(toy.note, 0, EventProtocol::QuorumRule());
                        }),
               ProtocolFault);
  EXPECT_THROW(
      toy_plan(3, [](EventToy&, sleepysim::Setup& setup) { const Fallback fallback(setup, 1); }),
      ProtocolFault);
}

}  // namespace
}  // namespace sleepysim::testing
