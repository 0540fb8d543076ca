// The keys of TCP and of the two directions, from a scenario to a result.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;

Finished run_with_network(const std::string& network, std::vector<std::string> more = {}) {
  const TemporaryFolder folder;
  more.insert(more.begin(), {"run", "--json",
                             folder.write("run.yaml", "protocol: bb2\nparties: 8\nnetwork: {" +
                                                          network + "}\n")});
  return run_sleepysim(more);
}

double delta_seconds_of(const Finished& finished) {
  return nlohmann::json::parse(finished.out).at("delta").at("seconds");
}

TEST(TransportSettings, BadOnesAreRefusedWithTheirLine) {
  for (const auto& [network, cause] : std::vector<std::pair<std::string, std::string>>{
           {"platform: world, transport: tcp, loss: 100%", "nothing ever arrives"},
           {"platform: world, transport: tcp, loss: -1%", "outside 0 to 100%"},
           {"platform: world, transport: udp", "unknown name"},
           {"platform: world, transport: tcp, connections: hot", "unknown name"},
           {"platform: world, transport: tcp, window: 1kB", "one segment"},
           {"platform: world, transport: tcp, window: 2GB", "one segment"},
           {"platform: world, loss: 1%", "needs TCP"},
           {"platform: world, transport: ideal, connections: cold", "needs TCP"},
           {"model: flow, transport: tcp", "flow cannot use TCP"},
           {"model: lockstep, transport: tcp", "lockstep cannot use TCP"},
           {"model: bounded, window: 1MB", "bounded cannot use `window`"},
           {"platform: world, bandwidth: {up: 1Mbps, sideways: 2Mbps}", "sideways"},
           {"platform: world, bandwidth: {down: 0Mbps}", "bandwidth"},
           {"platform: world, bandwidth: [1Mbps, 2Mbps]", "{up: 20Mbps"}}) {
    const Finished finished = run_with_network(network);
    EXPECT_EQ(finished.status, 2) << network;
    EXPECT_THAT(finished.err, ::testing::AllOf(HasSubstr("run.yaml:3"), HasSubstr(cause)));
  }
}

TEST(TransportSettings, EachOneChangesDelta) {
  const std::string tcp = "platform: world, value_size: 300kB, transport: tcp";
  const double warm = delta_seconds_of(run_with_network(tcp));
  for (const char* setting : {"connections=cold", "loss=5%", "window=20kB", "bandwidth.up=10Mbps",
                              "bandwidth.down=5Mbps"}) {
    EXPECT_GT(delta_seconds_of(run_with_network(tcp, {"--set", std::string("network.") + setting})),
              1.5 * warm)
        << setting;
  }
  EXPECT_LT(delta_seconds_of(run_with_network(tcp, {"--set", "network.transport=ideal"})), warm);
}

TEST(TransportSettings, EveryModelOnAPlatformHasBothDirections) {
  for (const std::string model : {"route", "flow"}) {
    const std::string network = "model: " + model + ", platform: 'star:2', value_size: 1MB, ";
    EXPECT_NEAR(delta_seconds_of(run_with_network(network + "bandwidth: {up: 8Mbps}")), 7, 0.1);
    EXPECT_NEAR(delta_seconds_of(run_with_network(network + "bandwidth: {down: 8Mbps}")), 1, 0.05);
  }
}

TEST(TransportSettings, AResultReplaysAndNamesThemOnlyWhereTheyApply) {
  const Finished first = run_with_network(
      "platform: europe, transport: TCP, connections: cold, loss: 3%, window: 1MB, "
      "bandwidth: {up: 20Mbps, down: 200Mbps}");
  const TemporaryFolder folder;
  EXPECT_EQ(run_sleepysim({"run", "--json", folder.write("result.json", first.out)}).out,
            first.out);
  EXPECT_EQ(run_with_network("platform: europe, transport: ideal").out,
            run_with_network("platform: europe").out);
}

TEST(TransportSettings, ASweepMaySwitchTcpOffAndIsTold) {
  const Finished off = run_with_network("platform: europe, transport: tcp, loss: 1%",
                                        {"--set", "network.transport=ideal"});
  EXPECT_EQ(off.status, 0);
  EXPECT_THAT(off.out, HasSubstr("network.loss has no effect: the transport is ideal"));

  const TemporaryFolder folder;
  const std::string grid = folder.write("grid.yaml", R"(
protocol: bb2
parties: 8
network: {platform: europe, connections: cold}
sweep:
  network.transport: [ideal, tcp]
  network.loss: [0%, 1%]
  network.window: [1MB]
  network.bandwidth.up: [10Mbps]
)");
  const Finished swept = run_sleepysim({"sweep", grid, "--out", folder.path("rows.csv")});
  EXPECT_EQ(swept.status, 0) << swept.err;
  EXPECT_THAT(read_file(folder.path("rows.csv")), HasSubstr("tcp,1%"));
}

}  // namespace
}  // namespace sleepysim::testing
