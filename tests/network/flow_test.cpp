// What `flow` does for the engine beyond rounds of multicasts.
#include <gmock/gmock.h>

#include "sim/network/site_routes.hpp"
#include "sim/simgrid/event_flow_network.hpp"
#include "sim/simgrid/flow_network.hpp"
#include "tests/network/deployments.hpp"

namespace sleepysim::testing {
namespace {

TEST(Flow, SendsOnlyToThoseAddressedAndForgets) {
  const Deployment deployment =
      deployment_for(8, "platform: {generator: star, sites: 8}, bandwidth: 8Mbps");
  SimGridPlatform platform(deployment);
  platform.attach_parties();
  FlowNetwork network(platform, in_ms(1'000));
  run_as_actor([&] {
    network.transmit(0, one_message(0, 1'000'000, {0, 2, 5}));
    network.transmit(0, one_message(1, 200, {3}));
    network.forget(1);
    network.finish();
  });
  const double latency = party_latency_seconds(*deployment.topology, 0, 2);
  EXPECT_NEAR(network.arrival(0, 0, 5), in_ms(2'000 + latency * 1e3), in_ms(10));
  EXPECT_EQ(network.arrival(0, 0, 0), 1);
}

TEST(EventFlow, WithAmpleBandwidthACopyTakesItsLatency) {
  const Deployment deployment = deployment_for(24, "platform: world, jitter: 10%");
  SimGridPlatform platform(deployment);
  platform.attach_parties();
  EventFlowNetwork network(platform);
  ReceiptTimes times;
  constexpr int bursts = 200;
  run_as_actor([&] {
    for (int burst = 0; burst < bursts; ++burst) {
      collect_receipts(network, in_ms(1.5) * burst, times);
      network.transmit(in_ms(1.5) * burst,
                       std::vector<Transmission>{{burst % 24, {200, in_ms(1), in_ms(2)}}});
      if (burst % 2 == 0) network.forget(burst);
    }
    collect_receipts(network, never, times);
  });
  EXPECT_EQ(times.size(), bursts * 23);
  for (const auto& [copy, time] : times) {
    const auto [burst, index, recipient] = copy;
    const SiteId from = deployment.site_of[burst % 24];
    const SiteId to = deployment.site_of[recipient];
    const double latency = party_latency_seconds(*deployment.topology, from, to) *
                           jitter_factor(deployment, burst, from, to);
    ASSERT_NEAR(time, in_ms(1.5 * burst + 3 + latency * 1e3), in_ms(0.01));
    if (burst % 2 == 0) continue;
    ASSERT_EQ(network.arrival(burst, index, recipient), time);
  }
}

TEST(EventFlow, SharesFullLinksAsFlowDoesForRounds) {
  for (const double download : {1e9, 0.5e6}) {
    Deployment deployment = deployment_for(24, "platform: europe, bandwidth: 20Mbps");
    deployment.downlink_bytes_per_second = download;
    std::vector<Transmission> burst;
    for (PartyId sender = 0; sender < 24; sender += 2) burst.push_back({sender, {100'000}});
    SimGridPlatform platform(deployment);
    platform.attach_parties();
    const auto slowest_of = [&](Network&& network) {
      run_as_actor([&] {
        network.transmit(0, burst);
        network.finish();
      });
      return network.slowest(0).value_or(Slowest{}).delay;
    };
    const Time in_rounds = slowest_of(FlowNetwork(platform, in_ms(10'000)));
    EXPECT_GT(in_rounds, download < 1e6 ? in_ms(2'400) : in_ms(920));
    EXPECT_NEAR(slowest_of(EventFlowNetwork(platform)), in_rounds, in_rounds / 100.0) << download;
  }
}

}  // namespace
}  // namespace sleepysim::testing
