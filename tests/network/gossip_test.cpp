#include <gmock/gmock.h>

#include <algorithm>
#include <functional>
#include <set>
#include <utility>

#include "sim/network/gossip_network.hpp"
#include "sim/network/overlay.hpp"
#include "sim/network/site_routes.hpp"
#include "support/input_error.hpp"
#include "tests/network/deployments.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

using Overlay = std::vector<std::vector<PartyId>>;

constexpr Time gossip_delta = in_ms(10'000);

/// Any two parties are 10 ms apart, and their access links carry 1 MB a second.
Deployment equal_links(int parties) {
  struct OneSite final : Topology {
    const std::vector<Site>& sites() const override { return only; }
    const std::vector<Link>& links() const override { return none; }
    std::vector<LinkId> route(SiteId, SiteId) const override { return {}; }
    double latency_seconds(SiteId, SiteId) const override { return 0; }
    std::vector<Site> only{{.name = "here", .access_latency_seconds = 0.005}};
    std::vector<Link> none;
  };
  return {std::make_shared<OneSite>(), std::vector<SiteId>(parties), 1e6};
}

/// By Bellman and Ford, from party 0. Negative where there is no path.
std::vector<double> overlay_distances(const Overlay& overlay, const PartySet& relayers,
                                      const std::function<double(PartyId, PartyId)>& length) {
  std::vector<double> distances(overlay.size(), -1);
  distances[0] = 0;
  for (bool changed = true; std::exchange(changed, false);) {
    for (const PartyId from : relayers) {
      for (const PartyId to : overlay[from]) {
        const double through = distances[from] + length(from, to);
        if (distances[from] < 0 || (distances[to] >= 0 && distances[to] <= through)) continue;
        distances[to] = through;
        changed = true;
      }
    }
  }
  return distances;
}

std::vector<double> overlay_hops(const Overlay& overlay) {
  return overlay_distances(overlay, PartySet::all(static_cast<int>(overlay.size())),
                           [](PartyId, PartyId) { return 1; });
}

GossipStatistics gossip_of(const Deployment& deployment, int degree,
                           const std::vector<Transmission>& burst) {
  GossipNetwork network(deployment, degree, gossip_delta);
  network.transmit(0, burst);
  network.finish();
  return *network.gossip_statistics();
}

TEST(Overlay, IsConnectedAndHasTheDegreeAskedFor) {
  for (const int parties : {1, 2, 3, 4, 5, 9, 10, 64, 101}) {
    for (const int degree : {2, 3, 4, 7, 8, 100}) {
      const Overlay overlay = make_overlay(parties, degree, parties + degree);
      const int wanted = std::min(degree, parties - 1);
      int missing = 0;
      for (PartyId party = 0; party < parties; ++party) {
        ASSERT_LE(std::ssize(overlay[party]), wanted);
        missing += wanted - static_cast<int>(overlay[party].size());
        for (const PartyId other : overlay[party]) {
          ASSERT_TRUE(other != party && std::ranges::binary_search(overlay[other], party));
        }
      }
      EXPECT_EQ(missing, parties * wanted % 2) << parties << " of degree " << degree;
      EXPECT_GE(std::ranges::min(overlay_hops(overlay)), 0);
    }
  }
}

TEST(Overlay, FollowsTheSeedAndIsAsShallowAsARandomGraph) {
  EXPECT_EQ(make_overlay(50, 4, 1), make_overlay(50, 4, 1));
  EXPECT_NE(make_overlay(50, 4, 1), make_overlay(50, 4, 2));
  EXPECT_LE(std::ranges::max(overlay_hops(make_overlay(1'000, 8, 1))), 5);
}

TEST(RadixHeap, GivesEventsInTheOrderOfTime) {
  struct Tick {
    Time time;
  };
  RadixHeap<Tick> heap;
  std::multiset<Time> expected;
  std::vector<Tick> due;
  Random random(5);
  Time now = 0;
  for (int step = 0; step < 20'000 || !expected.empty(); ++step) {
    for (int count = step < 20'000 ? random.below(3) : 0; count > 0; --count) {
      const Time time = now + static_cast<Time>(random.next() >> (16 + random.below(48)));
      heap.push({time});
      expected.insert(time);
    }
    ASSERT_EQ(heap.earliest(), expected.empty() ? never : *expected.begin());
    if (expected.empty()) continue;
    now = heap.earliest();
    heap.take_earliest(due);
    ASSERT_EQ(due.size(), expected.erase(now));
  }
}

TEST(Gossip, WithAmpleBandwidthAMessageTakesTheShortestPathOfRelayers) {
  const Deployment deployment = deployment_for(120, "platform: world");
  const PartySet relayers = PartySet::range(0, 104);
  GossipNetwork network(deployment, 6, gossip_delta);
  network.set_relayers(0, relayers);
  network.transmit(in_ms(7), std::vector<Transmission>{{0, {1, in_ms(2), in_ms(3)}}});
  EXPECT_EQ(network.slowest(0), std::nullopt);
  EXPECT_EQ(network.arrival(0, 0, 1), never);
  network.finish();
  const std::vector<double> seconds = overlay_distances(
      make_overlay(120, 6, deployment.seed), relayers, [&](PartyId from, PartyId to) {
        return 0.003 + party_latency_seconds(*deployment.topology, deployment.site_of[from],
                                             deployment.site_of[to]);
      });
  for (PartyId party = 0; party < 120; ++party) {
    ASSERT_GE(seconds[party], 0);
    EXPECT_NEAR(network.arrival(0, 0, party), in_ms(9 + seconds[party] * 1e3), 2'000) << party;
  }
  EXPECT_NEAR(network.slowest(0).value_or(Slowest{}).delay,
              in_ms(2 + std::ranges::max(seconds) * 1e3), 2'000);
}

TEST(Gossip, CountsHopsCopiesAndReachOnARing) {
  // The sender's two copies take 20 ms on its uplink, and each relay's one takes 10 ms.
  const GossipStatistics gossip = gossip_of(equal_links(11), 2, one_message(0, 10'000));
  EXPECT_EQ(gossip.messages, 1);
  EXPECT_EQ(gossip.copies, 12);
  EXPECT_EQ(gossip.duplicates, 2);
  EXPECT_EQ(gossip.bytes, 120'000);
  EXPECT_EQ(gossip.most_hops, 5);
  EXPECT_EQ(gossip.mean_hops, 3);
  EXPECT_NEAR(gossip.median.half, in_ms(30 + 2 * 20), 10);
  EXPECT_NEAR(gossip.median.most, in_ms(30 + 4 * 20), 10);
  EXPECT_NEAR(gossip.median.all, in_ms(30 + 4 * 20), 10);
  EXPECT_FALSE(gossip.cut_off);
}

TEST(Gossip, DuplicatesLoadUplinksAndDownlinks) {
  // Among four who are all neighbours, the first hop ends at 310 ms and six duplicates follow.
  const auto later_delay = [](const Deployment& deployment, PartyId from, PartyId to) {
    GossipNetwork network(deployment, 3, gossip_delta);
    network.transmit(0, one_message(0, 100'000));
    network.transmit(in_ms(320), one_message(from, 1, {to}));
    network.finish();
    return network.slowest(1).value_or(Slowest{});
  };
  Deployment deployment = equal_links(4);
  EXPECT_NEAR(later_delay(deployment, 1, 0).delay, in_ms(200), 5'000);
  EXPECT_EQ(later_delay(deployment, 1, 0).link, "uplink of party 1 (here)");
  EXPECT_NEAR(later_delay(deployment, 0, 1).delay, in_ms(200), 5'000);
  EXPECT_EQ(later_delay(deployment, 0, 1).link, "downlink of party 1 (here)");
  deployment.downlink_bytes_per_second = 1e9;
  EXPECT_NEAR(later_delay(deployment, 0, 1).delay, in_ms(10), 5'000);
}

TEST(Gossip, CopiesQueueOnASharedLink) {
  const auto reach = [](const std::string& core) {
    const Deployment deployment =
        deployment_for(40, "platform: {generator: ring, sites: 4, bandwidth: " + core + "}");
    return gossip_of(deployment, 8, one_message(0, 100'000)).median.all;
  };
  EXPECT_GT(reach("10Mbps"), reach("100Gbps") + in_ms(300));
}

TEST(Gossip, AUnicastGoesStraightAndIsNotRelayed) {
  const Deployment deployment = equal_links(20);
  GossipNetwork network(deployment, 2, gossip_delta);
  network.transmit(0, one_message(3, 10'000, {3, 9, 17}));
  ReceiptTimes times;
  collect_receipts(network, never, times);
  EXPECT_EQ(times.size(), 2);
  EXPECT_NEAR(times.at({0, 0, 9}), in_ms(30), 10);
  EXPECT_NEAR(network.arrival(0, 0, 17), in_ms(30), 10);
  EXPECT_EQ(network.arrival(0, 0, 3), 1);
  EXPECT_EQ(network.gossip_statistics()->messages, 0);
}

/// A ring of 12 whose parties 3 hops from party 0 sleep, which leaves 5 beyond them.
class BrokenRing : public ::testing::Test {
 protected:
  BrokenRing() : hops_(overlay_hops(make_overlay(12, 2, 0))) {}

  PartySet at_hops(int least, int most) const {
    PartySet parties;
    for (PartyId party = 0; party < 12; ++party) {
      if (least <= hops_[party] && hops_[party] <= most) parties.insert(party);
    }
    return parties;
  }

  std::vector<double> hops_;
  Deployment deployment_ = equal_links(12);
  GossipNetwork network_{deployment_, 2, gossip_delta};
};

TEST_F(BrokenRing, APartyThatIsCutOffGetsTheMessageADeltaLate) {
  network_.set_relayers(0, at_hops(0, 2) | at_hops(6, 6));
  network_.transmit(0, one_message(0, 1));
  network_.finish();
  const PartyId far = *at_hops(6, 6).begin();
  for (const PartyId sleeper : at_hops(3, 5)) {
    EXPECT_NEAR(network_.arrival(0, 0, sleeper), in_ms(30), 10'000);
  }
  EXPECT_NEAR(network_.arrival(0, 0, far), gossip_delta + in_ms(30), 10'000);
  const Slowest slowest = network_.slowest(0).value_or(Slowest{});
  EXPECT_EQ(slowest.recipient, far);
  EXPECT_EQ(slowest.cut_off_wait, gossip_delta);
  EXPECT_EQ(network_.cut_off_wait(0, 0, far), gossip_delta);
  EXPECT_EQ(network_.cut_off_wait(0, 0, *at_hops(5, 5).begin()), 0);
  const CutOff cut_off = network_.gossip_statistics()->cut_off.value_or(CutOff{});
  EXPECT_EQ(cut_off.parties, PartySet{far});
  EXPECT_EQ(cut_off.deliveries, 1);
}

TEST_F(BrokenRing, ASenderAmongSleepersIsTheOneThatIsCutOff) {
  network_.set_relayers(0, at_hops(0, 0) | at_hops(2, 6));
  network_.transmit(0, one_message(0, 1));
  network_.finish();
  const CutOff cut_off = network_.gossip_statistics()->cut_off.value_or(CutOff{});
  EXPECT_EQ(cut_off.parties, PartySet{0});
  EXPECT_EQ(cut_off.deliveries, 9);
}

TEST_F(BrokenRing, APartyRelaysIfItIsAwakeWhenTheMessageComes) {
  network_.set_relayers(0, at_hops(0, 2) | at_hops(6, 6));
  network_.transmit(0, one_message(0, 1));
  network_.set_relayers(in_ms(25), PartySet::all(12));
  network_.finish();
  EXPECT_FALSE(network_.gossip_statistics()->cut_off);
  EXPECT_NEAR(network_.slowest(0).value_or(Slowest{}).delay, in_ms(60), 10'000);
}

TEST(Gossip, ReceiptsTellWhatArrivalDoesEvenOfForgottenBursts) {
  const Deployment deployment =
      deployment_for(30, "platform: europe, jitter: 20%, bandwidth: 5Mbps");
  GossipNetwork stepped(deployment, 4, gossip_delta);
  GossipNetwork whole(deployment, 4, gossip_delta);
  ReceiptTimes times;
  for (int burst = 0; burst < 60; ++burst) {
    const Time now = in_ms(3) * (burst - burst % 2);
    collect_receipts(stepped, now, times);
    for (GossipNetwork* network : {&stepped, &whole}) {
      network->set_relayers(now, PartySet::all(30) - PartySet::range(burst / 4, 12 + burst / 4));
      network->transmit(now, one_message(burst % 30, 200 << (burst % 7)));
    }
    stepped.forget(burst);
  }
  collect_receipts(stepped, never, times);
  whole.finish();
  EXPECT_EQ(times.size(), 60 * 29);
  for (const auto& [copy, time] : times) {
    const auto [burst, index, recipient] = copy;
    ASSERT_EQ(whole.arrival(burst, index, recipient), time);
    ASSERT_LE(time - in_ms(3) * (burst - burst % 2),
              whole.slowest(burst).value_or(Slowest{}).delay);
  }
}

TEST(Gossip, JitterFollowsTheSeedAndStaysInItsRange) {
  Deployment deployment = equal_links(11);
  deployment.jitter = 0.5;
  const auto reach = [&] { return gossip_of(deployment, 2, one_message(0, 1)).median.all; };
  const Time first = reach();
  EXPECT_THAT(first, AllOf(::testing::Gt(in_ms(51)), ::testing::Lt(in_ms(75))));
  EXPECT_EQ(reach(), first);
  deployment.seed = 1;
  EXPECT_NE(reach(), first);
}

TEST(Gossip, EachHopPaysForSlowStartAndLoss) {
  Deployment deployment = equal_links(11);
  deployment.access_bytes_per_second = 1e10;
  const auto reach = [&](const TcpSettings& tcp) {
    deployment.tcp = tcp;
    return gossip_of(deployment, 2, one_message(0, 64'000)).median.all;
  };
  EXPECT_NEAR(reach({.connections = Connections::warm}), in_ms(5 * 10), in_ms(1));
  // 45 segments need two more round trips than the first window's.
  EXPECT_NEAR(reach({.connections = Connections::cold}), in_ms(5 * 50), in_ms(1));
  EXPECT_GT(reach({.connections = Connections::cold, .loss = 0.1}), in_ms(350));
}

TEST(Gossip, BadSettingsAreRefusedWithTheirLine) {
  const auto refused = [](int parties, const std::string& network, const std::string& cause) {
    EXPECT_THAT([&] { network_scenario(parties, "platform: world, " + network); },
                ThrowsMessage<InputError>(AllOf(HasSubstr("test.yaml:3"), HasSubstr(cause))));
  };
  refused(10, "spread: {kind: gossip, degree: 1}", "at least 2");
  refused(10, "spread: gossip, model: flow", "cannot gossip");
  refused(2'501, "spread: gossip", "at most 2,500 parties");
  refused(1'000, "spread: {kind: gossip, degree: 65}", "at most 64");
}

}  // namespace
}  // namespace sleepysim::testing
