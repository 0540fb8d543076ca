#include <filesystem>

#include "sim/simgrid/xml_reader.hpp"
#include "tests/platforms/loading.hpp"

namespace sleepysim::testing {
namespace {

/// `body` starts on line 3.
std::string simgrid_zone(const std::string& body, const std::string& routing = "Full") {
  return "<platform version='4.1'>\n<zone id='z' routing='" + routing + "'>\n" + body +
         "\n</zone></platform>";
}

const std::string hosts_b_and_a = "<host id='b' speed='1Gf'/><host id='a' speed='1Gf'/>\n";
const std::string link_l =
    "<link id='l' latency='10ms' bandwidth='1MBps' sharing_policy='FATPIPE'/>\n";
const std::string route_a_b = "<route src='a' dst='b'><link_ctn id='l'/></route>";

TEST(SimGridImport, ReadsHostsLinksAndRoutes) {
  const auto platform = load_text(simgrid_zone(hosts_b_and_a + link_l + route_a_b));
  EXPECT_THAT(site_names(*platform), ElementsAre("b", "a"));
  EXPECT_EQ(all_milliseconds(*platform), (Milliseconds{{0, 10}, {10, 0}}));
  const Link& link = platform->topology->links().at(0);
  EXPECT_EQ(link.bytes_per_second, 1e6);
  EXPECT_FALSE(link.shared);
}

TEST(SimGridImport, WorksWhileThisProcessHasAnEngine) {
  const TemporaryFolder folder;
  const std::string file =
      folder.write("two.xml", simgrid_zone(hosts_b_and_a + link_l + route_a_b));
  const std::string scenario =
      "{protocol: bb2, parties: 4, expect: {latency: 2}, network: {platform: ";
  const Finished run = run_sleepysim({"verify", folder.write("1.yaml", scenario + "world}}"),
                                      folder.write("2.yaml", scenario + file + "}}")});
  EXPECT_EQ(run.status, 0) << run.out << run.err;
}

TEST(SimGridImport, ClustersAsGroupsGiveSimGridsOwnRoutes) {
  const std::string cluster = " suffix='' radical='0-4' speed='1Gf' bw='1GBps' lat='1us' ";
  const std::string text =
      "<?xml version='1.0'?><!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">" +
      simgrid_zone("<cluster id='x' prefix='x'" + cluster +
                   "bb_bw='2GBps' bb_lat='5us' limiter_link='1GBps'/>" +
                   "<cluster id='y' prefix='y'" + cluster + "sharing_policy='SHARED'/>" + link_l +
                   "<zoneRoute src='x' dst='y' gw_src='xx_router' gw_dst='y2'><link_ctn "
                   "id='l'/></zoneRoute>");
  const auto grouped = load_text(text);
  const RouteTable plain =
      read_simgrid_xml({.text = text, .most_hosts = 10, .most_groups = 10}, {}).table;
  ASSERT_EQ(plain.groups, 10);
  for (SiteId from = 0; from < 10; ++from) {
    for (SiteId to = 0; to < 10; ++to) {
      std::vector<std::string> names;
      for (const LinkId link : plain.route(from, to)) names.push_back(plain.links[link].name);
      EXPECT_EQ(route_names(*grouped, from, to), names) << from << " to " << to;
    }
  }
}

TEST(SimGridImport, KeepsVivaldiDistances) {
  const auto platform =
      load_text(simgrid_zone("<host id='a' speed='1Gf' coordinates='0 0 1'/><host id='b' "
                             "speed='1Gf' coordinates='3 4 2'/>",
                             "Vivaldi"));
  EXPECT_EQ(milliseconds(*platform, "a", "b"), 8);
}

TEST(SimGridImport, TakesWifiForASharedLinkAtItsFirstRate) {
  const auto platform =
      load_text(simgrid_zone("<prop id='access_point' value='ap'/>" + hosts_b_and_a +
                                 "<link id='air' sharing_policy='WIFI' bandwidth='54Mbps,36Mbps' "
                                 "latency='0ms'/><router id='ap'/>",
                             "Wifi"));
  const Link& link = platform->topology->links().at(0);
  EXPECT_EQ(link.bytes_per_second, 54e6 / 8);
  EXPECT_TRUE(link.shared);
  EXPECT_THAT(platform->warnings, ElementsAre(HasSubstr("1 Wi-Fi link")));
}

TEST(SimGridImport, NeverTakesAnEmptyRouteForZeroLatency) {
  const auto chained =
      load_text(simgrid_zone(hosts_b_and_a + "<router id='r'/>" + link_l +
                             "<route src='a' dst='r'><link_ctn id='l'/></route><route src='b' "
                             "dst='r'><link_ctn id='l'/></route>"));
  EXPECT_EQ(milliseconds(*chained, "a", "b"), 20);
  EXPECT_THAT(chained->warnings, ElementsAre(HasSubstr("2 missing routes")));
  for (const char* routing : {"Full", "Floyd", "Dijkstra", "None"}) {
    EXPECT_THAT(refusal_of(simgrid_zone(hosts_b_and_a, routing)), HasSubstr("route")) << routing;
  }
}

TEST(SimGridImport, TurnsAbortsIntoMessages) {
  EXPECT_THAT(refusal_of(simgrid_zone(hosts_b_and_a + route_a_b)), HasSubstr("SimGrid cannot"));
  EXPECT_THAT(refusal_of(simgrid_zone(hosts_b_and_a + hosts_b_and_a)), HasSubstr("SimGrid cannot"));
  EXPECT_THAT(refusal_of(simgrid_zone(hosts_b_and_a, "Vivaldi")), HasSubstr("Vivaldi coordinates"));
  EXPECT_THAT(refusal_of(simgrid_zone(hosts_b_and_a + "<link id='l' bandwidth='1 parsec'/>")),
              AllOf(HasSubstr("net:4:"), HasSubstr("parsec")));
}

TEST(SimGridImport, RefusesBeforeSimGridSeesIt) {
  EXPECT_THAT(refusal_of(simgrid_zone("<link id='l' latency='-1ms' bandwidth='1Bps'/>")),
              HasSubstr("net:3: the latency '-1ms' is negative"));
  EXPECT_THAT(refusal_of(simgrid_zone("<include file='other.xml'/>")),
              HasSubstr("outside the file"));
  EXPECT_THAT(refusal_of(simgrid_zone("<cluster id='c' radical='0-999999999'/>")),
              HasSubstr("limit"));
}

TEST(SimGridImport, IgnoresWhatWouldTouchOtherFiles) {
  const TemporaryFolder folder;
  std::string text = simgrid_zone(
      hosts_b_and_a + "<link id='l' latency='1ms' bandwidth='1Bps' state_file='absent.txt'/>" +
      route_a_b);
  text.insert(text.find('\n'),
              "<config><prop id='tracing' value='yes'/><prop id='tracing/filename' value='" +
                  folder.path("written.trace") + "'/></config>");
  EXPECT_THAT(load_text(text)->warnings,
              ElementsAre(HasSubstr("'state_file'"), HasSubstr("'tracing'"),
                          HasSubstr("'tracing/filename'")));
  EXPECT_FALSE(std::filesystem::exists(folder.path("written.trace")));
}

TEST_F(PublicData, SimGridFilesHaveKnownValues) {
  const auto dogbone = load_path(path("simgrid/dogbone.xml"));
  EXPECT_EQ(milliseconds(*dogbone, "S1", "C2"), 30);
  EXPECT_EQ(milliseconds(*dogbone, "S1", "S2"), 20);
  EXPECT_EQ(milliseconds(*load_path(path("simgrid/small_platform.xml")), "Tremblay", "Jupiter"),
            1.461517);
  EXPECT_EQ(all_milliseconds(*load_path(path("simgrid/cluster_backbone.xml")))[3][77], 0.6);
  EXPECT_EQ(site_names(*load_path(path("simgrid/g5k.xml"))).size(), 1528);
}

}  // namespace
}  // namespace sleepysim::testing
