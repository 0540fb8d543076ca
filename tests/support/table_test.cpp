#include <gmock/gmock.h>

#include "support/cells.hpp"
#include "support/table_reader.hpp"
#include "support/text.hpp"
#include "support/time_unit.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::ElementsAre;

/// Each row's cells, with a slash between them.
std::vector<std::string> rows_of_table(const std::string& bytes) {
  const TemporaryFolder folder;
  TableReader reader(TextFile(folder.write("f", bytes), 1000));
  std::vector<std::string> rows;
  for (TableRow row; reader.next(row);) {
    if (!row.is_comment) rows.push_back(join(row.cells, "/"));
  }
  return rows;
}

TEST(TableReader, FindsTheSeparator) {
  for (const char* bytes : {
           "site,rtt (ms)\nZone 1,\"2,5\"\n",
           "# a, b\n\nsite;rtt (ms)\r\n;\r\nZone 1;2,5",
           "site\trtt (ms)\n Zone 1 \t2,5\n",
           "sep=:\nsite:rtt (ms)\nZone 1:2,5\n",
           "site   rtt (ms)\n\"Zone 1\"   2,5\n",
           "site|rtt (ms)\n----+----\nZone 1|2,5\n",
           "Some prose, then:\n\n| **site** | _rtt (ms)_ |\n|:--|--:|\n| [Zone 1](url) | `2,5` |\n",
           "site,\"rtt\n(ms)\"\nZone 1,\"2,5\"\n",
       }) {
    EXPECT_THAT(rows_of_table(bytes), ElementsAre("site/rtt (ms)", "Zone 1/2,5")) << bytes;
  }
  EXPECT_THAT(rows_of_table("a,b,c,d,e\nx,y,z,1|2|3,4\n"),
              ElementsAre("a/b/c/d/e", "x/y/z/1|2|3/4"));
}

TEST(Cells, ReadNumbersAsPeopleWriteThem) {
  for (const char* cell :
       {"1250.5", "1,250.5", "1.250,5", "1 250,5", "1'250.5", "+1250,50", "1250.5 ms"})
    EXPECT_EQ(parse_cell_number(cell).value_or(CellNumber{}).value, 1250.5) << cell;
  EXPECT_EQ(parse_cell_number("1,250").value_or(CellNumber{}).mark,
            DecimalMark::comma_or_thousands);
  for (const char* cell :
       {"", "10.0.0.1", "1,2,3", "0x10", "1d", "12 Mbps", "nan", "2024-03-01", "."})
    EXPECT_FALSE(parse_cell_number(cell)) << cell;
}

TEST(Cells, ReadDates) {
  for (const char* cell :
       {"2001-09-09 01:46:40", "2001-09-09T01:46:40.000Z", "2001/09/09 03:46:40+02:00"})
    EXPECT_EQ(parse_date_time(cell), 1'000'000'000'000'000) << cell;
  EXPECT_EQ(parse_date_time("1:00:01"), 3'601'000'000);
  for (const char* cell : {"2023-02-29", "01/02/2024", "12:30", "2024-03-01 noon"})
    EXPECT_FALSE(parse_date_time(cell)) << cell;
}

TEST(TimeUnits, AreFoundOnlyWhereTheyAreMeant) {
  const std::vector<std::pair<const char*, const char*>> cases = {
      {"rtt_us", "us"},
      {"RTT (US)", "us"},
      {"avgLatencyNs", "ns"},
      {"p50_us", "us"},
      {"latency \uff08\uff53\uff09", "s"},
      {"One-way latency (s)", "s"},
      {"Delay [\u00b5s]", "us"},
      {"All times are in seconds.", "s"},
      {"RTT in units of 0.1 ms", "0.1 ms"},
      {"latency (x100 us)", "100 us"},
      {"tenths of milliseconds", "0.1 ms"},
      {"Latency between US regions", ""},
      {"Latency (US)", ""},
      {"latency_us_east", ""},
      {"Bob's region(s), 10 Mbit/s", ""},
      {"pinged every 5 seconds, timeout_ms=500", ""},
      {"mail us", ""}};
  for (const auto& [text, symbol] : cases) {
    const std::vector<TimeUnit> units = stated_time_units(text);
    EXPECT_EQ(units.empty() ? "" : units[0].symbol, symbol) << text;
  }
}

}  // namespace
}  // namespace sleepysim::testing
