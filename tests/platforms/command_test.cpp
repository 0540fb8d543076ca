// The `platform` command and its exports, and `run` on the public files.
#include <filesystem>
#include <map>

#include "platforms/export.hpp"
#include "platforms/statistics.hpp"
#include "tests/platforms/loading.hpp"

namespace sleepysim::testing {
namespace {

void expect_round_trips(const Platform& platform) {
  for (const ExportFormat format : {ExportFormat::yaml, ExportFormat::simgrid_xml}) {
    const auto copy = load_text(export_platform(platform, format, {}).text);
    EXPECT_EQ(site_names(*copy), site_names(platform)) << platform.name;
    EXPECT_THAT(copy->warnings, Not(Contains(HasSubstr("not used")))) << platform.name;
    EXPECT_EQ(all_milliseconds(*copy), all_milliseconds(platform)) << platform.name;
    const Site& site = platform.topology->sites()[0];
    const Site& copied = copy->topology->sites()[0];
    EXPECT_EQ(copied.weight, site.weight);
    EXPECT_EQ(copied.downlink_bytes_per_second, site.downlink_bytes_per_second);
    EXPECT_EQ(copied.access_latency_seconds, site.access_latency_seconds);
    EXPECT_EQ(copied.coordinates.has_value(), site.coordinates.has_value());
  }
}

const std::string awkward_names =
    R"({"a \"<&>\" \\": {"null": 3.000002, "a \"<&>\" \\": 1}, "null": {"S\u00e3o: [x], #y'": 0.0004}})";

TEST(Export, ReadsBackToTheSameLatencies) {
  for (const char* name : {"world", "datacentre", "random-geometric", "ring:1"})
    expect_round_trips(*load_spec(name));
  expect_round_trips(*load_text(awkward_names));
  expect_round_trips(
      *load_text("sites: [{name: A, access_bandwidth: 1Mbps, downlink_bandwidth: 8Mbps}]"));
}

TEST(Export, KeepsBandwidths) {
  for (const ExportFormat format : {ExportFormat::yaml, ExportFormat::simgrid_xml}) {
    const auto limited =
        statistics_of(*load_text(export_platform(*load_spec("datacentre"), format, {}).text));
    EXPECT_EQ(limited.least_bandwidth, 5e9);
    EXPECT_EQ(limited.most_bandwidth, 12.5e9);
    const auto unlimited =
        statistics_of(*load_text(export_platform(*load_text(awkward_names), format, {}).text));
    EXPECT_EQ(unlimited.unlimited_links, unlimited.links);
  }
}

TEST(Export, QuotesNamesInDot) {
  EXPECT_THAT(export_platform(*load_text(awkward_names), ExportFormat::dot, {}).text,
              HasSubstr(R"(n0 [label="a \"<&>\" \\")"));
  EXPECT_THAT(export_platform(*load_spec("ring:2"), ExportFormat::dot, {}).text,
              HasSubstr(R"(n0 -> n1 [label="10 ms\n10Gbps", dir=none])"));
}

TEST(PlatformCommand, Describes) {
  const Finished run = run_sleepysim({"platform", "ring:6", "--latency", "2ms"});
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.out,
              AllOf(HasSubstr("6, of 10Gbps"), HasSubstr("6 ms, from s0 to s3 over 3 links"),
                    HasSubstr("min 2 ms, p50 4 ms, p90 6 ms")));
}

TEST(PlatformCommand, GivesJsonThatReadsBack) {
  const Finished run = run_sleepysim({"platform", "europe", "--json"});
  const auto copy = load_text(run.out);
  EXPECT_EQ(site_names(*copy), site_names(*load_spec("europe")));
  EXPECT_EQ(all_milliseconds(*copy), all_milliseconds(*load_spec("europe")));
}

TEST(PlatformCommand, WritesOnlyWhenAllIsWell) {
  const TemporaryFolder folder;
  const std::string out = folder.write("out.yaml", "before");
  EXPECT_EQ(run_sleepysim({"platform", folder.write("bad.xml", "<graphml"), "--out", out}).status,
            2);
  EXPECT_EQ(read_file(out), "before");
  EXPECT_EQ(run_sleepysim({"platform", "world", "--out", folder.path("out.png")}).status, 2);
  EXPECT_EQ(run_sleepysim({"platform", "classroom", "--out", out}).status, 0);
  EXPECT_EQ(site_names(*load_path(out)).size(), 5);
}

TEST_F(PublicData, ExportsReadBack) {
  for (const char* name : {"zoo/Geant2012.gml", "matrices/aws-square.csv", "simgrid/dogbone.xml",
                           "simgrid/small_platform.xml", "simgrid/cluster_fat_tree.xml"}) {
    expect_round_trips(*load_path(path(name)));
  }
}

TEST_F(PublicData, EveryFileRunsOrIsRefusedForAReason) {
  const std::map<std::string, std::string> refused = {{"Ai3", "no way to know the latency"},
                                                      {"cloud", "Vivaldi coordinates"},
                                                      {"small_platform_routing_none", "no route"},
                                                      {"LICENSE", "not a platform"},
                                                      {"LICENSE-LGPL-2", "not a platform"}};
  for (const char* folder : {"zoo", "matrices", "simgrid"}) {
    for (const auto& entry : std::filesystem::directory_iterator(path(folder))) {
      const Finished run = run_sleepysim(
          {"run", "--protocol", "bb2", "--parties", "8", "--json", "--platform", entry.path()});
      const auto reason = refused.find(entry.path().stem());
      const bool is_refused = reason != refused.end();
      EXPECT_EQ(run.status, is_refused ? 2 : 0) << entry.path() << run.err;
      EXPECT_THAT(is_refused ? run.err : run.out,
                  HasSubstr(is_refused ? reason->second : R"("termination": "holds")"));
    }
  }
}

}  // namespace
}  // namespace sleepysim::testing
