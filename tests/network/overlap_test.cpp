// Bursts that overlap, and messages to chosen parties, under both transports.
#include <gmock/gmock.h>

#include <stdexcept>

#include "platforms/platform.hpp"
#include "tests/harness/harness.hpp"
#include "tests/network/direct.hpp"

namespace sleepysim::testing {
namespace {

class BothTransports : public ::testing::TestWithParam<bool> {
 protected:
  static Deployment overlapping(Deployment deployment) {
    deployment.overlapping_bursts = true;
    if (GetParam()) deployment.tcp = TcpSettings{Connections::warm};
    return deployment;
  }

  static Deployment on(const std::string& platform, int parties, double megabits) {
    Deployment deployment{
        load_platform(Node::scalar(platform), {})->topology, {}, megabits * 125e3};
    for (PartyId party = 0; party < parties; ++party) {
      deployment.site_of.push_back(party % static_cast<int>(deployment.topology->sites().size()));
    }
    return overlapping(std::move(deployment));
  }

  /// With TCP's headers, at 1,448 B a segment.
  static double on_wire(double milliseconds) {
    return GetParam() ? milliseconds * 1502 / 1448 : milliseconds;
  }
};

INSTANTIATE_TEST_SUITE_P(Overlap, BothTransports, ::testing::Bool());

TEST_P(BothTransports, AUnicastLoadsOnlyItsOwnLinks) {
  Direct direct(overlapping(star_of({10, 10, 10, 10}, 8)));
  EXPECT_NEAR(direct.send(0, {to_parties(0, 1'000'000, {1})}), 20 + on_wire(1000), 2);
  EXPECT_EQ(direct.slowest().recipient, 1);
  EXPECT_NEAR(direct.send(0, {to_parties(2, 1'000'000, {3})}), 20 + on_wire(1000), 2);
  EXPECT_NEAR(direct.send(5000, {to_parties(0, 1'000'000, {0, 1, 2})}), 20 + on_wire(2000), 2);
  EXPECT_EQ(direct.nanoseconds(0, 0), 1);
}

TEST_P(BothTransports, ManySendersQueueOnOneDownlink) {
  const int parties = 400;
  Direct apart(on("star:1", parties, 8));
  std::vector<Transmission> votes;
  double last = 0;
  for (PartyId sender = 1; sender < parties; ++sender) {
    votes.push_back(to_parties(sender, 1'448, {0}));
    const double sent = 0.1 * sender;
    last = std::max(last, sent + apart.send(sent, {votes.back()}));
  }
  const double expected = on_wire(1.448 * (parties - 1));
  EXPECT_NEAR(last, expected, expected / 50);
  EXPECT_THAT(apart.slowest().link, ::testing::StartsWith("downlink of party 0"));
  // Sent at one instant, they overflow the queue, and TCP must send some again.
  const double at_once = GetParam() ? 1.1 * expected - 10 : expected;
  EXPECT_NEAR(Direct(on("star:1", parties, 8)).send(0, votes), at_once, expected / 50);
}

TEST_P(BothTransports, TrafficThatComesLaterOrIsGoneCostsNothing) {
  const Deployment deployment = overlapping(star_of({1, 1, 200}, 100));
  const double alone = Direct(deployment).send(0, {to_parties(0, 1'000, {1})});
  Direct direct(deployment);
  direct.send(0, {{2, {1'000'000}}});
  EXPECT_EQ(direct.send(10, {to_parties(0, 1'000, {1})}), alone);
  direct.send(11, {{0, {1'000}}});
  EXPECT_NEAR(direct.delay(0, 1), alone, 0.1);
  EXPECT_EQ(direct.send(500, {to_parties(0, 1'000, {1})}), alone);
}

TEST_P(BothTransports, BurstsAtOneInstantTakeAsLongAsOneOfTheirSum) {
  Direct apart(on("europe", 60, 100));
  double last = 0;
  for (int count = 0; count < 17; ++count) last = apart.send(0, from_everyone(60, 14'480));
  const double together = Direct(on("europe", 60, 100)).send(0, from_everyone(60, 17 * 14'480));
  EXPECT_NEAR(last, together, together / 20);
}

TEST_P(BothTransports, LaterBurstsWaitOnASharedLinkAndSmallOnesPassLargeOnes) {
  Direct direct(overlapping(two_ends({0, 0, 0, 1, 1, 1}, 8)));
  EXPECT_NEAR(direct.send(0, {to_parties(0, 1'000'000, {3})}), 40 + on_wire(1000), 5);
  EXPECT_LT(direct.send(100, {to_parties(2, 200, {5})}), GetParam() ? 145 : 45);
  EXPECT_NEAR(direct.send(500, {to_parties(1, 1'000'000, {4})}), 40 + on_wire(2000) - 500, 5);
  EXPECT_EQ(direct.slowest().link, "a -> b");
  EXPECT_NEAR(direct.send(500, {to_parties(5, 1'448, {2})}), 40, 5);
}

TEST_P(BothTransports, WithAmpleBandwidthADelayIsThePairsLatency) {
  const auto file = shared_data("matrices/aws-p50.json");
  if (!file) GTEST_SKIP() << "../shared/data is absent";
  const Deployment deployment = on(file->string(), 80, 1e6);
  Direct direct(deployment);
  for (PartyId sender = 0; sender < 80; ++sender) {
    direct.send(sender, {{sender, {200}}, to_parties(sender, 200, {(sender + 7) % 80})});
    const auto latency = [&](PartyId recipient) {
      return 1e3 * deployment.topology->latency_seconds(deployment.site_of[sender],
                                                        deployment.site_of[recipient]);
    };
    for (PartyId recipient = 0; recipient < 80; ++recipient) {
      ASSERT_NEAR(direct.delay(0, recipient), recipient == sender ? 0 : latency(recipient), 1e-3);
    }
    ASSERT_NEAR(direct.delay(1, (sender + 7) % 80), latency((sender + 7) % 80), 1e-3);
  }
}

std::vector<Transmission> mixed_burst(int parties, Random& random) {
  std::vector<Transmission> burst{{0, {200}}};
  for (PartyId sender = 0; sender < parties; ++sender) {
    for (int count = random.below(3); count > 0; --count) {
      burst.push_back({sender,
                       {std::uint64_t{200} << random.below(9), Time{1'000'000} * random.below(2),
                        Time{1'000'000} * random.below(3)}});
      if (random.chance(0.3)) {
        burst.back().to =
            std::make_shared<PartySet>(PartySet{random.below(parties), random.below(parties)});
      }
    }
  }
  return burst;
}

void expect_slowest_is_last(const Direct& direct, const std::vector<Transmission>& burst,
                            int parties) {
  const Slowest slowest = direct.slowest();
  Time last = 0;
  Time last_of_pair = 0;
  for (int index = 0; index < std::ssize(burst); ++index) {
    for (const PartyId recipient : burst[index].to ? *burst[index].to : PartySet::all(parties)) {
      const Time delay = direct.nanoseconds(index, recipient);
      ASSERT_GT(delay, 0);
      last = std::max(last, delay);
      if (burst[index].sender == slowest.sender && recipient == slowest.recipient)
        last_of_pair = std::max(last_of_pair, delay);
    }
  }
  EXPECT_EQ(slowest.delay, last);
  EXPECT_EQ(slowest.delay, last_of_pair);
}

TEST_P(BothTransports, SlowestIsExactlyTheLastArrival) {
  Random random(5);
  for (const int parties : {1, 2, 9, 150}) {
    for (const double loss : {0.0, 0.2}) {
      Deployment deployment = on("europe", parties, 50);
      deployment.jitter = 0.1;
      if (deployment.tcp) deployment.tcp = TcpSettings{Connections::idle, loss};
      Direct direct(deployment);
      for (int number = 0; number < 6; ++number) {
        const std::vector<Transmission> burst =
            number % 3 == 0 ? from_everyone(parties, 9'000) : mixed_burst(parties, random);
        direct.send(30.0 * number * number * number, burst);
        expect_slowest_is_last(direct, burst, parties);
      }
    }
  }
}

TEST(Overlap, RoundsHonourChosenRecipientsAndForget) {
  Direct direct(star_of({10, 10, 10}, 8));
  EXPECT_NEAR(direct.send(0, {{0, {100'000}}}), 220, 0.01);
  EXPECT_NEAR(direct.send(1000, {to_parties(0, 100'000, {2})}), 120, 0.01);
  EXPECT_EQ(direct.network().arrival(0, 0, 1), 220'000'000);
  for (const int burst : {0, 1}) {
    direct.network().forget(burst);
    EXPECT_THROW(direct.network().slowest(burst), std::out_of_range);
  }
  EXPECT_NEAR(direct.send(1050, {to_parties(0, 100'000, {1})}), 170, 0.01);
}

TEST(Overlap, ALoneIdealBurstTakesWhatItDoesInARound) {
  Deployment deployment = star_of({5, 14, 23, 32, 41, 70}, 100);
  for (const std::uint64_t bytes : {200, 64'000, 1'000'000}) {
    deployment.overlapping_bursts = false;
    Direct in_round(deployment);
    deployment.overlapping_bursts = true;
    Direct alone(deployment);
    EXPECT_NEAR(alone.send(0, {{0, {bytes}}}), in_round.send(0, {{0, {bytes}}}), 1e-3);
  }
}

TEST(Overlap, IdealCopiesShareAnUplinkInInverseProportionToLatency) {
  Deployment deployment = star_of({0, 10, 30}, 8);
  deployment.overlapping_bursts = true;
  Direct direct(deployment);
  direct.send(0, {{0, {320'000}}});
  // The near copy has 20 ms alone, and then three quarters of the link.
  EXPECT_NEAR(direct.delay(0, 1), 30 + 300 / 0.75, 1e-3);
  EXPECT_NEAR(direct.delay(0, 2), 10 + 640, 1e-3);
}

}  // namespace
}  // namespace sleepysim::testing
