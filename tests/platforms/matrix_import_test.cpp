#include "tests/platforms/loading.hpp"

namespace sleepysim::testing {
namespace {

const std::string clean_matrix = ",A,B,C\nA,1,12.5,100\nB,13,0,20\nC,100,20,0\n";
// Asymmetric, and A to C is slower than through B.
const Milliseconds clean_one_way = {{0.5, 6.25, 50}, {6.5, 0, 10}, {50, 10, 0}};

TEST(MatrixImport, KeepsWhatWasMeasured) {
  const auto platform = load_text(clean_matrix);
  EXPECT_EQ(all_milliseconds(*platform), clean_one_way);
  EXPECT_THAT(route_names(*platform, 0, 2), ElementsAre("A -> C"));
  EXPECT_THAT(route_names(*platform, 1, 1), ElementsAre());
  EXPECT_THAT(platform->warnings, ElementsAre(HasSubstr("round trips in ms")));
}

TEST(MatrixImport, FollowsOptionsAndHeadings) {
  const auto told = load_text(clean_matrix, "times: one-way, unit: s");
  EXPECT_EQ(milliseconds(*told, "A", "B"), 12'500);
  EXPECT_THAT(told->warnings, ElementsAre());
  EXPECT_EQ(milliseconds(*load_text("from,to,one_way_us\nA,B,500"), "A", "B"), 0.5);
  EXPECT_EQ(milliseconds(*load_text("src,dst,min,avg,max\nA,B,2,4,8", "column: max"), "A", "B"), 4);
}

TEST(MatrixImport, EveryLayoutGivesTheCleanResult) {
  for (
      const char* text : {
          ";A;B;C\r\nA;1;12,5;100\r\nB;13;0;20\r\nC;100;20;0\r\n",
          ("Round trips, March 2024\n\nFrom/to,A,B,C,\n"
           "A,1,12.5ms,0.1 s,\nB,13,,20,\nC,100,20,-,\n,,,\n"),
          "sep=;\nLatency;;;\n;;;\n;A;B;C\nc;100;20;0\nb;13;0;20\na;1;12,5 ms;100\n",
          "\xef\xbb\xbf\"\",\"A\",\"B\",\"C\"\n\"A\",1,\"12,5\",100\n\"B\",13,0,20\n\"C\",100,20,0",
          "1\t12.5\t100\n13\t0\t20\n100\t20\t0\n",
          "# ping\n1   12.5 100\n13  0    20\n100 20   0\n",
          "1,12.5,100,\n13,0,20,\n100,20,0,\n",
          "A,To,B,C,Remarks,Mean\n1,A,12.5,100,ok,9\n13,B,0,20,,9\n100,C,20,0,,9\n1,Total,1,1,,9\n",
          "| |A|B|C|\n|---|---|---|---|\n|A|1|12.5|100|\n|B|13|0|20|\n|C|100|20|0|\n",
          (",S\u00c3O_JO\u00c3O,\"B\nb\",C\nSa\u0303o\u00a0Jo\u00e3o,1,12.5,100\nB "
           "b,13,0,20\nC,100,20,0\n"),
          "A,B,C\n1,12.5,100\n13,0,20\n100,20,0\n",
          "A,B,C\nA,1,12.5,100\nB,13,0,20\nC,100,20,0\n",
          "A,1,12.5,100\nB,13,0,20\nC,100,20,0\n",
          ",0,1,2\n0,1,12.5,100\n1,13,0,20\n2,100,20,0\n",
          ("source,destination,min,avg,max\nA,A,0,1,9\nA,B,0,12.5,99\nB,A,0,13,99\nB,C,0,20,99\n"
           "A,C,0,100,999\n"),
          "A;A;1\nA;B;12,5\nB;A;13\nB;C;10\nB;C;20\nB;C;90\nA;C;100\n",
          R"({"date": "x", "data": {"A": {"C": 100, "B": 12.5, "A": 1}, "B": {"A": "13ms", "C": 20}, "C": {"A": null, "B": NaN}}})",
          R"({"sites": ["A", "B", "C"], "rtt": [[1, 12.5, 100], [13, 0, 20], [100, 20, 0]]})",
          R"([{"from": "A", "to": "A", "rtt": 1}, {"to": "B", "from": "A", "rtt": 12.5}, {"from": "B", "to": "A", "rtt": 13},
               {"from": "B", "to": "C", "rtt": 20}, {"from": "A", "to": "C", "rtt": 100}])",
      }) {
    ASSERT_EQ(refusal_of(text), "accepted") << text;
    EXPECT_EQ(all_milliseconds(*load_text(text)), clean_one_way) << text;
  }
}

TEST(MatrixImport, ReadsUtf16AndWindows1252) {
  std::string wide = "\xff\xfe";
  for (const char letter : clean_matrix) wide += {letter, '\0'};
  EXPECT_EQ(all_milliseconds(*load_text(wide)), clean_one_way);
  EXPECT_THAT(site_names(*load_text(",S\xe3o,B\nS\xe3o,0,2\nB,2,0")), ElementsAre("S\u00e3o", "B"));
}

TEST(MatrixImport, TellsThousandsFromDecimals) {
  EXPECT_EQ(milliseconds(*load_text(",A,B\nA,0,\"1,250\"\nB,2.5,0"), "A", "B"), 625);
  EXPECT_EQ(milliseconds(*load_text(";A;B\nA;0;1.250,5\nB;2,5;0"), "A", "B"), 625.25);
  EXPECT_THAT(refusal_of(";A;B\nA;0;1,250\nB;900;0"), HasSubstr("decimals or thousands"));
  EXPECT_THAT(refusal_of(";A;B\nA;0;1.250\nB;2,5;0"), HasSubstr("decimal comma"));
}

TEST(MatrixImport, FillsAndCountsBlanks) {
  const auto platform = load_text(",A,B,C,D\nA,,2,0,\nB,,,4,\nC,n/a,6,,\nE,,,8,\n");
  EXPECT_THAT(site_names(*platform), ElementsAre("A", "B", "C", "E"));
  EXPECT_EQ(all_milliseconds(*platform),
            (Milliseconds{{0, 1, 3, 7}, {1, 0, 2, 6}, {4, 3, 0, 4}, {8, 7, 4, 0}}));
  for (const char* repair :
       {"1 zero", "2 blanks filled from the opposite", "1 site dropped",
        "1 site with a row but no column", "6 blanks filled with the fastest path"}) {
    EXPECT_THAT(platform->warnings, Contains(HasSubstr(repair)));
  }
}

TEST(MatrixImport, RefusesBadMatrices) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {",A,B,C\nA,0,1,2\nB,1,0\nC,2,1,0", "net:3: the matrix is ragged"},
      {",A,B,C\nA,0,1,2,3\nB,1,0,1\nC,2,1,0", "net:2: the matrix is ragged"},
      {",A,B,C\nA,0\nB,1,0,1\nC,2,1,0", "net:2: the matrix is ragged"},
      {",A,B,C\nA,0,1,2\nB,1,0,1\nC", "net:4: the matrix is ragged"},
      {"0,1,2\n1,0\n2,1,0", "net:2: the matrix is ragged"},
      {"0,1,2,3\n1,0,1,3\n2,1,0,3", "ragged"},
      {"0,1\n1,0\n2,1", "not square"},
      {",A,B\nA,0,-2\nB,1,0", "net:2: the latency '-2' is negative"},
      {"{\"A\": {\"B\": 1},\n\"B\": {\"A\": -2}}", "net:2: the latency '-2' is negative"},
      {R"({"A": {"B": 1, "B": 2}})", "appears twice"},
      {",A,B\nA,0,slow\nB,1,0", "'slow', which is not a time"},
      {",A,B\nA,0,1e300\nB,1,0", "over an hour"},
      {",A,B\nA,0,1\nA,1,0", "two rows"},
      {",A,B\nX,0,1\nY,1,0", "no row has the name of a column"},
      {",A,B\nA,0,0\nB,0,0", "no time between"},
      {"src,dst,min,max\nA,B,1,2", "column: NAME"},
      {"Dear reader,\nthis is a letter.", "not a platform"},
      {"[]", "neither a graph nor"}};
  for (const auto& [text, cause] : cases) EXPECT_THAT(refusal_of(text), HasSubstr(cause)) << text;
}

TEST_F(PublicData, MatricesHaveKnownValues) {
  const auto aws = load_path(path("matrices/aws-p50.json"));
  EXPECT_EQ(milliseconds(*aws, "ca-central-1", "ap-southeast-3"), 115.167);
  const auto one_way = load_path(path("matrices/aws-one-way.csv"), "times: one-way");
  EXPECT_EQ(milliseconds(*one_way, "Canada", "N_California"), 38);
  EXPECT_EQ(milliseconds(*one_way, "N_California", "Canada"), 39);
  const auto square = load_path(path("matrices/aws-square.csv"));
  EXPECT_EQ(all_milliseconds(*square)[0][0], 3.565);
  EXPECT_THAT(site_names(*square), Contains("SA (S\u00e3o Paulo) sa-east-1"));
  const auto azure = load_path(path("matrices/azure.csv"));
  EXPECT_EQ(site_names(*azure).size(), 51);
  EXPECT_EQ(milliseconds(*azure, "Australia Central", "Indonesia Central"), 55);
}

}  // namespace
}  // namespace sleepysim::testing
