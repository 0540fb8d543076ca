#include <fmt/format.h>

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
  EXPECT_THAT(refusal_of(replaying("party,start,end\n")), HasSubstr("no interval"));
}

}  // namespace
}  // namespace sleepysim::testing
