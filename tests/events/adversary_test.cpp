// Sleep, corruption, personas and delays, against event-driven parties.
#include <fmt/format.h>

#include <algorithm>

#include "sim/check/isolation.hpp"
#include "sim/engine/execution.hpp"
#include "sim/engine/lockstep.hpp"
#include "sim/simgrid/engines.hpp"
#include "tests/events/toys.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// Party p sends at time p. Party 0 notes all that happens to it.
Plan diary_plan(std::vector<std::string>& diary) {
  return toy_plan(3, [&](EventToy& toy, sleepysim::Setup& /*setup*/) {
    const auto write = [&diary](Turn& turn, const std::string& what) {
      if (turn.party() == 0) diary.push_back(fmt::format("{} at {}", what, turn.now()));
    };
    toy.at_start = [write](Turn& turn) {
      write(turn, "start");
      turn.set_timer(turn.party() == 0 ? 12 : turn.party());
    };
    toy.at_wake = [write](Turn& turn) { write(turn, "wake"); };
    toy.at_timer = [&toy, write](Turn& turn, int /*timer*/) {
      write(turn, "timer");
      if (turn.party() > 0) turn.multicast(toy.note, 1);
    };
    toy.on_message(toy.note, [write](Turn& turn, Message note) {
      write(turn, std::to_string(note.signer()));
    });
  });
}

TEST(EventAdversary, WhatFallsDueDuringSleepComesOnWakingInTheAdversarysOrder) {
  for (const Backlog order : {Backlog::oldest_first, Backlog::newest_first}) {
    std::vector<std::string> diary;
    Plan plan = diary_plan(diary);
    set_adversary(plan, [order](Roster& roster) {
      if (roster.round() != 1) return;
      roster.set_awake({1, 2});
      roster.wake_at(7, {0});
      roster.order_backlog(order);
    });
    run_bounded(plan, 10, Delays::max);
    if (order == Backlog::newest_first) std::swap(diary.at(1), diary.at(2));
    EXPECT_THAT(diary,
                ElementsAre("start at 0", "1 at 17", "2 at 17", "wake at 17", "timer at 17"));
  }
}

TEST(EventAdversary, ALateRiserStartsAsItWakes) {
  std::vector<std::string> diary;
  Plan plan = diary_plan(diary);
  set_adversary(plan, [](Roster& roster) {
    if (roster.round() < 2) roster.set_awake({1, 2});
  });
  run_bounded(plan, 10, Delays::max);
  EXPECT_THAT(diary, ElementsAre("start at 20", "1 at 20", "2 at 20", "timer at 32"));
}

TEST(EventAdversary, ACorruptedPartyStopsAndItsPersonaGoesOnFromItsState) {
  for (const bool is_played : {false, true}) {
    std::vector<std::string> diary;
    Plan plan = diary_plan(diary);
    set_adversary(plan, {}, [is_played](Move& move) {
      if (move.round() != 0) return;
      move.corrupt({2});
      if (is_played) move.play(move.create_persona({2}), {0});
    });
    run_bounded(plan, 10, Delays::max);
    EXPECT_EQ(std::ranges::count(diary, "2 at 12"), is_played ? 1 : 0);
  }
}

TEST(EventAdversary, DelaysPickAKindAndTheSendersView) {
  std::vector<Time> heard;
  Plan plan = toy_plan(2, [&](EventToy& toy, sleepysim::Setup& /*setup*/) {
    toy.at_start = [&](Turn& turn) {
      if (turn.party() == 1) return;
      turn.multicast(toy.note, 1);
      turn.enter_view(1);
      turn.multicast(toy.note, 1);
      turn.multicast(toy.bundle);
    };
    const auto hear = [&](Turn& turn, Message /*message*/) {
      if (turn.party() == 1) heard.push_back(turn.now());
    };
    toy.on_message(toy.note, hear);
    toy.on_message(toy.bundle, hear);
  });
  const Kind note = kind_named(plan, "note");
  set_adversary(plan, {}, [note](Move& move) { move.delay_matching({0}, {1}, 7, note, 1); });
  run_bounded(plan, 10, Delays::min);
  EXPECT_THAT(heard, ElementsAre(1, 1, 7));
}

TEST(EventAdversary, TwinsBreakBrachaOnlyPastTheBound) {
  const std::string twins = R"(
protocol: bracha
parties: 4
adversary:
  corrupt: C
  personas: [{parties: C, input: 0, to: 2}, {parties: C, input: 1, to: 3}]
)";
  for (const char* network :
       {"{delta: 5}", "{platform: europe}", "{platform: europe, model: flow}"}) {
    const std::string scenario = twins + "network: " + network;
    EXPECT_FALSE(outcome_of(scenario + "\ngroups: {C: 0}").verdicts.failure()) << network;
    EXPECT_TRUE(outcome_of(scenario + "\ngroups: {C: 0-1}").verdicts.agreement.violated())
        << network;
  }
}

TEST(EventAdversary, SeesWhatAPartyWouldDecide) {
  Plan plan = plan_for(*find_protocol("bracha"), {1, 1, 1, 1}, {0, 1, 2});
  const Kind vote = kind_named(plan, "vote");
  plan.max_rounds = 3;
  set_adversary(plan, {}, [vote](Move& move) {
    const Messages two({move.sign(0, {vote, 5}), move.sign(1, {vote, 5})});
    EXPECT_EQ(move.would_decide(3, two), std::nullopt);
    EXPECT_EQ(move.would_decide(3, two | move.sign(2, {vote, 5})), Value(5));
    EXPECT_TRUE(move.next_view(3).empty());
  });
  EXPECT_FALSE(run_lockstep(plan).parties[3].decision);
}

/// When a party has heard from `count` parties, each of which spoke at its instant in `spoke`.
Time time_of_quorum(const std::vector<Time>& spoke, PartyId party, int count,
                    const Timing& timing) {
  std::vector<Time> arrivals;
  arrivals.reserve(spoke.size());
  for (PartyId sender = 0; sender < std::ssize(spoke); ++sender) {
    arrivals.push_back(spoke[sender] + (sender == party ? 0 : timing.policy(sender, party, 0)));
  }
  std::sort(arrivals.begin(), arrivals.end());
  return arrivals[count - 1];
}

TEST(EventAdversary, BrachaKeepsToTheTimesWorkedOutWithoutAnEngine) {
  constexpr int parties = 10;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Timing timing{
        .delta = 1000, .policy = [seed](PartyId sender, PartyId recipient, std::uint64_t /*salt*/) {
          return 1 + Random(Random::mix(seed, sender * parties + recipient)).below(1000);
        }};
    std::vector<Time> echoed(parties);
    std::vector<Time> voted(parties, lost);
    for (PartyId party = 1; party < parties; ++party) echoed[party] = timing.policy(0, party, 0);
    for (int pass = 0; pass < parties * parties; ++pass) {
      const PartyId party = pass % parties;
      voted[party] = std::min(time_of_quorum(echoed, party, 7, timing),
                              time_of_quorum(voted, party, 4, timing));
    }
    const Plan plan = plan_for(*find_protocol("bracha"), std::vector<Value>(parties, 1));
    const std::unique_ptr<Execution> execution = make_execution(*plan.instance);
    PlainLoop loop;
    execution->run(plan, timing, loop);
    for (PartyId party = 0; party < parties; ++party) {
      EXPECT_EQ(time_of_decision(execution->record(), party),
                time_of_quorum(voted, party, 7, timing))
          << seed;
    }
  }
}

TEST(EventAdversary, StateThatPartiesShareIsFound) {
  const auto evidence = [](bool shares) {
    const Plan plan = toy_plan(5, [shares](EventToy& toy, sleepysim::Setup& /*setup*/) {
      toy.at_start = [&](Turn& turn) { turn.multicast(toy.note, turn.coin().below(2)); };
      toy.on_message(toy.note,
                     [shares, common = std::make_shared<int>()](Turn& turn, Message /*note*/) {
                       if (++(shares ? *common : turn.memory<int>()) == 3) turn.decide(1);
                     });
    });
    return find_shared_state(*plan.instance).value_or("none");
  };
  EXPECT_THAT(evidence(true), HasSubstr("run again alone"));
  EXPECT_EQ(evidence(false), "none");
}

TEST(EventAdversary, SignsForTheLatestViewByDefault) {
  struct Signer : Adversary {
    void act(Move& move) override {
      stamp = move.sign(2, {.kind = move.kinds()[0].kind, .value = 1}).stamp();
    }
    Round stamp = -1;
  };
  Plan plan = toy_plan(3, [](EventToy& toy, sleepysim::Setup& /*setup*/) {
    toy.at_start = [](Turn& turn) { turn.enter_view(5); };
  });
  plan.corrupt = {2};
  auto signer = std::make_shared<Signer>();
  plan.make_adversary = [&signer] { return signer; };
  run_lockstep(plan);
  EXPECT_EQ(signer->stamp, 5);
}

TEST(EventAdversary, ALeaderThatFallsWhileItsValueIsHeldBackMakesNoGoodCase) {
  const auto is_good_case = [](const std::string& delay) {
    return outcome_of(
               "{protocol: bracha, parties: 4, network: {gst: 11}, adversary: {corrupt_at: "
               "{3: 0}, delays: [{round: 0, delay: " +
               delay + "}]}}")
        .verdicts.good_case;
  };
  EXPECT_TRUE(is_good_case("1"));
  EXPECT_FALSE(is_good_case("max"));
}

}  // namespace
}  // namespace sleepysim::testing
