// A sweep's CSV after other programs have saved it.
#include "studies/sweep/row_reader.hpp"

#include <gmock/gmock.h>

#include "tests/harness/harness.hpp"
#include "tests/support/refusal.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class ResavedRows : public ::testing::Test {
 protected:
  sweep::RowReader open(const std::string& bytes) const {
    return sweep::RowReader(folder_.write("runs.csv", bytes));
  }

  const std::string stamp_ = "v1-n8-df4b0b781f946702";

 private:
  TemporaryFolder folder_;
};

TEST_F(ResavedRows, ReadAsTheyWereWrittenButAreNotResumed) {
  const std::string plain = "run,seed,status,bounded,grid\n3,7,ok,true," + stamp_ + "\n";
  std::string wide = "\xff\xfe";
  for (const char letter : plain) wide += {letter, '\0'};
  for (const std::string& bytes :
       {wide, "My sweep;;\r\n\r\nRun;Seed;Status;Bounded;Grid\r\n3;7;OK;TRUE;" + stamp_,
        "run,seed,status,bounded,grid,remark\n3,7,ok,true," + stamp_ + ",odd\n"}) {
    sweep::RowReader reader = open(bytes);
    const sweep::Row row = reader.next().value_or(sweep::Row{});
    EXPECT_THAT(row.cells, ElementsAre("3", "7", "ok", "true", stamp_));
    EXPECT_EQ(reader.row_at(row.offset).cells, row.cells);
    EXPECT_THAT(refusal([&] { reader.whole_bytes(); }), HasSubstr("merge FILE --partial"));
  }
}

TEST_F(ResavedRows, AreRefusedWhereANumberHasChanged) {
  for (const char* cells : {"3;1.12E+14;0.4;", "3;7;0,4;"}) {
    EXPECT_THAT(refusal([&] { open("run;seed;rho;grid\n" + (cells + stamp_) + "\n").next(); }),
                HasSubstr("runs.csv:2: another program has changed"));
  }
}

TEST_F(ResavedRows, AreRefusedInACodePage) {
  EXPECT_THAT(refusal([&] { open("run,site,grid\n3,K\xf6ln," + stamp_ + "\n").next(); }),
              HasSubstr("runs.csv:2: another program has saved"));
}

TEST_F(ResavedRows, MayBeCutShortInsideALetter) {
  const std::string whole = "run,site,grid\n3,K\u00f6ln," + stamp_ + "\n";
  sweep::RowReader reader = open(whole + "4,K\xc3");
  EXPECT_TRUE(reader.next());
  EXPECT_FALSE(reader.next());
  EXPECT_EQ(reader.whole_bytes(), whole.size());
}

}  // namespace
}  // namespace sleepysim::testing
