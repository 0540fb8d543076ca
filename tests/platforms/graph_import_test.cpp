#include <fmt/format.h>

#include "tests/platforms/loading.hpp"

namespace sleepysim::testing {
namespace {

// A degree of the equator is 111.195 km, which at a stretch of 1.5 takes 0.833962 ms.
constexpr double one_degree = 0.833962;

const std::string equator_graphml = R"(<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="a" for="node" attr.name="Latitude" attr.type="integer"><default>0</default></key>
  <key id="b" for="node" attr.name="Longitude"/><key id="c" for="node" attr.name="label"/>
  <graph edgedefault="undirected">
    <node id="0"><data key="b">0</data><data key="c">A &amp; [B]</data></node>
    <node id="1"><data key="b">1</data><data key="c">S&#227;o #1</data></node>
    <edge source="0" target="1"/>
  </graph>
</graphml>)";

std::string gml(const std::string& body) {
  return "graph [\n" + body + "\n]";
}

const std::string two_nodes = "node [ id 0 ] node [ id 1 ]\n";

TEST(GraphImport, EveryFormatGivesTheSameNetwork) {
  for (const std::string& text :
       {equator_graphml, "# comment\nCreator \"x\"\ngraph\n[" + std::string(R"(
             node [ id 0 label "A & [B]" Latitude 0 Longitude 0 ]
             node [ id 1 label "S&#227;o #1" lat 0.0 lon 1E0 ] edge [ source 0 target 1 ] ])"),
        std::string(R"({"nodes": [{"id": 7, "name": "A & [B]", "pos": [10, 0]},
             {"id": "x", "name": "S\u00e3o #1", "pos": [11, 0]}], "edges": [{"source": 7, "target": "x"}]})"),
        std::string(R"(<network><networkStructure><nodes coordinatesType="geographical">
             <node id="A &amp; [B]"><coordinates><x>0</x><y>0</y></coordinates></node>
             <node id="S&#227;o #1"><coordinates><x>1</x><y>0</y></coordinates></node></nodes>
             <links><link><source>A &amp; [B]</source><target>S&#227;o #1</target></link></links>
             </networkStructure></network>)")}) {
    const auto platform = load_text(text);
    EXPECT_THAT(site_names(*platform), ElementsAre("A & [B]", "S\u00e3o #1"));
    EXPECT_EQ(all_milliseconds(*platform), (Milliseconds{{0, one_degree}, {one_degree, 0}}));
  }
}

TEST(GraphImport, ReadsShadowsUnitsDirectionsAndLoops) {
  const auto platform = load_text(gml(R"(directed 1
    node [ id 0 host_bandwidth_up "16 Mbit" host_bandwidth_down "1 Gbit" ] node [ id 1 ]
    edge [ source 0 target 0 latency "500 us" ]
    edge [ source 0 target 1 latency "10 ms" ] edge [ source 1 target 0 latency "12 ms" ])"));
  EXPECT_EQ(all_milliseconds(*platform), (Milliseconds{{0.5, 10}, {12, 0}}));
  EXPECT_EQ(platform->topology->sites()[0].access_bytes_per_second, 2e6);
  EXPECT_EQ(platform->topology->sites()[0].downlink_bytes_per_second, 125e6);
}

TEST(GraphImport, ReadsTimesAndLengths) {
  const auto latency = [](const std::string& attribute, const std::string& options = "") {
    return milliseconds(
        *load_text(gml(two_nodes + "edge [ source 0 target 1 " + attribute + " ]"), options), "0",
        "1");
  };
  EXPECT_EQ(latency("delay 4"), 4);
  EXPECT_EQ(latency("rtt 4"), 2);
  EXPECT_EQ(latency("latency_us 4"), 0.004);
  EXPECT_EQ(latency("latency 4", "unit: s, times: round-trip"), 2000);
  EXPECT_EQ(latency("length 200"), 1);
  EXPECT_EQ(latency("dist 200", "stretch: 2"), 2);
  EXPECT_EQ(latency("", "latency: 7ms"), 7);
  EXPECT_EQ(latency("avgRtt 4 maxRtt 9"), 2);
  EXPECT_EQ(latency("propagation_delay_us 4 queue_delay 9"), 0.004);
  EXPECT_EQ(latency(R"(delay 4 delay_unit "s")"), 4000);
  EXPECT_EQ(latency("weight 4", "column: weight"), 4);
  EXPECT_EQ(latency("length_m 200"), 0.001);
  EXPECT_EQ(latency(R"(length "200 km")"), 1);
  EXPECT_EQ(latency("length_miles 200"), 1.609344);
  EXPECT_EQ(latency("dist 0"), 0.01);
}

TEST(GraphImport, ReadsEverySpellingOfSpeed) {
  const std::vector<std::pair<std::string, std::optional<double>>> cases = {
      {"LinkSpeedRaw 8000000.0", 1e6},
      {R"(LinkSpeed "2.5" LinkSpeedUnits "G")", 312.5e6},
      {R"(LinkLabel "DS-3 at 45 Mbps")", 5.625e6},
      {R"(LinkLabel "OC-3c")", 19.44e6},
      {R"(LinkLabel "STM1")", 19.44e6},
      {R"(bandwidth "1MBps")", 1e6},
      {"capacity_gbps 8", 1e9},
      {"bandwidth_MBps 8", 8e6},
      {"linkBandwidthMbps 8", 1e6},
      {R"(capacity 8 capacity_unit "Mbps")", 1e6},
      {R"(LinkLabel "4x155Mbps")", 77.5e6},
      {R"(LinkLabel "2 x 10 Gbps")", 2.5e9},
      {R"(LinkLabel "10 Gbps x 2")", 2.5e9},
      {R"(LinkLabel "2*10GE")", 2.5e9},
      {"LinkLabel \"2\u00d7STM-1\"", 38.88e6},
      {R"(bandwidth "2x1Gbps")", 250e6},
      {R"(LinkSpeed "155" LinkSpeedUnits "M" LinkSpeedRaw 155000000.0 LinkLabel "4x155Mbps")",
       77.5e6},
      {R"(LinkSpeedRaw 620000000.0 LinkLabel "4x155Mbps")", 77.5e6},
      {R"(LinkLabel "Red 5")", std::nullopt},
      {"capacity 100", std::nullopt}};
  for (const auto& [attribute, speed] : cases) {
    const auto platform = load_text(
        gml(fmt::format("{}edge [ source 0 target 1 delay 1 {} ]", two_nodes, attribute)));
    EXPECT_EQ(platform->topology->links()[0].bytes_per_second, speed) << attribute;
  }
}

TEST(GraphImport, FollowsWhatTheGraphSaysOfItsTimes) {
  const std::string link = two_nodes + "edge [ source 0 target 1 delay 500 ]";
  const std::string nodes =
      R"(<node id="0"/><node id="1"/><edge source="0" target="1"><data key="d">500</data></edge></graph></graphml>)";
  for (
      const std::string& text : {
          gml(R"(delay_unit "us" )" + link),
          gml(R"(comment "Delays are in microseconds" )" + link),
          "# latencies in us\n" + gml(link),
          R"(<graphml><key id="d" attr.name="delay"><desc>microseconds</desc></key><graph>)" +
              nodes,
          R"(<!-- delay in us --><graphml><key id="d" attr.name="delay"/><graph>)" + nodes,
          std::string(
              R"({"graph": {"time_unit": "us"}, "nodes": [0, 1], "links": [{"from": 0, "to": 1, "delay": 500}]})"),
      }) {
    EXPECT_EQ(milliseconds(*load_text(text), "0", "1"), 0.5) << text;
  }
  EXPECT_EQ(milliseconds(*load_text(gml(R"(Note "Delays between US cities" )" + link)), "0", "1"),
            500);
}

TEST(GraphImport, IgnoresCoordinatesOfAPlaneThatItDoesNotNeed) {
  const auto platform =
      load_text(gml(R"(node [ id 0 lon 200.5 lat 300.5 ] node [ id 1 lon 400.5 lat 300.5 ]
    edge [ source 0 target 1 dist 200 ])"));
  EXPECT_EQ(milliseconds(*platform, "0", "1"), 1.5);
  EXPECT_FALSE(platform->topology->sites()[0].coordinates);
}

TEST(GraphImport, NamesWhatItDoesNotApply) {
  const auto platform = load_text(gml(R"(node [ id 0 processing_delay 2 ] node [ id 1 colour "red" ]
    edge [ source 0 target 1 delay 1 packet_loss 30 jitter 5 queue 10 bandwidth_up "1 Mbit" weight 3 mtu 0 ])"),
                                  "stretch: 2");
  for (const char* named :
       {"'packet_loss' of 1 link is not applied", "'jitter' of 1 link", "'queue'", "'bandwidth_up'",
        "'weight'", "'processing_delay' of 1 node", "`stretch` is not used"}) {
    EXPECT_THAT(platform->warnings, Contains(HasSubstr(named)));
  }
  for (const char* harmless : {"mtu", "colour", "'delay'"})
    EXPECT_THAT(platform->warnings, Not(Contains(HasSubstr(harmless))));
}

TEST(GraphImport, ReadsTheDeclaredEncoding) {
  const std::string moscow = "\xcc\xee\xf1\xea\xe2\xe0";
  const auto graph = [](const std::string& name) {
    return fmt::format(
        R"(<?xml version="1.0" encoding="windows-1251"?><graphml><graph><node id="{}"/></graph></graphml>)",
        name);
  };
  const std::string in_utf8 = "\u041c\u043e\u0441\u043a\u0432\u0430";
  EXPECT_THAT(site_names(*load_text(graph(moscow))), ElementsAre(in_utf8));
  EXPECT_THAT(site_names(*load_text(graph(in_utf8))), ElementsAre(in_utf8));
  const std::string silent = gml("node [ id 0 label \"" + moscow + "\" ]");
  EXPECT_THAT(load_text(silent)->warnings, Contains(HasSubstr("set `encoding`")));
  EXPECT_THAT(site_names(*load_text(silent, "encoding: cp1251")), ElementsAre(in_utf8));
}

TEST(GraphImport, CountsEachRepair) {
  const auto platform = load_text(gml(R"(
    node [ id 0 label "W" lat 0 lon 179 ] node [ id 1 label "?" ] node [ id 2 label "?" lat 0 lon -179 ]
    node [ id 3 label "Island" ] node [ id 4 label "Leaf" ]
    edge [ source 0 target 1 LinkSpeedRaw 8 ] edge [ source 1 target 0 LinkSpeedRaw 16 ]
    edge [ source 1 target 2 ] edge [ source 2 target 2 ] edge [ source 0 target 4 ])"));
  EXPECT_THAT(site_names(*platform), ElementsAre("W", "? (1)", "? (2)", "Leaf"));
  EXPECT_EQ(milliseconds(*platform, "W", "? (1)"), one_degree);
  EXPECT_EQ(milliseconds(*platform, "W", "Leaf"), 0.01);
  EXPECT_EQ(platform->topology->links()[0].bytes_per_second, 3);
  for (const char* repair : {"2 nodes with a duplicate label", "1 self-loop", "1 site dropped",
                             "2 nodes without coordinates", "1 link of nearly zero length",
                             "1 parallel link merged", "2 links with no bandwidth"}) {
    EXPECT_THAT(platform->warnings, Contains(HasSubstr(repair)));
  }
}

TEST(GraphImport, AddsDirectionsOnlyWhereThereIsNoWayBack) {
  const std::string chain = "directed 1 node [ id 2 ] " + two_nodes +
                            "edge [ source 0 target 1 delay 1 ] edge [ source 1 target 2 delay 1 ]";
  EXPECT_EQ(milliseconds(*load_text(gml(chain)), "1", "0"), 1);
  EXPECT_EQ(milliseconds(*load_text(gml(chain + "edge [ source 2 target 0 delay 1 ]")), "1", "0"),
            2);
}

TEST(GraphImport, RefusesBadGraphs) {
  const std::string edge = "edge [ source 0 target 1 ";
  EXPECT_THAT(refusal_of(gml(two_nodes + edge + "]")), HasSubstr("latency: 5ms"));
  EXPECT_THAT(refusal_of(gml("node [ id 0 x 0.1 y 0.5 ] node [ id 1 x -1 y 0 ]" + edge + "]")),
              HasSubstr("latency: 5ms"));
  EXPECT_THAT(refusal_of(gml(two_nodes + edge + "delay -1 ]")),
              HasSubstr("net:3: the latency '-1' is negative"));
  EXPECT_THAT(refusal_of(gml(two_nodes + "edge [ source 0 target 9 ]")),
              HasSubstr("unknown node '9'"));
  EXPECT_THAT(
      refusal_of(gml("node [ id 0 lat 12 lon 200 ] node [ id 1 lat 0 lon 0 ]" + edge + "]")),
      HasSubstr("net:2: the coordinates are out of range"));
  EXPECT_THAT(refusal_of(gml("node [ id 1 ]" + two_nodes + edge + "]")),
              HasSubstr("two nodes have the id"));
  EXPECT_THAT(refusal_of(gml("")), HasSubstr("no nodes"));
  EXPECT_THAT(refusal_of(gml(two_nodes + edge + "delay 1 ]"), "column: avg"),
              HasSubstr("unknown name 'avg'"));
}

TEST(GraphImport, RefusesEveryTruncation) {
  const std::string json =
      R"({"nodes": [{"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1, "delay": 1}]})";
  for (const std::string& text :
       {equator_graphml, json, gml(two_nodes + R"(edge [ source 0 target 1 delay "1 ms" ])")}) {
    ASSERT_EQ(refusal_of(text), "accepted");
    for (std::size_t size = 0; size < text.size(); ++size) {
      ASSERT_NE(refusal_of(text.substr(0, size)), "accepted") << text.substr(0, size);
    }
  }
  EXPECT_THAT(refusal_of(equator_graphml.substr(0, 300)), HasSubstr("truncated"));
}

TEST(GraphImport, RefusesEntitiesAndDeepNesting) {
  for (const std::string entity :
       {R"(<!ENTITY a "aa"><!ENTITY b "&a;&a;">)", R"(<!ENTITY b SYSTEM "other.txt">)"}) {
    EXPECT_THAT(refusal_of("<!DOCTYPE graphml [" + entity + "]><graphml>&b;</graphml>"),
                HasSubstr("entities"));
  }
  std::string opening;
  std::string closing;
  std::string gml_opening;
  for (int depth = 0; depth < 100; ++depth) {
    opening += "<graphml>";
    closing += "</graphml>";
    gml_opening += "graph [ ";
  }
  for (const std::string& text : {opening + closing, gml_opening, std::string(100'000, '[')}) {
    EXPECT_THAT(refusal_of(text), HasSubstr("nesting"));
  }
}

TEST_F(PublicData, GraphmlAndGmlAgree) {
  for (const std::string name :
       {"Abilene", "Cogentco", "DialtelecomCz", "Geant2012", "Interoute", "Ntt", "Psnc"}) {
    const auto from_graphml = load_path(path("zoo/" + name + ".graphml"));
    const auto from_gml = load_path(path("zoo/" + name + ".gml"));
    EXPECT_EQ(site_names(*from_graphml), site_names(*from_gml)) << name;
    EXPECT_EQ(all_milliseconds(*from_graphml), all_milliseconds(*from_gml)) << name;
    EXPECT_EQ(from_graphml->warnings, from_gml->warnings) << name;
  }
}

TEST_F(PublicData, ZooHasKnownValues) {
  // New York and Chicago are 1,146 km apart.
  EXPECT_NEAR(milliseconds(*load_path(path("zoo/Abilene.gml")), "New York", "Chicago"),
              1146 * 1.5 / 200, 0.005);
  EXPECT_EQ(site_names(*load_path(path("zoo/DialtelecomCz.gml"))).size(), 138);
  EXPECT_EQ(site_names(*load_path(path("zoo/Ai3.gml"), "latency: 5ms")).size(), 10);
}

}  // namespace
}  // namespace sleepysim::testing
