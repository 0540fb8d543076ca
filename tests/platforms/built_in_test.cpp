// Our own format, the built-in platforms, the generators and placement.
#include <fmt/format.h>
#include <algorithm>

#include "tests/platforms/loading.hpp"

namespace sleepysim::testing {
namespace {

TEST(BuiltIn, EveryRouteAddsUpToItsLatency) {
  for (const auto& [name, summary] : list_platforms()) {
    const Topology& topology = *load_spec(name)->topology;
    const auto sites = static_cast<SiteId>(topology.sites().size());
    for (int pair = 0; pair < sites * sites; ++pair) {
      const SiteId from = pair / sites;
      const SiteId to = pair % sites;
      double sum = 0;
      for (const LinkId link : topology.route(from, to))
        sum += topology.links()[link].latency_seconds;
      ASSERT_NEAR(sum, topology.latency_seconds(from, to), 1e-12) << name;
      ASSERT_EQ(sum > 0, from != to) << name;
    }
  }
}

TEST(BuiltIn, KnownLatencies) {
  // London and Paris are 343.5 km apart.
  EXPECT_NEAR(milliseconds(*load_spec("world"), "London", "Paris"), 343.5 * 1.5 / 200, 0.005);
  EXPECT_EQ(milliseconds(*load_spec("datacentre"), "rack1", "rack2"), 0.01);
  EXPECT_EQ(milliseconds(*load_spec("datacentre"), "rack1", "rack8"), 0.03);
  EXPECT_EQ(milliseconds(*load_spec("Classroom"), "row1", "row5"), 0.1);
}

TEST(BuiltIn, IsLoadedOnce) {
  EXPECT_EQ(load_spec("world")->topology, load_spec("world")->topology);
}

TEST(BuiltIn, SuggestsTheNearestName) {
  EXPECT_THAT([] { load_spec("wrold"); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("'world'")));
}

TEST(Generators, HaveTheirShapes) {
  EXPECT_THAT(all_milliseconds(*load_spec("ring:5"))[0], ElementsAre(0, 10, 20, 20, 10));
  EXPECT_THAT(all_milliseconds(*load_spec("{generator: star, sites: 3, latency: 2ms}"))[0],
              ElementsAre(0, 4, 4));
  EXPECT_EQ(load_spec("mesh:6")->cables.size(), 15);
  EXPECT_EQ(load_spec("{generator: scale-free, sites: 50, degree: 3}")->cables.size(),
            1 + 2 + 47 * 3);
}

TEST(Generators, FollowTheirSeed) {
  for (const std::string name : {"random-geometric", "scale-free"}) {
    const auto with = [&](const std::string& options) {
      return all_milliseconds(*load_spec(fmt::format("{{generator: {}, {}}}", name, options)));
    };
    EXPECT_EQ(with("seed: 1"), with("seed: 1, sites: 16"));
    EXPECT_NE(with("seed: 1"), with("seed: 2"));
  }
}

TEST(Generators, RefuseWhatIsTooLarge) {
  EXPECT_THROW(load_spec("ring:5001"), InputError);
  EXPECT_THROW(load_spec("mesh:1000"), InputError);
  EXPECT_THROW(load_spec("ring:0"), InputError);
}

TEST(YamlPlatform, RoutesByLatencyThroughRouters) {
  const auto platform = load_text(R"(
sites: [A, {name: B, access_bandwidth: 8Mbps}]
routers: [R]
bandwidth: 1Gbps
links:
  - {between: [A, R], latency: 1ms}
  - {between: [r, b], latency: 2ms, bandwidth: 100MBps}
  - {from: A, to: B, latency: 2.5ms}
  - {between: [B, B], latency: 0.5ms})");
  EXPECT_EQ(all_milliseconds(*platform), (Milliseconds{{0, 2.5}, {3, 0.5}}));
  EXPECT_THAT(route_names(*platform, 1, 0), ElementsAre("B -> R", "R -> A"));
  const Topology& topology = *platform->topology;
  EXPECT_EQ(topology.links()[topology.route(1, 0)[0]].bytes_per_second, 100e6);
  EXPECT_EQ(topology.links()[topology.route(1, 0)[1]].bytes_per_second, 125e6);
  EXPECT_EQ(topology.sites()[1].access_bytes_per_second, 1e6);
}

TEST(YamlPlatform, NamesWhatARouterCannotUse) {
  const auto warnings = [](const std::string& latency) {
    return load_text(
               "sites: [{name: A, access_latency: 1ms}]\nrouters: [{name: R, access_latency: " +
               latency + "}]")
        ->warnings;
  };
  EXPECT_THAT(warnings("5ms"), ElementsAre(HasSubstr("`access_latency` on line 2 is not used")));
  EXPECT_TRUE(warnings("1ms").empty());
}

TEST(YamlPlatform, FollowsWaypoints) {
  // Two quarters of a great circle, of 10,007.543 km each.
  const auto platform = load_text(R"(
sites: [{name: A, latitude: 0, longitude: 0}, {name: B, latitude: 0, longitude: 1}]
links: [{between: [A, B], via: [[90, 0]], stretch: 1}])");
  EXPECT_EQ(milliseconds(*platform, "A", "B"), 100.075434);
}

TEST(YamlPlatform, RefusesMistakes) {
  const std::string two = "sites: [A, B]\nlinks:\n";
  EXPECT_THAT(refusal_of(two + "- {between: [A, C], latency: 1ms}"),
              AllOf(HasSubstr("net:3:"), HasSubstr("'C'")));
  EXPECT_THAT(refusal_of(two + "- {between: [A, B], latency: -1ms}"), HasSubstr("negative"));
  EXPECT_THAT(refusal_of(two + "- {between: [A, B], latency: 1}"), HasSubstr("no unit"));
  EXPECT_THAT(refusal_of(two + "- {between: [A, B]}"), HasSubstr("no latency"));
  EXPECT_THAT(refusal_of(two + "- {from: A, to: B, latency: 1ms}"), HasSubstr("no path"));
  EXPECT_THAT(refusal_of("sites: [A, A]"), HasSubstr("twice"));
  EXPECT_THAT(refusal_of("sites: [{name: A, latitude: 91, longitude: 0}]"),
              HasSubstr("out of range"));
  EXPECT_THAT(refusal_of("version: 2\nsites: [A]"), HasSubstr("Upgrade"));
  EXPECT_THAT(refusal_of("sites: [A, B]\nlatencies: [[0ms, 1ms], [1ms]]"), HasSubstr("2 sites"));
}

std::vector<SiteId> placed(const std::string& spec, int parties, std::uint64_t seed = 0) {
  static const PlatformPtr platform = load_text(R"(
sites: [{name: A, weight: 3}, B, {name: C, weight: 0}, D]
latencies: [[0s, 1s, 1s, 1s], [1s, 0s, 1s, 1s], [1s, 1s, 0s, 1s], [1s, 1s, 1s, 0s]])");
  const auto read_party = [](const Node& id) {
    return PartySet{static_cast<int>(id.integer(0, 99))};
  };
  return place_parties(spec.empty() ? Node() : parse_yaml(spec, "scenario"), *platform->topology,
                       {parties, 1, {4, 5}, seed, read_party});
}

TEST(Placement, IsEvenByDefault) {
  EXPECT_THAT(placed("", 6), ElementsAre(0, 1, 2, 3, 0, 1));
  EXPECT_THAT(placed("even", 2), ElementsAre(0, 2));
  EXPECT_THAT(placed("[d, B]", 3), ElementsAre(3, 1, 3));
}

TEST(Placement, FollowsWeights) {
  EXPECT_THAT(placed("weighted", 5), ElementsAre(0, 0, 1, 3, 0));
  const std::vector<SiteId> sites = placed("{weights: {C: 9, D: 1}}", 100);
  EXPECT_EQ(std::ranges::count(sites, 2), 90);
  EXPECT_EQ(std::ranges::count(sites, 3), 10);
}

TEST(Placement, AtRandomFollowsTheSeed) {
  EXPECT_EQ(placed("random", 30, 1), placed("random", 30, 1));
  EXPECT_NE(placed("random", 30, 1), placed("random", 30, 2));
}

TEST(Placement, SeatsTheLeaderTheCorruptAndNamedParties) {
  EXPECT_THAT(placed("{sites: A, leader: D, corrupt: [B, C], parties: {C: 2}}", 6),
              ElementsAre(0, 3, 2, 0, 1, 2));
}

TEST(Placement, RefusesMistakes) {
  for (const char* spec : {"{leader: E}", "{parties: {A: 1, B: 1}}", "{weights: {A: 0}}", "[]",
                           "{weights: {A: -1}}", "{kind: even, weights: {A: 1}}", "evenly"}) {
    EXPECT_THROW(placed(spec, 6), InputError) << spec;
  }
}

}  // namespace
}  // namespace sleepysim::testing
