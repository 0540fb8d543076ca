#include <gmock/gmock.h>

#include <csignal>

#include "runner/run.hpp"
#include "sim/network/route_network.hpp"
#include "sim/simgrid/simgrid_platform.hpp"
#include "support/input_error.hpp"
#include "tests/harness/traffic.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

constexpr Time millisecond = 1'000'000;

/// Two sites, with a link each way.
class TwoSites final : public Topology {
 public:
  TwoSites(double latency, std::optional<double> bandwidth, bool shared)
      : links_{{"east", latency, bandwidth, shared}, {"west", latency, bandwidth, shared}} {}
  const std::vector<Site>& sites() const override { return sites_; }
  const std::vector<Link>& links() const override { return links_; }
  std::vector<LinkId> route(SiteId from, SiteId to) const override {
    return from == to ? std::vector<LinkId>{} : std::vector<LinkId>{from};
  }
  double latency_seconds(SiteId from, SiteId to) const override {
    return from == to ? 0 : links_[from].latency_seconds;
  }

 private:
  std::vector<Site> sites_{{"a"}, {"b"}};
  std::vector<Link> links_;
};

/// 40 ms apart. Access links carry 100 MB a second.
Deployment two_sites(std::vector<SiteId> site_of, std::optional<double> bandwidth,
                     bool shared = true) {
  return {std::make_shared<TwoSites>(0.04, bandwidth, shared), std::move(site_of), 1e8};
}

Preparation prepare_bb2(int parties, const std::string& network) {
  return prepare_scenario(read_scenario(
      parse_yaml(
          "{protocol: bb2, parties: " + std::to_string(parties) + ", network: {" + network + "}}",
          "test"),
      {}));
}

Plan first_parties_send(int senders, int parties, std::uint64_t bytes, Round rounds = 1) {
  return traffic_plan(parties, bytes, rounds,
                      [=](PartyId party, Round) { return party < senders; });
}

std::vector<Time> slowest_delays(const Record& record) {
  std::vector<Time> delays;
  delays.reserve(record.rounds.size());
  for (const RoundRecord& round : record.rounds) {
    delays.push_back(round.slowest.value_or(Slowest{}).delay);
  }
  return delays;
}

class BothModels : public ::testing::TestWithParam<PlatformModel> {
 protected:
  static Record run(const Plan& plan, const Deployment& deployment,
                    std::optional<Time> delta = {}) {
    return run_on_platform(plan, deployment, GetParam(), delta);
  }

  static void expect_milliseconds(const Record& record, Round round, double expected) {
    EXPECT_NEAR(static_cast<double>(slowest_delays(record).at(round)) / millisecond, expected,
                expected / 100);
  }
};

INSTANTIATE_TEST_SUITE_P(Networks, BothModels,
                         ::testing::Values(PlatformModel::route, PlatformModel::flow));

TEST_P(BothModels, OneMessageTakesLatencyPlusSizeOverBandwidth) {
  for (const std::uint64_t bytes : {200, 60'000, 50'000'000}) {
    expect_milliseconds(run(first_parties_send(1, 2, bytes), two_sites({0, 1}, 1e6)), 0,
                        40 + static_cast<double>(bytes) / 1e3);
  }
}

TEST_P(BothModels, NoWindowCapsALongFastRoute) {
  expect_milliseconds(run(first_parties_send(1, 2, 100'000'000), two_sites({0, 1}, {})), 0, 1040);
}

TEST_P(BothModels, MessagesShareALinkAndItIsNamed) {
  const Record record = run(first_parties_send(2, 5, 10'000), two_sites({0, 0, 1, 1, 1}, 1e6));
  expect_milliseconds(record, 0, 40 + 2 * 3 * 10);
  const Slowest slowest = record.rounds[0].slowest.value_or(Slowest{});
  EXPECT_EQ(slowest.link, "east");
  EXPECT_LT(slowest.sender, 2);
  EXPECT_GE(slowest.recipient, 2);
}

TEST_P(BothModels, AnUnsharedLinkGivesEachItsWholeBandwidth) {
  expect_milliseconds(run(first_parties_send(2, 5, 10'000), two_sites({0, 0, 1, 1, 1}, 1e6, false)),
                      0, 40 + 10);
}

TEST_P(BothModels, CopiesShareTheSendersUplinkEvenWithoutLatency) {
  const Record record = run(first_parties_send(1, 5, 1'000'000), two_sites({0, 0, 0, 0, 0}, {}));
  expect_milliseconds(record, 0, 4 * 10);
  EXPECT_EQ(record.rounds[0].slowest.value_or(Slowest{}).link, "uplink of party 0 (a)");
}

TEST_P(BothModels, MessagesShareTheRecipientsDownlink) {
  // Whichever of a sender's copies starts first, the slow recipient's limit must hold.
  struct Uneven final : Topology {
    const std::vector<Site>& sites() const override { return both; }
    const std::vector<Link>& links() const override { return none; }
    std::vector<LinkId> route(SiteId, SiteId) const override { return {}; }
    double latency_seconds(SiteId, SiteId) const override { return 0.04; }
    std::vector<Site> both{{.name = "fast"}, {.name = "slow", .access_bytes_per_second = 1e8 / 2}};
    std::vector<Link> none;
  };
  const Plan plan = traffic_plan(5, 1'000'000, 1, [](PartyId party, Round) { return party != 2; });
  const Record record = run(plan, {std::make_shared<Uneven>(), {0, 0, 1, 0, 0}, 1e9});
  expect_milliseconds(record, 0, 40 + 4 * 20);
  EXPECT_EQ(record.rounds[0].slowest.value_or(Slowest{}).link, "downlink of party 2 (slow)");
}

TEST_P(BothModels, SigningAndVerifyingAddToTheDelay) {
  Plan plan = first_parties_send(1, 2, 10'000);
  plan.cost = CostModel{
      .value_bytes = 9'920, .sign_time = 7 * millisecond, .verify_time = 20 * millisecond};
  expect_milliseconds(run(plan, two_sites({0, 1}, 1e6)), 0, 7 + 40 + 10 + 20);
}

TEST_P(BothModels, OverlappingBurstsQueue) {
  const Record record =
      run(first_parties_send(1, 2, 100'000, 2), two_sites({0, 1}, 1e6), 50 * millisecond);
  expect_milliseconds(record, 1, 40 + 2 * 100 - 50);
  EXPECT_TRUE(check_synchrony(record).violated());
}

TEST_P(BothModels, LatencyAloneQueuesNothing) {
  const Record record =
      run(first_parties_send(1, 2, 200, 4), two_sites({0, 1}, 1e8), 5 * millisecond);
  expect_milliseconds(record, 3, 40);
}

TEST_P(BothModels, AutoIsTheLeastDelta) {
  for (const char* network : {"platform: world, bandwidth: 10Mbps, jitter: 10%",
                              "platform: classroom, verify_time: 50us"}) {
    const Preparation prepared = prepare_bb2(9, network);
    const Deployment deployment = prepared.deployment.value_or(Deployment{});
    const Record least = run(prepared.plan, deployment);
    EXPECT_FALSE(check_synchrony(least).violated());
    EXPECT_EQ(slowest_delays(run(prepared.plan, deployment, least.delta)), slowest_delays(least));
    EXPECT_TRUE(check_synchrony(run(prepared.plan, deployment, least.delta - 1)).violated());
  }
}

TEST_P(BothModels, AutoCopesWithAProtocolThatReadsTheTime) {
  // A short Delta makes it send more, which needs a longer one.
  const ProtocolInfo protocol = toy_protocol([](Turn& turn, Kind note) {
    turn.multicast(note, 0);
    if (turn.delta() < 55 * millisecond) turn.multicast(note, 1);
  });
  Plan plan = plan_for(protocol, {1, 1});
  plan.max_rounds = 1;
  plan.cost = CostModel{.value_bytes = 9'920};
  const Record record = run(plan, two_sites({0, 1}, 1e6));
  EXPECT_FALSE(check_synchrony(record).violated());
  EXPECT_LT(record.delta, 61 * millisecond);
}

TEST_P(BothModels, JitterFollowsTheSeedAndStaysInItsRange) {
  const Plan plan = first_parties_send(1, 2, 200, 20);
  Deployment deployment = two_sites({0, 1}, {});
  deployment.jitter = 0.5;
  const std::vector<Time> delays = slowest_delays(run(plan, deployment));
  EXPECT_THAT(delays, ::testing::Each(::testing::AllOf(::testing::Ge(40 * millisecond),
                                                       ::testing::Le(61 * millisecond))));
  EXPECT_GT(std::ranges::max(delays) - std::ranges::min(delays), 10 * millisecond);
  EXPECT_EQ(slowest_delays(run(plan, deployment)), delays);
  deployment.seed = 1;
  EXPECT_NE(slowest_delays(run(plan, deployment)), delays);
}

TEST_P(BothModels, EarlierRunsChangeNothing) {
  const Preparation prepared = prepare_bb2(7, "platform: europe, bandwidth: 1Mbps");
  const Deployment deployment = prepared.deployment.value_or(Deployment{});
  const std::vector<Time> before = slowest_delays(run(prepared.plan, deployment));
  run(first_parties_send(3, 3, 5'000, 30), two_sites({0, 1, 1}, 1e3, false),
      90'000'000 * millisecond);
  EXPECT_EQ(slowest_delays(run(prepared.plan, deployment)), before);
}

TEST_P(BothModels, AnEndlessRoundIsRefused) {
  EXPECT_THAT(
      [] {
        run(first_parties_send(1, 2, 1'000'000'000), two_sites({0, 1}, 1));
      },
      ThrowsMessage<InputError>(HasSubstr("greatest Delta")));
}

TEST(Flow, PointsToRoutePastItsSize) {
  EXPECT_THAT(
      [] {
        run_on_platform(first_parties_send(1, 257, 200), two_sites(std::vector<SiteId>(257), {}),
                        PlatformModel::flow, {});
      },
      ThrowsMessage<InputError>(HasSubstr("--model route")));
}

TEST(Flow, RefusesTooManyMessagesUnderWayAndRunsAgain) {
  const ProtocolInfo chatter = toy_protocol([](Turn& turn, Kind note) {
    for (int value = 0; value < (turn.round() == 0 ? 1 : 600); ++value) turn.multicast(note, value);
  });
  Plan plan = plan_for(chatter, std::vector<Value>(30, 1));
  plan.max_rounds = 2;
  plan.cost = CostModel{};
  std::vector<SiteId> sites(30);
  sites.back() = 1;
  EXPECT_THAT(
      [&] { run_on_platform(plan, two_sites(sites, {}), PlatformModel::flow, millisecond); },
      ThrowsMessage<InputError>(HasSubstr("under way")));
  const Record after = run_on_platform(first_parties_send(1, 2, 10'000), two_sites({0, 1}, 1e6),
                                       PlatformModel::flow, {});
  EXPECT_NEAR(after.delta, 50 * millisecond, millisecond / 2.0);
}

TEST(Route, StaysWithinFifteenPerCentOfFlow) {
  for (const auto& [platform, summary] : list_platforms()) {
    const Preparation prepared = prepare_bb2(20, "bandwidth: 100Mbps, platform: " + platform);
    for (const std::uint64_t bytes : {200, 20'000, 200'000}) {
      const std::vector<double> errors =
          route_errors(three_patterns(20, bytes), prepared.deployment.value_or(Deployment{}));
      ASSERT_EQ(errors.size(), 3);
      EXPECT_THAT(errors, ::testing::Each(::testing::DoubleNear(0, 0.15))) << platform << bytes;
    }
  }
}

std::vector<Transmission> random_burst(int parties, Random& random) {
  std::vector<Transmission> burst{{0, {200}}};
  for (PartyId sender = 0; sender < parties; ++sender) {
    for (int count = random.below(3); count > 0; --count) {
      burst.push_back({sender,
                       {std::uint64_t{200} << random.below(8), random.below(2) * millisecond,
                        random.below(3) * millisecond}});
    }
  }
  return burst;
}

TEST(Route, SlowestIsExactlyTheLastArrival) {
  Random random(3);
  for (const int parties : {1, 2, 9, 60}) {
    const Preparation prepared =
        prepare_bb2(parties, "platform: europe, bandwidth: 10Mbps, jitter: 5%");
    const Deployment deployment = prepared.deployment.value_or(Deployment{});
    SimGridPlatform platform(deployment);
    RouteNetwork network(deployment, platform.site_routes());
    for (int number = 0; number < 12; ++number) {
      const Time now = 30 * millisecond * number;
      const std::vector<Transmission> burst = random_burst(parties, random);
      network.transmit(now, burst);
      const Slowest slowest = network.slowest(number).value_or(Slowest{});
      Time last = 0;
      Time last_of_pair = 0;
      for (int slot = 0; slot < std::ssize(burst) * parties; ++slot) {
        const Time delay = network.arrival(number, slot / parties, slot % parties) - now;
        ASSERT_GT(delay, 0);
        last = std::max(last, delay);
        if (burst[slot / parties].sender == slowest.sender && slot % parties == slowest.recipient) {
          last_of_pair = std::max(last_of_pair, delay);
        }
      }
      EXPECT_EQ(slowest.delay, last);
      EXPECT_EQ(slowest.delay, last_of_pair);
    }
  }
}

TEST(ProcessEngine, LeavesCtrlCAlone) {
  run_on_platform(first_parties_send(1, 2, 200), two_sites({0, 1}, {}), PlatformModel::route, {});
  struct sigaction action {};
  sigaction(SIGINT, nullptr, &action);
  EXPECT_TRUE(action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN);
}

}  // namespace
}  // namespace sleepysim::testing
