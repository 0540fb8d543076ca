#include <gmock/gmock.h>

#include <simgrid/s4u/Actor.hpp>

#include "platforms/rerouting.hpp"
#include "sim/network/stack.hpp"
#include "sim/simgrid/event_flow_network.hpp"
#include "sim/simgrid/flow_network.hpp"
#include "support/input_error.hpp"
#include "tests/harness/harness.hpp"
#include "tests/network/deployments.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

/// A and B are 10 ms apart, or 50 ms by way of C. D hangs on C.
constexpr const char* kite_graph = R"(
bandwidth: 8Gbps
sites: [{name: A}, {name: B}, {name: C}, {name: D}]
links:
  - {between: [A, B], latency: 10ms}
  - {between: [A, C], latency: 20ms}
  - {between: [C, B], latency: 30ms}
  - {between: [C, D], latency: 5ms}
)";

constexpr const char* triangle_matrix = "one-way ms,A,B,C\nA,0,10,20\nB,10,0,30\nC,20,30,0\n";

constexpr const char* triangle_xml = R"(<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1"><zone id="z" routing="Full">
<host id="A" speed="1f"/><host id="B" speed="1f"/><host id="C" speed="1f"/>
<link id="ab" bandwidth="1GBps" latency="10ms" sharing_policy="SPLITDUPLEX"/>
<link id="ac" bandwidth="1GBps" latency="20ms"/>
<link id="cx" bandwidth="1GBps" latency="15ms"/>
<link id="xb" bandwidth="1GBps" latency="15ms"/>
<route src="A" dst="B"><link_ctn id="ab" direction="UP"/></route>
<route src="A" dst="C"><link_ctn id="ac"/></route>
<route src="C" dst="B"><link_ctn id="cx"/><link_ctn id="xb"/></route>
</zone></platform>)";

/// Party 0 is at A, party 1 at B, and so on.
Preparation prepare_faults(const std::string& faults, const std::string& file = "kite.yaml",
                           const std::string& more = "", int parties = 0) {
  static const TemporaryFolder folder;
  const bool is_kite = file == "kite.yaml";
  const std::string path = folder.write(
      file, is_kite ? kite_graph : (file.ends_with("csv") ? triangle_matrix : triangle_xml));
  if (parties == 0) parties = is_kite ? 4 : 3;
  const std::string sites = std::string("A, B, C, D").substr(0, 3 * parties - 2);
  return prepare_scenario(network_scenario(parties, "bandwidth: 8Gbps, platform: '" + path +
                                                        "', placement: {sites: [" + sites +
                                                        "]}, faults: [" + faults + "]" + more));
}

enum class FaultModel { route, gossip, flow, event_flow };

class EveryModel : public ::testing::TestWithParam<FaultModel> {
 protected:
  /// The delay of a message from party 0 to party 1 that is sent at each of those instants.
  static std::vector<double> delays(const Preparation& prepared, std::uint64_t bytes,
                                    const std::vector<double>& milliseconds) {
    Deployment deployment = prepared.deployment.value_or(Deployment{});
    if (GetParam() == FaultModel::gossip) deployment.gossip_degree = 2;
    SimGridPlatform platform(deployment);
    const std::unique_ptr<Network> network = make_network(platform);
    run_as_actor([&] {
      ReceiptTimes unread;
      for (const double instant : milliseconds) {
        collect_receipts(*network, in_ms(instant), unread);
        simgrid::s4u::this_actor::sleep_until(instant / 1e3);
        network->transmit(in_ms(instant), one_message(0, bytes, {1}));
      }
      network->finish();
    });
    std::vector<double> found;
    for (int burst = 0; burst < std::ssize(milliseconds); ++burst) {
      const Time delay = network->arrival(burst, 0, 1) - in_ms(milliseconds[burst]);
      EXPECT_EQ(network->slowest(burst).value_or(Slowest{}).delay, delay);
      found.push_back(static_cast<double>(delay) / 1e6);
    }
    return found;
  }

  static std::unique_ptr<Network> make_network(SimGridPlatform& platform) {
    if (GetParam() == FaultModel::route || GetParam() == FaultModel::gossip) {
      return make_route_network(platform.deployment(), platform.site_routes(), 1);
    }
    platform.attach_parties();
    if (GetParam() == FaultModel::event_flow) return std::make_unique<EventFlowNetwork>(platform);
    return std::make_unique<FlowNetwork>(platform, in_ms(1'000));
  }

  static auto about(double milliseconds) {
    return ::testing::DoubleNear(milliseconds, milliseconds / 100);
  }
};

INSTANTIATE_TEST_SUITE_P(LinkFaults, EveryModel,
                         ::testing::Values(FaultModel::route, FaultModel::gossip, FaultModel::flow,
                                           FaultModel::event_flow));

TEST_P(EveryModel, MessagesGoRoundALinkThatIsDownOnEveryKindOfPlatform) {
  for (const char* file : {"kite.yaml", "triangle.csv", "triangle.xml"}) {
    const Preparation prepared =
        prepare_faults("{from: 1s, until: 2s, link: [b, a], down: true}", file);
    EXPECT_THAT(prepared.plan.partitions.all(), IsEmpty());
    // One that is under way when the link fails or heals keeps its route.
    EXPECT_THAT(delays(prepared, 200, {0, 995, 1'000, 1'995, 2'000}),
                ElementsAre(about(10), about(10), about(50), about(50), about(10)))
        << file;
  }
}

TEST_P(EveryModel, ASlowerLinkIsLeftOnlyIfADetourIsFaster) {
  const std::string faults =
      "{until: 1s, link: [A, B], latency: 40ms}, {from: 1s, link: [A, B], latency: 20s}";
  EXPECT_THAT(delays(prepare_faults(faults), 200, {0, 1'000}), ElementsAre(about(40), about(50)));
  EXPECT_THAT(delays(prepare_faults(faults, "triangle.csv"), 200, {0, 1'000}),
              ElementsAre(about(40), about(20'000)));
}

TEST_P(EveryModel, ABandwidthAppliesToWhatIsUnderWay) {
  // The first gets 1 MB through in the fault and the rest at once. The second is caught halfway.
  const Preparation prepared = prepare_faults(
      "{until: 1s, link: [A, B], bandwidth: 8Mbps}, {from: 5s, link: [A, B], bandwidth: 800Mbps}");
  EXPECT_THAT(delays(prepared, 1'000'000'000, {0, 4'500}),
              ElementsAre(about(2'000), ::testing::DoubleNear(5'550, 70)));
}

TEST_P(EveryModel, AFaultCanLimitALinkThatHadNoLimit) {
  const Preparation prepared =
      prepare_faults("{from: 1s, until: 2s, link: [A, B], bandwidth: 8Mbps}", "triangle.csv");
  EXPECT_THAT(delays(prepared, 100'000, {0, 1'000, 3'000}),
              ElementsAre(about(10.1), about(110), about(10.1)));
}

TEST(LinkFaults, LossSlowsTcpWhileItLasts) {
  for (const char* spread : {"direct", "gossip"}) {
    const Preparation prepared =
        prepare_faults("{from: 1s, until: 100s, link: [A, B], loss: 20%}", "kite.yaml",
                       std::string(", transport: tcp, connections: warm, spread: ") + spread);
    const Deployment deployment = prepared.deployment.value_or(Deployment{});
    SimGridPlatform platform(deployment);
    const auto network = make_route_network(deployment, platform.site_routes(), 1);
    for (const double instant : {0, 1'000, 200'000}) {
      network->transmit(in_ms(instant), one_message(0, 100'000, {1}));
    }
    network->finish();
    const auto delay = [&](int burst) { return network->slowest(burst).value_or(Slowest{}).delay; };
    EXPECT_LT(delay(0), in_ms(11)) << spread;
    EXPECT_GT(delay(1), in_ms(100)) << spread;
    EXPECT_LT(delay(2), in_ms(11)) << spread;
  }
}

TEST(LinkFaults, SlowestIsTheLastArrivalWhileALinkFlaps) {
  std::string faults = "{from: 20ms, until: 90ms, link: [Marseille, Suez], down: true}";
  for (int flap = 0; flap < 20; ++flap) {
    faults += ", {from: " + std::to_string(flap * 50) +
              "ms, until: " + std::to_string(flap * 50 + 20) +
              "ms, link: [Paris, Marseille], bandwidth: 20Mbps}";
  }
  const Deployment deployment =
      deployment_for(70, "platform: world, jitter: 10%, faults: [" + faults + "]");
  SimGridPlatform platform(deployment);
  const auto network = make_route_network(deployment, platform.site_routes(), 1);
  std::vector<Transmission> burst;
  for (PartyId sender = 0; sender < 70; sender += 3) burst.push_back({sender, {9'000, 500, 700}});
  for (int number = 0; number < 4; ++number) {
    network->transmit(in_ms(130) * number, burst);
    Time last = 0;
    for (int slot = 0; slot < std::ssize(burst) * 70; ++slot) {
      last = std::max(last, network->arrival(number, slot / 70, slot % 70));
    }
    EXPECT_EQ(network->slowest(number).value_or(Slowest{}).delay, last - in_ms(130) * number);
    network->forget(number);
  }
}

TEST(LinkFaults, PartiesLeftWithoutARouteArePartitioned) {
  const Preparation prepared = prepare_faults(
      "{from: 1s, until: 4s, link: [C, D], down: true}, {from: 2s, link: [A, B], down: true}, "
      "{from: 5s, until: 6s, link: 'a -> c', down: true}");
  const std::vector<Partition>& cuts = prepared.plan.partitions.all();
  ASSERT_EQ(cuts.size(), 2);
  EXPECT_EQ(std::pair(cuts[0].from, cuts[0].until), std::pair(in_ms(1'000), in_ms(4'000)));
  EXPECT_THAT(cuts[0].sides, ElementsAre(PartySet::range(0, 2), PartySet{3}));
  EXPECT_THAT(cuts[1].sides, ElementsAre(PartySet{0}, PartySet::range(1, 3)));

  for (const char* file : {"triangle.csv", "triangle.xml"}) {
    const Preparation listed =
        prepare_faults("{link: [A, B], down: true}, {link: [A, C], down: true}", file);
    ASSERT_EQ(listed.plan.partitions.all().size(), 1);
    EXPECT_THAT(listed.plan.partitions.all()[0].sides, ElementsAre(PartySet{0}, PartySet{1, 2}));
  }
}

TEST(LinkFaults, ADetourInAMatrixMayTakeSeveralStops) {
  const TemporaryFolder folder;
  const auto platform = load_platform(
      Node::scalar(folder.write(
          "four.csv", "one-way ms,A,B,C,D\nA,0,1,2,3\nB,1,0,4,5\nC,2,4,0,6\nD,3,5,6,0\n")),
      {});
  const LinkChange down{.down = true};
  // A reaches only D, and D no longer reaches B.
  const auto topology = rerouted_topology(*platform, {{1, down}, {2, down}, {13, down}});
  EXPECT_THAT(topology->route(0, 1), ElementsAre(3, 14, 9));
  EXPECT_DOUBLE_EQ(topology->latency_seconds(0, 1), 0.013);
}

TEST(LinkFaults, AFaultThatNoRouteMeetsGetsAWarning) {
  const auto warnings = [](const std::string& faults) {
    return prepare_faults(faults, "kite.yaml", "", 2).warnings;
  };
  EXPECT_THAT(warnings("{link: [A, C], down: true}"),
              ElementsAre(HasSubstr("[A, C] has no effect")));
  EXPECT_THAT(warnings("{link: [A, C], down: true}, {from: 1s, link: [A, B], down: true}"),
              IsEmpty());
  EXPECT_THAT(warnings("{link: [A, C], latency: 1ms}, {link: [C, B], latency: 1ms}"), IsEmpty());
}

TEST(LinkFaults, BadLinksAreRefusedWithTheirLine) {
  const auto refused = [](const std::string& fault, const char* file, const std::string& words) {
    EXPECT_THAT([&] { prepare_faults(fault, file); },
                ThrowsMessage<InputError>(AllOf(HasSubstr("test.yaml:3"), HasSubstr(words))));
  };
  refused("{link: [A, E], down: true}", "kite.yaml", "no site or router 'E'");
  refused("{link: [A, D], down: true}", "kite.yaml", "Use B or C");
  refused("{link: [A, B, C], down: true}", "kite.yaml", "two ends");
  refused("{link: [A, B], loss: 1%}", "kite.yaml", "transport: tcp");
  refused("{link: [A, A], down: true}", "triangle.csv", "different sites");
  refused("{link: [C, B], down: true}", "triangle.xml", "'cx'");
  refused("{link: acc, down: true}", "triangle.xml", "Did you mean 'ac'");
  EXPECT_NO_THROW(prepare_faults("{link: AB, down: true}", "triangle.xml"));
}

}  // namespace
}  // namespace sleepysim::testing
