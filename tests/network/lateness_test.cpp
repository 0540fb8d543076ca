// Runs in which Delta is too small, and what they tell.
#include <fmt/format.h>

#include "sim/engine/lockstep.hpp"
#include "sim/network/route_network.hpp"
#include "sim/simgrid/simgrid_platform.hpp"
#include "tests/adversaries/runs.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

/// Hides which parties get their messages together, so each one's view is worked out alone.
class WithoutClasses final : public Network {
 public:
  explicit WithoutClasses(Network& inner) : inner_(inner) {}
  void transmit(Time now, std::span<const Transmission> burst) override {
    inner_.transmit(now, burst);
  }
  Time arrival(int burst, int index, PartyId recipient) const override {
    return inner_.arrival(burst, index, recipient);
  }
  std::optional<Slowest> slowest(int burst) const override { return inner_.slowest(burst); }

 private:
  Network& inner_;
};

std::vector<std::uint64_t> digests_of_views(const Record& record) {
  std::vector<std::uint64_t> digests;
  for (Round round = 0; round < std::ssize(record.rounds); ++round) {
    for (const PartyId party : record.correct) {
      digests.push_back(record.view(party, round).value_or(View{}).digest());
    }
  }
  return digests;
}

TEST(Lateness, ViewsThatNeighboursShareAreThoseOfEachAlone) {
  for (const char* adversary :
       {"{}", "{corrupt: 10%, corrupt_at: {3: 1-9}, strategy: equivocate, participation: flicker}",
        "{delays: [{round: 0-6, from: 0-70, to: 50-99, delay: 300%}, {round: 2-9, to: 60-64, "
        "delay: 1%}]}"}) {
    for (const Time milliseconds : {2, 40, 400}) {
      const Preparation prepared = prepare_scenario(scenario_from(
          fmt::format("protocol: bb3\nparties: 150\nmax_rounds: 25\nadversary: {}\nnetwork: "
                      "{{platform: europe, "
                      "bandwidth: 5Mbps, sign_time: 1ms, jitter: 20%, asynchronous: true}}",
                      adversary)));
      SimGridPlatform platform(prepared.deployment.value());
      RouteNetwork shared(platform.deployment(), platform.site_routes());
      RouteNetwork inner(platform.deployment(), platform.site_routes());
      WithoutClasses alone(inner);
      const Time delta = milliseconds * 1'000'000;
      const Record record = run_without_actors(prepared.plan, shared, delta);
      EXPECT_TRUE(check_synchrony(record).violated());
      EXPECT_EQ(digests_of_views(record),
                digests_of_views(run_without_actors(prepared.plan, alone, delta)))
          << adversary << ", " << milliseconds << " ms";
    }
  }
}

TEST(Lateness, TheStoryNamesTheWorstMessageAndItsLink) {
  const TemporaryFolder folder;
  const std::string platform = folder.write(
      "starved.yaml",
      "sites: [A, B, C]\nlinks:\n - {between: [A, B], latency: 5ms, bandwidth: 1Gbps}\n"
      " - {between: [B, C], latency: 5ms, bandwidth: 10kbps}\n");
  EXPECT_THAT(
      run_yaml("protocol: bb2\nparties: 9\nnetwork: {delta: 100ms, platform: " + platform + "}")
          .verdicts.synchrony.story,
      "In round 15, a message from party 0 to party 2 came late: it took 70,083% of Delta (slowest "
      "link: B -> C). Before the claimed decision in round 2, the worst took 3,428% of Delta "
      "(slowest link: B -> C).");
}

TEST(Lateness, ALargeRunThatCannotKeepUpStopsAndSaysSo) {
  const std::string overloaded =
      "protocol: bb2\nparties: 1500\nnetwork: {platform: world, delta: 500ms}\n";
  const Outcome stopped = run_yaml(overloaded);
  EXPECT_EQ(stopped.record.rounds.size(), 42U);
  EXPECT_EQ(stopped.verdicts.termination.status, Status::not_applicable);
  EXPECT_EQ(stopped.verdicts.agreement.status, Status::holds);
  EXPECT_THAT(stopped.warnings, ::testing::Contains(::testing::HasSubstr("stopped after 42")));

  const Outcome played_on = run_yaml(overloaded + "max_rounds: 50");
  EXPECT_EQ(played_on.record.rounds.size(), 50U);
  EXPECT_EQ(played_on.verdicts.termination.status, Status::violated);
  EXPECT_THAT(played_on.warnings, ::testing::IsEmpty());
}

TEST(Traffic, APartysOwnCopyAddsNoBytes) {
  const auto first_round = [](int parties) {
    return run_yaml(
               fmt::format("protocol: bb2\nparties: {}\nnetwork: {{value_size: 1MB}}", parties))
        .record.rounds.front();
  };
  EXPECT_EQ(first_round(1).bytes, 0U);
  EXPECT_EQ(first_round(3).bytes, 2 * 1'000'080U);
}

}  // namespace
}  // namespace sleepysim::testing
