// A link's loss and jitter: read, exported, and applied under TCP only.
#include "platforms/export.hpp"
#include "tests/platforms/loading.hpp"

namespace sleepysim::testing {
namespace {

std::string shadow_pair(const std::string& attributes) {
  return R"(graph [ node [ id 0 host_bandwidth_up "1 Gbit" host_bandwidth_down "1 Gbit" ] node [ id 1 ]
    edge [ source 0 target 1 latency "10 ms" )" +
         attributes + " ] ]";
}

Link link_across(const Platform& platform) {
  return platform.topology->links().at(platform.topology->route(1, 0).at(0));
}

void expect_quality(const Platform& platform, double loss, double jitter_seconds) {
  EXPECT_DOUBLE_EQ(link_across(platform).loss, loss);
  EXPECT_DOUBLE_EQ(link_across(platform).jitter_seconds, jitter_seconds);
}

TEST(LinkQuality, OurFormatHasItForALinkOrForAllAndExportsIt) {
  for (const char* text :
       {"sites: [A, B]\nlinks: [{between: [A, B], latency: 1ms, loss: 0.5%, jitter: 2ms}]",
        "sites: [A, B]\nloss: 9%\njitter: 2ms\nlinks: [{between: [A, B], latency: 1ms, loss: "
        "0.005}]",
        "sites: [A, B]\nloss: 0.5%\njitter: 2ms\nlatencies: [[0ms, 1ms], [1ms, 0ms]]"}) {
    const auto platform = load_text(text);
    expect_quality(*platform, 0.005, 0.002);
    expect_quality(*load_text(export_platform(*platform, ExportFormat::yaml, {}).text), 0.005,
                   0.002);
    EXPECT_THAT(export_platform(*platform, ExportFormat::simgrid_xml, {}).warnings,
                Contains(HasSubstr("no loss or jitter")));
  }
}

TEST(LinkQuality, BadValuesInOurFormatAreRefused) {
  for (const auto& [key, cause] : {std::pair{"loss: 100%", "nothing ever arrives"},
                                   {"loss: 3", "outside 0 to 100%"},
                                   {"jitter: 5%", "is a time"},
                                   {"jitter: -1ms", "is a time"},
                                   {"jitter: 2h", "over an hour"}}) {
    EXPECT_THAT(refusal_of(std::string("sites: [A, B]\nlinks: [{between: [A, B], latency: 1ms, ") +
                           key + "}]"),
                AllOf(HasSubstr(":2"), HasSubstr(cause)));
  }
}

TEST(LinkQuality, ShadowsFilesGiveIt) {
  const auto platform = load_text(shadow_pair(R"(packet_loss 0.02 jitter "3 ms")"));
  expect_quality(*platform, 0.02, 0.003);
  EXPECT_THAT(platform->warnings, Not(Contains(HasSubstr("not applied"))));
  expect_quality(*load_text(R"(<graphml><key id="u" for="node" attr.name="bandwidthup"/>
    <key id="l" for="edge" attr.name="latency"/><key id="j" for="edge" attr.name="jitter"/>
    <key id="p" for="edge" attr.name="packetloss"/><graph edgedefault="undirected">
    <node id="a"><data key="u">100</data></node><node id="b"/><edge source="a" target="b">
    <data key="l">5</data><data key="j">1.5</data><data key="p">0.25</data></edge></graph></graphml>)"),
                 0.25, 0.0015);
}

TEST(LinkQuality, AnUnclearValueIsNamedAndNotGuessed) {
  for (const char* attribute : {"loss 0.5", "packet_loss 7", R"(jitter "some")"}) {
    const auto platform = load_text(shadow_pair(attribute));
    expect_quality(*platform, 0, 0);
    EXPECT_THAT(platform->warnings, Contains(HasSubstr("of 1 link is not applied")));
  }
}

Finished run_on_shadow(const std::string& attributes, const std::string& setting) {
  const TemporaryFolder folder;
  return run_sleepysim({"run", "--protocol", "bb2", "--parties", "8", "--platform",
                        folder.write("net.gml", shadow_pair(attributes)), "--set", setting});
}

TEST(LinkQuality, OnlyTcpAppliesItAndTheOthersSaySo) {
  const std::string poor = R"(packet_loss 0.3 jitter "9 ms")";
  for (const char* setting : {"network.model=route", "network.model=flow"}) {
    const Finished finished = run_on_shadow(poor, setting);
    EXPECT_THAT(finished.out, HasSubstr("Delta 10"));
    EXPECT_THAT(finished.out + finished.err,
                AllOf(HasSubstr("the loss of 1 link"), HasSubstr("the jitter of 1 link")));
  }
  const Finished tcp = run_on_shadow(poor, "network.transport=tcp");
  EXPECT_EQ(tcp.status, 0);
  EXPECT_THAT(tcp.out + tcp.err, Not(HasSubstr("not applied")));
  EXPECT_THAT(tcp.out, Not(HasSubstr("Delta 10")));

  EXPECT_EQ(run_on_shadow("packet_loss 1.0", "network.model=route").status, 0);
  const Finished total = run_on_shadow("packet_loss 1.0", "network.transport=tcp");
  EXPECT_EQ(total.status, 2);
  EXPECT_THAT(total.err, HasSubstr("loss of 100%"));
}

}  // namespace
}  // namespace sleepysim::testing
