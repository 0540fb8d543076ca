// The files of other network tools, and the formats that are refused by name.
#include "sim/simgrid/engines.hpp"
#include "tests/harness/traffic.hpp"
#include "tests/platforms/loading.hpp"
#include "tests/support/refusal.hpp"

namespace sleepysim::testing {
namespace {

std::string shadow_graph(const std::string& bandwidth, const std::string& latency) {
  return "graph [ node [ id 0 host_bandwidth_up \"" + bandwidth +
         "\" ] node [ id 1 ] edge [ source 0 target 1 packet_loss 0.0 latency \"" + latency +
         "\" ] ]";
}

TEST(Shadow, ReadsEveryUnit) {
  for (const auto& [latency, expected] : {std::pair{"500 microseconds", 0.5},
                                          {"500\u03bcs", 0.5},
                                          {"1 nanosecond", 1e-6},
                                          {"2 milliseconds", 2},
                                          {"2 secs", 2e3},
                                          {"1 mins", 6e4},
                                          {"1 hr", 36e5},
                                          {"2", 2e3}}) {
    EXPECT_EQ(milliseconds(*load_text(shadow_graph("1 Mbit", latency)), "0", "1"), expected)
        << latency;
  }
  for (const auto& [bandwidth, expected] : {std::pair{"8 Kibit", 1024.0},
                                            {"8 megabits", 1e6},
                                            {"8Mbits", 1e6},
                                            {"8 gibibit", 0x1p30},
                                            {"8 Tbit", 1e12},
                                            {"800", 100}}) {
    EXPECT_EQ(
        load_text(shadow_graph(bandwidth, "1 ms"))->topology->sites()[0].access_bytes_per_second,
        expected)
        << bandwidth;
  }
}

TEST(Shadow, ReadsItsOlderGraphml) {
  const auto platform = load_text(R"(<graphml><key id="u" for="node" attr.name="bandwidthup"/>
    <key id="d" for="node" attr.name="bandwidthdown"/><key id="p" for="node" attr.name="packetloss"/>
    <key id="l" for="edge" attr.name="latency"/><graph edgedefault="undirected">
    <node id="a"><data key="u">100</data><data key="d">200</data><data key="p">0.1</data></node><node id="b"/>
    <edge source="a" target="b"><data key="l">5</data></edge></graph></graphml>)");
  EXPECT_EQ(milliseconds(*platform, "a", "b"), 5);
  EXPECT_EQ(platform->topology->sites()[0].access_bytes_per_second, 102'400);
  EXPECT_EQ(platform->topology->sites()[0].downlink_bytes_per_second, 204'800);
  EXPECT_THAT(platform->warnings, Contains(HasSubstr("'packetloss' of 1 node is not applied")));
}

TEST(Shadow, AHomeReceivesFasterThanItSends) {
  const TemporaryFolder folder;
  const std::string file = folder.write("home.gml", R"(graph [
    node [ id 0 label "server" host_bandwidth_up "1 Gbit" host_bandwidth_down "1 Gbit" ]
    node [ id 1 label "home" host_bandwidth_up "2 Mbit" host_bandwidth_down "200 Mbit" ]
    edge [ source 0 target 1 latency "10 ms" packet_loss 0.3 jitter "5 ms" ] ])");
  const Deployment deployment{load_path(file)->topology, {0, 1}};
  for (const PlatformModel model : {PlatformModel::route, PlatformModel::flow}) {
    const auto milliseconds_from = [&](PartyId sender) {
      const Plan plan =
          traffic_plan(2, 1'000'000, 1, [=](PartyId party, Round) { return party == sender; });
      const Record record = run_on_platform(plan, deployment, model, std::nullopt);
      return static_cast<double>(record.rounds[0].slowest.value_or(Slowest{}).delay) / 1e6;
    };
    EXPECT_NEAR(milliseconds_from(0), 50, 0.5);
    EXPECT_NEAR(milliseconds_from(1), 4010, 40);
  }
}

TEST(Sndlib, ReadsTheNativeFormat) {
  const std::string text = R"(?SNDlib native format; type: network; version: 1.0
# network example
META (
  unit = MBITPERSEC
)
NODES (
  A ( 10.00 0.00 )
  B (11.00 0.00)
)
LINKS (
  L1 ( A B ) 80.00 0.00 0.00 0.00 ( 40.00 1.00 160.00 3.00 )
)
DEMANDS (
  D1 ( A B ) 1 5.00 UNLIMITED
)
ADMISSIBLE_PATHS (
  D1 (
    P_0 ( L1 )
  )
))";
  const auto platform = load_text(text);
  EXPECT_EQ(milliseconds(*platform, "A", "B"), 0.833962);
  EXPECT_EQ(platform->topology->links()[0].bytes_per_second, 10e6);
  EXPECT_THAT(refusal_of(text.substr(0, text.find(")\nDEMANDS"))), HasSubstr("truncated"));
  EXPECT_THAT(
      refusal_of("NODES (\nA ( 283 248 )\nB ( 451 201 )\n)\nLINKS (\nL ( A B ) 0 0 0 0 ( )\n)"),
      AllOf(HasSubstr("SNDlib"), HasSubstr("latency: 5ms")));
}

TEST(Brite, ReadsDelaysAndBandwidths) {
  const std::string text =
      "Topology: ( 3 Nodes, 2 Edges )\nModel (1 - RTWaxman):  3 1000 100 1  2  0.15 0.2 1 1 10.0 "
      "1024.0\n\n"
      "Nodes: ( 3 "
      ")\n0\t10\t10\t1\t1\t-1\tRT_NODE\n1\t310\t10\t2\t2\t-1\tRT_NODE\n2\t310\t610\t1\t1\t-1\tRT_"
      "NODE\n\n"
      "Edges: (2):\n0\t0\t1\t300.0\t1.0\t10.0\t-1\t-1\tE_RT\tU\n1 1 2 600.0 -1.00 10.0 0 1 E_AS "
      "U\n";
  const auto platform = load_text(text);
  EXPECT_EQ(all_milliseconds(*platform), (Milliseconds{{0, 1, 4}, {1, 0, 3}, {4, 3, 0}}));
  EXPECT_EQ(platform->topology->links()[0].bytes_per_second, 1.25e6);
  EXPECT_THAT(refusal_of(text.substr(0, text.rfind("1 1 2"))),
              HasSubstr("announces 2 rows, but has 1"));
}

TEST(Rocketfuel, ReadsLatenciesAsOneWayAndWeightsAsNoTimes) {
  const std::string text =
      "Aton,+AA1 Bton,+BB2 7\nBton,+BB2 Aton,+AA1 7\nBton,+BB2 Cton3 2\nCton3 Bton,+BB2 2\n";
  EXPECT_EQ(all_milliseconds(*load_text(text)), (Milliseconds{{0, 7, 9}, {7, 0, 2}, {9, 2, 0}}));
  const TemporaryFolder folder;
  const std::string weights = folder.write("weights.intra", text);
  EXPECT_THAT(refusal([&] { load_path(weights); }), HasSubstr("routing weights"));
  EXPECT_EQ(milliseconds(*load_path(weights, "latency: 1ms"), "Aton,+AA1", "Cton3"), 2);
}

TEST(Rocketfuel, ReadsMapsGivenALatency) {
  const std::string text =
      "1 @Aton,+AA + bb\t(1) &1 -> <2> {-7} =a.example r0\n2 @Bton,+BB \t(2) -> <1> <3>  "
      "=b.example! r0\n"
      "3 @? (1) -> <2> =10.0.0.3 r1\n-7 =10.0.0.7 r1\n";
  EXPECT_THAT(refusal_of(text), AllOf(HasSubstr("Rocketfuel"), HasSubstr("latency: 5ms")));
  EXPECT_EQ(milliseconds(*load_text(text, "latency: 5ms"), "Aton,+AA1", "?3"), 10);
}

TEST(OtherFormats, AreNamedInTheirRefusal) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"// made by a tool\ndigraph G {\n graph [rankdir=LR];\n a -> b [label=5];\n}", "DOT"},
      {"*Vertices 2\n1 \"a\"\n2 \"b\"\n*Edges\n1 2 5", "Pajek"},
      {"<gexf><graph/></gexf>", "GEXF"},
      {"<!DOCTYPE html><html><table><tr><td>1", "HTML"},
      {R"({"type": "FeatureCollection", "features": []})", "GeoJSON"},
      {"%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 5", "Matrix Market"},
      {"PING b (10.0.0.2)\n64 bytes from 10.0.0.2: icmp_seq=1 ttl=64 time=5 ms", "output of ping"},
      {"general:\n  stop_time: 2 min\nnetwork:\n  graph:\n    inline: |\n      graph [ ]",
       "Shadow's configuration"},
      {"protocol: bb2\nparties: 4", "a scenario"},
      {"\xfd\x37zXZ", "xz archive"}};
  for (const auto& [text, name] : cases) EXPECT_THAT(refusal_of(text), HasSubstr(name)) << text;
}

}  // namespace
}  // namespace sleepysim::testing
