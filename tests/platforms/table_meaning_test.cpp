// What a table's own words say of its numbers, and the layouts beyond a full square.
#include <fmt/format.h>

#include "platforms/definition.hpp"
#include "tests/platforms/loading.hpp"

namespace sleepysim::testing {
namespace {

void expect_a_to_b(double expected, std::initializer_list<const char*> texts) {
  for (const char* text : texts) {
    const std::string refusal = refusal_of(text);
    EXPECT_EQ(refusal, "accepted") << text;
    if (refusal != "accepted") continue;
    EXPECT_EQ(milliseconds(*load_text(text), "A", "B"), expected) << text;
  }
}

TEST(TableMeaning, AUnitOrDirectionCountsAnywhere) {
  expect_a_to_b(
      50,
      {"One-way latency (s),A,B\nA,0,0.05\nB,0.05,0\n",
       "One-way delays, in seconds\n,A,B\nA,0,0.05\nB,0.05,0\n",
       "# unit: us\n# one way\nA B\nA 0 50000\nB 50000 0\n",
       "Delay in microseconds\nRTT A B\nA 0 100000\nB 100000 0\n",
       "One way (s) A B\nA 0 0.05\nB 0.05 0\n",
       ",A,B\nA,0,0.1\nB,0.1,0\nAll times in seconds,,\n",
       ",A (s),B (s)\nA,0,0.1\nB,0.1,0\n",
       "B,A,One-way latency (s)\n0.05,0,A\n0,0.05,B\n",
       "RTT/2 (ms),A,B\nA,0,50\nB,50,0\n",
       "RTT (units of 0.1 ms),A,B\nA,0,1000\nB,1000,0\n",
       ("## One-way latency\n\nIn seconds.\n\n| | **A** | **B** |\n|-|-|-|\n"
        "| **A** | - | *0.05* |\n| **B** | 0.05 | - |\n"),
       "from,to,delay\n,,s\nA,B,0.1\n",
       "from,to,value,unit\nA,B,0.1,s\nB,A,5,ms\n",
       "# src dst owd_us\nA B 50000\nB A 1\n",
       "from,to,oneWayMicros\nA,B,50000\n",
       R"({"unit": "s", "one_way": true, "data": {"A": {"B": 0.05}}})",
       R"({"meta": {"description": "RTT in us", "timeout_ms": 5}, "sites": ["A", "B"], "matrix": [[0, 100000], [1, 0]]})",
       R"({"one_way": {"seconds": {"A": {"B": 0.05}}}})",
       R"({"A": {"B": {"rtt": {"avg": 0.1, "unit": "s"}}}})",
       "Latency between US regions (pinged every 5 seconds)\n,A,B\nA,0,100\nB,100,0\n",
       "To \\ From,A,B\nA,0,1\nB,100,0\n"});
}

TEST(TableMeaning, AnotherQuantityIsNeverTime) {
  const std::string with_throughput =
      "src,dst,avg_throughput_mbps,rtt_ms\nA,B,1000,5\nB,C,100,10\n";
  EXPECT_THAT(load_text(with_throughput)->warnings,
              Contains(HasSubstr("'avg_throughput_mbps' is not applied")));
  expect_a_to_b(2.5, {with_throughput.c_str(), "src,dst,mean_loss,avg_hops,latency\nA,B,1,7,5\n",
                      "src,dst,rtt_stddev,rtt_count,rtt_p50,rtt_p99\nA,B,1,7,5,9\n",
                      "src,dst,metric,value\nA,B,bandwidth,900\nA,B,rtt,5\n",
                      "timestamp,node1,node2,avg_cpu,rtt\n1700000000,A,B,90,5\n",
                      R"({"bandwidth": {"A": {"B": 900}}, "latency": {"A": {"B": 5}}})",
                      R"({"A": {"B": {"avgBandwidth": 900, "latency": 5}}})"});
  for (const char* text :
       {"src,dst,bandwidth_mbps\nA,B,100\n", "from,to,distance_km,loss\nA,B,100,0\n",
        "Throughput (Gbit/s),A,B\nA,0,9\nB,9,0\n", "Distances in km\n,A,B\nA,0,9\nB,9,0\n",
        R"({"jitter_ms": {"A": {"B": 9}}})", R"({"A": {"B": {"throughput": 9}}})"}) {
    EXPECT_THAT(refusal_of(text), HasSubstr("another quantity")) << text;
  }
  EXPECT_THAT(refusal_of(with_throughput, "column: avg_throughput_mbps"),
              HasSubstr("another quantity"));
}

TEST(TableMeaning, ADoubtNamesTheOptionThatSettlesIt) {
  const std::string rows = "\n,A,B\nA,0,100\nB,100,0\n";
  for (const auto& [title, option] : {std::pair{"# one-way\n# round trips", "times: one-way"},
                                      {"# in ms\n# in microseconds", "unit: ms"},
                                      {"Latency (x1000)", "unit: 100us"}}) {
    EXPECT_THAT(refusal_of(title + rows), HasSubstr(option));
    EXPECT_EQ(refusal_of(title + rows, option), "accepted");
  }
  EXPECT_THAT(refusal_of(";A;B;C\nA;0;1.250;9\nB;900;0;9\nC;9;9;0"),
              HasSubstr("decimals or thousands"));
  EXPECT_THAT(refusal_of("5\n7 9\n"), HasSubstr("takes in its diagonal"));
  EXPECT_THAT(refusal_of(rows, "stretch: 2"), HasSubstr("does not apply"));
}

TEST(TableLayout, HalvesAndMarksGiveTheWholeMatrix) {
  for (
      const char* text : {
          ",A,B,C\nA,0\nB,10,0\nC,20,30,0\n",
          ",A,B,C\nA\nB,10\nC,20,30\n",
          ",A,B\nB,10\nC,20,30\n",
          ",A,B,C\nA,0,10,20\nB,0,30\nC,0\n",
          ",A,B,C\nA,,10,20\nB,,,30\nC,,,\n",
          "   A  B  C\nA  0 10 20\nB     0 30\nC        0\n",
          "3\nA\nB 10\nC 20 30\n",
          "A,0\nB,10,0\nC,20,30,0\n",
          "0\n10 0\n20 30 0\n",
          "0 10 20\n0 30\n0\n",
          "0 10 -1\n-1.0 0 30\n20 30 -1\n",
          ",A,B,C,Row average\nA,x,10,20,15\nB,10,x,30,20\nC,20,30,x,25\nGrand Total,30,40,50,\n",
          "0 1 10\n0 2 20\n1 2 30\n2 0 20\n",
          "a,b,ping\n7,8,10\n7,9,20\n8,9,30\nAverage,,20\n",
          R"({"A": {"B": {"min": 1, "avg": 10, "max": 99}, "C": {"avg": 20}}, "B": {"C": {"avg": 30, "loss": 0}}})",
          R"({"data": {"A": {"B": [9, 10, 50], "C": [20]}, "B": {"C": 30, "average": 20}}})",
          R"({"p50": {"A": {"B": 10, "C": 20}, "B": {"C": 30}}, "p99": {"A": {"B": 99}}})",
          R"({"A": [0, 10, 20], "B": [10, 0, 30], "C": [20, Infinity, 0]})",
          R"([{"region": "A", "averages": [{"regionTo": "B", "average": 10}, {"regionTo": "C", "average": 20}]},
               {"region": "B", "averages": [{"regionTo": "C", "average": 30}]}])",
          R"({"src": "A", "dst": "B", "rtt": {"avg": 10, "max": 99}}
             {"src": "A", "dst": "C", "rtt": {"avg": 20}}
             {"src": "B", "dst": "C", "rtt": {"avg": 30}})",
      }) {
    const std::string refusal = refusal_of(text);
    EXPECT_EQ(refusal, "accepted") << text;
    if (refusal != "accepted") continue;
    EXPECT_EQ(all_milliseconds(*load_text(text)),
              (Milliseconds{{0, 5, 10}, {5, 0, 15}, {10, 15, 0}}))
        << text;
  }
}

TEST(TableLayout, NamesAreNotTakenForWordsOfAnotherLayout) {
  EXPECT_EQ(
      milliseconds(*load_text(",client,server\nclient,0,60\nserver,60,0\n"), "client", "server"),
      30);
  EXPECT_EQ(milliseconds(*load_text(",NA,EU\nNA,5,60\nEU,60,5\n"), "NA", "EU"), 30);
  EXPECT_EQ(milliseconds(*load_text(R"({"us": {"eu": 60}, "eu": {"us": 60}})"), "us", "eu"), 30);
  EXPECT_THAT(site_names(*load_text(R"({"meta": {"version": 2, "n": 3}, "A": {"B": 12}})")),
              ElementsAre("A", "B"));
  EXPECT_EQ(milliseconds(*load_text("Latency, one-way, in s\n0,1,2\n1,0,3\n2,3,0\n"), "0", "1"),
            1000);
  EXPECT_THAT(refusal_of("run,size,min,avg,sent\n1,64,1,2,3\n2,64,4,5,3\n"),
              HasSubstr("source and destination"));
}

TEST(TableLayout, SaysWhenTimesLookLikeMicroseconds) {
  const std::string text = "0 45000 -1\n45000 0 30000\n-1 30000 0\n";
  EXPECT_THAT(load_text(text)->warnings, Contains(HasSubstr("set `unit` to us")));
  EXPECT_EQ(milliseconds(*load_text(text, "unit: us"), "0", "2"), 37.5);
}

TEST(TableLayout, ALogMayHaveMoreCellsThanAMatrix) {
  const std::string header = "source,destination,avg" + std::string(1'000, ',') + "note\n";
  std::string log = header;
  for (int row = 0; row <= platforms::most_values / 1'000; ++row)
    log += fmt::format("A,{},{}{}\n", row % 2 == 0 ? 'B' : 'C', row, std::string(1'000, ','));
  const auto platform = load_text(log + header + "# times in us\n");
  EXPECT_EQ(milliseconds(*platform, "A", "C"), 2.5);
}

TEST(CityList, GivesSitesWeightsAndLatencies) {
  for (
      const char* text : {
          "city,latitude,longitude,nodes\nQuito,0,-1,1200\nMacapa,0,0,300\n",
          "Lng;Lat;Country;City;Population\n-1,0;0,0;EC;Quito;1.200\n0,0;0,0;BR;Macapa;300\n;;;"
          "Total;1500\n",
          "name,lat,lon,count\nQuito,0.0\u00b0 N,1.0\u00b0 "
          "W,\"1,000\"\nMacapa,0,0,300\nQuito,0,-1,200\nTor,,,7\n",
          R"([{"name": "Quito", "lat": 0, "lon": -1, "weight": 1200}, {"name": "Macapa", "lat": 0, "lon": 0, "weight": 300}])",
          R"({"Quito": {"lat": 0, "lon": -1, "stake": 1200}, "Macapa": {"lat": 0, "lon": 0, "stake": 300}})",
      }) {
    ASSERT_EQ(refusal_of(text), "accepted") << text;
    const auto platform = load_text(text);
    ASSERT_THAT(site_names(*platform), ElementsAre("Quito", "Macapa")) << text;
    EXPECT_EQ(platform->topology->sites()[0].weight, 1200) << text;
    EXPECT_EQ(all_milliseconds(*platform), (Milliseconds{{0, 0.833962}, {0.833962, 0}})) << text;
  }
  EXPECT_THAT(refusal_of("city,lat,lon\nA,0,0\nB,139,35\n"),
              HasSubstr("net:3: the coordinates are out of range"));
}

}  // namespace
}  // namespace sleepysim::testing
