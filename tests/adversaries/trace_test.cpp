#include <fmt/format.h>

#include <array>

#include "tests/adversaries/runs.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

class TraceSchedule : public ::testing::Test {
 protected:
  std::string replaying(const std::string& bytes, const std::string& options = "round: 10s") const {
    return fmt::format(
        "protocol: bb3\nparties: 3\nadversary: {{participation: {{kind: trace, file: '{}', {}}}}}",
        folder_.write("online.txt", bytes), options);
  }

  static std::vector<std::string> first_rounds(const std::string& yaml) {
    const Record record = run_yaml(yaml).record;
    std::vector<std::string> awake(4);
    for (Round round = 0; round < 4; ++round) awake[round] = record.rounds[round].awake.text();
    return awake;
  }

 private:
  TemporaryFolder folder_;
};

TEST_F(TraceSchedule, ReadsBothFormsHoweverTheyAreSaved) {
  for (const char* bytes : {
           "party,start,end\n0,0,900\n1,0,10\n1,30,900\n2,10,20.5\n",
           "2,10,20.5\n1,30,900\n1,0,10\n0,0,900",
           "0 1 0 900\n1\t2  0 10\t30 900\n# a comment\n2 1 10 20.5\n",
           "id count start end\n0 1 0 900\n1 2 0 10 30 900\n2 1 10 20.5\n",
           "\xef\xbb\xbfUptime;;\r\n\r\nEND;Party;Start\r\n900;0;0\r\n10;1;0\r\n900;1;30\r\n20,5;2;"
           "10",
           "\"node\",\"start\",\"end\",\"site\"\na,0,900,\"Oslo, "
           "NO\"\nb,0,10,\nb,30,900,\nc,10,20.5,",
           "1,0,900\n2,0,10\n2,30,900\n3,10,20.5\n",
           "0,0,15\n0,5,10\n0,15,900\n1,0,10\n1,0,10\n1,30,900\n2,10,20.5\n",
       }) {
    EXPECT_THAT(first_rounds(replaying(bytes)), ElementsAre("0-1", "0, 2", "0, 2", "0-1")) << bytes;
  }
}

TEST_F(TraceSchedule, FollowsTheFilesOwnWords) {
  for (const char* bytes : {
           "party,start_ms,end_ms\n0,0,900000\n1,0,10000\n1,30000,900000\n2,10000,20500\n",
           "# times in milliseconds\n0 1 0 900000\n1 2 0 10000 30000 900000\n2 1 10000 20500\n",
           ("party,start,end\n0,0,900000\n1,0,10000\n1,30000,900000\n2,10000,20500\n"
            "All times in ms\n"),
           "Peer\tStart (min)\tEnd (min)\n0\t0\t15\n1\t0\t0.1\n1\t0.5\t15\n2\t0.1\t0.4\n",
           "party,start,end\n0,0,15min\n1,0,10s\n1,30 s,1h\n2,10,20500ms\n",
           "party,start,end,unit\n0,0,15,min\n1,0,10,s\n1,30,900,s\n2,10000,20500,ms\n",
           "party,start_round,end_round\n0,0,90\n1,0,1\n1,3,90\n2,1,3\n",
           "party,start,end\n,min,min\n0,0,15\n1,0,0.1\n1,0.5,15\n2,0.1,0.4\n",
           "party,start,duration\n0,0,900\n1,0,10\n1,30,870\n2,10,10.5\n",
           "node,state,start,end\n0,up,0,900\n1,UP,0,900\n1,down,10,30\n2,down,0,10\n2,up,10,21\n",
           "0,up,0,900\n1,up,0,900\n1,down,10,30\n2,up,10,21\n",
           "host,from,to,offline\n0,0,900,0\n1,0,900,false\n1,10,30,true\n2,10,21,0\n",
           "id,node,start,end\n0,0,0,900\n1,1,0,10\n2,1,30,900\n3,2,10,21\n",
           "time,peer,event\n0,0,join\n0,1,join\n10,2,join\n10,1,leave\n30,1,join\n21,2,leave\n",
           "node,up,down\n0,0,900\n1,0,10\n1,30,900\n2,10,21\n",
           "node,down_at,up_at\n1,10,30\n2,0,10\n2,21,900\n",
           "node,start,end,outcome\n0,0,900,leave\n1,0,10,crash\n1,30,900,leave\n2,10,21,crash\n",
           "node,outage_start,outage_end\n1,10,30\n2,0,10\n2,21,900\n",
           "node,status,start,end\n1,down,10,30\n2,down,0,10\n2,down,21,900\n",
           "party,start,end\n0,0,\n1,0,10\n1,30,NULL\n2,10,21\nTotal,40,31\n",
           ("| **party** | start | end |\n|:-:|--:|--:|\n| 0 | 0 | 900 |\n| 1 | 0 | 10 |\n"
            "| 1 | 30 | 900 |\n| `2` | 10 | 21 |\n"),
           ("node,first_seen,last_seen\na,2024-02-29 "
            "23:59:50,2024-03-02\nb,2024-02-29T23:59:50Z,2024-03-01T01:00:00+01:00\n"
            "b,2024-03-01 00:00:20,2024-03-02\nc,2024-03-01,2024-03-01 00:00:10.5\n"),
       }) {
    EXPECT_THAT(first_rounds(replaying(bytes)), ElementsAre("0-1", "0, 2", "0, 2", "0-1")) << bytes;
  }
}

TEST_F(TraceSchedule, ReadsTheFailureTraceArchivesEvents) {
  const std::string header =
      "# "
      "event_id\tcomponent_id\tnode_id\tplatform_id\tnode_name\tevent_type\tevent_start_"
      "time\tevent_stop_time\tevent_end_reason\n";
  std::string rows;
  for (const auto& [node, type, start, stop] : std::vector<std::array<int, 4>>{{1, 1, 0, 10},
                                                                               {1, 0, 10, 30},
                                                                               {1, 1, 30, 900},
                                                                               {0, 1, 0, 900},
                                                                               {2, 0, 0, 10},
                                                                               {2, 1, 10, 21}}) {
    rows += fmt::format("{}\t0\t{}\t7\t\"host {}\"\t{}\t{}.0\t{}.0\tNULL\n", rows.size(), node,
                        node, type, 1'000'000'000 + start, 1'000'000'000 + stop);
  }
  for (const std::string& bytes : {header + rows, header.substr(2) + rows, rows})
    EXPECT_THAT(first_rounds(replaying(bytes)), ElementsAre("0-1", "0, 2", "0, 2", "0-1")) << bytes;
}

TEST_F(TraceSchedule, KeepsAPartyAsleepWhoseOnlyRowIsDown) {
  EXPECT_THAT(
      first_rounds(replaying("node,state,start,end\n0,up,0,100\n1,up,0,100\n2,down,0,100\n")),
      ElementsAre("0-1", "0-1", "0-1", "0-1"));
}

TEST_F(TraceSchedule, NamesTheOptionThatSettlesADoubt) {
  const std::string in_ms = "0,1700000000000,1700000900000\n1,1700000000000,1700000010000\n";
  EXPECT_THAT(refusal_of(replaying(in_ms)), HasSubstr("`unit: ms`"));
  EXPECT_THAT(first_rounds(replaying(in_ms, "round: 10s, unit: ms")),
              ElementsAre("0-1", "0", "0", "0"));
  const std::string by_region = "party,state,start,end\n0,Ohio,0,900\n";
  EXPECT_THAT(refusal_of(replaying(by_region)), HasSubstr("`state: none`"));
  EXPECT_EQ(first_rounds(replaying(by_region, "state: none"))[3], "0");
  EXPECT_THAT(first_rounds(replaying("1,10,30\n", "round: 10s, intervals: offline")),
              ElementsAre("0-2", "0, 2", "0, 2", "0-2"));
  EXPECT_THAT(refusal_of(replaying("# in ms\n# in minutes\n0,0,9\n")),
              HasSubstr("both ms and min"));
  EXPECT_THAT(run_yaml(replaying("0,45365.25,45366\n")).warnings, Contains(HasSubstr("`unit: d`")));
  EXPECT_THAT(refusal_of(replaying("node,event_type,start,end\n0,1,0,9\n1,0,0,9\n2,n/a,0,9\n")),
              HasSubstr("online.txt:4: the state 'n/a'"));
  EXPECT_THAT(refusal_of(replaying("party,time\n0,5\n")), HasSubstr("no end, duration or state"));
  EXPECT_THAT(refusal_of(replaying("who,cpu,memory\n0,5,9\n")),
              HasSubstr("does not say which columns"));
  EXPECT_THAT(refusal_of(replaying(R"([{"party": 0}])")), HasSubstr("this is JSON"));
}

TEST_F(TraceSchedule, StartsAtTheOffsetOrElseAtTheFirstInterval) {
  const std::string bytes = "0,1000,9000\n1,1060,1120\n2,1120,1121\n";
  EXPECT_THAT(first_rounds(replaying(bytes, "round: 1min")), ElementsAre("0", "0-1", "0, 2", "0"));
  EXPECT_THAT(first_rounds(replaying(bytes, "round: 1min, offset: 1060s")),
              ElementsAre("0-1", "0, 2", "0", "0"));
  EXPECT_THAT(refusal_of(replaying(bytes, "offset: 3h")), HasSubstr("the trace ends at 9000"));
}

TEST_F(TraceSchedule, WarnsWhereItDoesNotFitTheRun) {
  EXPECT_THAT(run_yaml(replaying("0,0,30\n1,0,30\n")).warnings,
              AllOf(Contains(HasSubstr("never online")), Contains(HasSubstr("ended by round 3"))));
  EXPECT_THAT(run_yaml(replaying("7,0,900\n8,0,900\n9,0,900\n10,0,900\n")).warnings,
              AllOf(Contains(HasSubstr("left out")), Contains(HasSubstr("renumbered"))));
}

TEST_F(TraceSchedule, RefusesABadRowAtItsLine) {
  for (const char* bytes :
       {"0,0,9\n1,9,5\n", "0,0,9\n1,5\n", "0,0,9\n1,5,9,12\n", "0,0,9\n1,noon,9\n",
        "0,0,9\n-1,0,9\n", "0,0,9\n1,0,1e300\n", "0,0,9\n1,nan,9\n", "0,0,9\n,0,9\n",
        "0;0;9\n1;0;1,500\n", "0 1 0 9\n1 2 0 9\n", "0 1 0 9\n1 1 9 5\n", "0 1 0 9\n1\n"}) {
    EXPECT_THAT(refusal_of(replaying(bytes)), HasSubstr("online.txt:2")) << bytes;
  }
  EXPECT_THAT(refusal_of(replaying("a,noon,9\nb,0,9\n")), HasSubstr("online.txt:1"));
  EXPECT_THAT(refusal_of(replaying("party,start,end\n")), HasSubstr("no interval"));
}

}  // namespace
}  // namespace sleepysim::testing
