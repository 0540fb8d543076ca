// A setting is applied, or the user is told.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "reports/json/result_json.hpp"
#include "runner/scenario/sections.hpp"
#include "runner/setting_use.hpp"
#include "tests/harness/harness.hpp"
#include "tests/support/refusal.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

Scenario scenario_with(const std::string& lines) {
  return read_scenario(parse_yaml("protocol: bb2\n" + lines, "f"), {});
}

TEST(SettingUse, RefusesAKeyThatNobodySpeaksFor) {
  SettingUse use(scenario_with("seed: 3\nnetwork:\n  jitter: 5%\n  delays: max"), "the study");
  use.applied({"protocol", "seed", "net"});
  EXPECT_THAT(refusal([&] { use.enforce(); }),
              HasSubstr("f:4: network.jitter cannot be applied: the study does not use it"));
  use.idle({"network"}, "it has no network");
  EXPECT_THAT(use.enforce(), ElementsAre("network.jitter has no effect: it has no network"));
  use.applied({"network.jitter"});
  EXPECT_THAT(use.enforce(), IsEmpty());
}

// The result without the parts that repeat the scenario, or the refusal.
std::string effect_of(const Node& document) {
  Json result;
  std::string why =
      refusal([&] { result = result_to_json(run_scenario(read_scenario(document, {}))); });
  if (why != "accepted") return why;
  result.erase("scenario");
  result.erase("adversary");
  return result.dump();
}

TEST(Settings, EachChangesTheResultOrIsToldUnderEachModel) {
  const std::vector<std::pair<std::string, std::string>> settings{
      {"reading", "literal"},
      {"fallback", "ba3"},
      {"leader", "1"},
      {"inputs", "{7: 2}"},
      {"max_rounds", "3"},
      {"network.platform", "europe"},
      {"network.placement", "random"},
      {"network.asynchronous", "true"},
      {"network.delays", "min"},
      {"network.bandwidth", "1Mbps"},
      {"network.jitter", "20%"},
      {"network.signatures", "bls"},
      {"network.value_size", "1kB"},
      {"network.sign_time", "1ms"},
      {"network.verify_time", "1ms"},
      {"adversary.corrupt", "3"},
      {"adversary.corrupt_at", "{1: 3}"},
      {"adversary.keys", "evolving"},
      {"adversary.participation", "iid"},
      {"adversary.strategy", "equivocate"},
      {"adversary.awake", "{2: 0-2}"},
      {"adversary.shifts", "[{round: 1, at: 50%, sleep: 1}]"},
      {"adversary.delays", "[{round: 0, delay: 300%}]"},
      {"adversary.backlog", "newest-first"}};
  for (const std::string network : {"{model: lockstep}", "{model: bounded}", "{delta: 4}",
                                    "{model: route, delta: 1s}", "{model: flow, delta: 1s}"}) {
    const Node plain =
        parse_yaml("protocol: bb2\nparties: 4\ninputs: [1, 2, 1, 1]\nnetwork: " + network, "f");
    const std::string without = effect_of(plain);
    for (const auto& [key, value] : settings) {
      Node document = plain;
      override_setting(document, key, parse_yaml(value, "f"));
      EXPECT_NE(effect_of(document), without) << key << " under " << network;
    }
  }
}

TEST(Settings, APartitionAppliesUnderEachModel) {
  for (const std::string network : {"model: lockstep", "delta: 4", "delta: 200ms"}) {
    const Node document = parse_yaml(
        "protocol: ba3\nparties: 8\ninputs: {0: 0-3}\nnetwork: {asynchronous: true, " + network +
            "}\nadversary:\n  delays: [{round: 0-9, from: 0-3, to: 4-7, delay: 1000%},\n"
            "    {round: 0-9, from: 4-7, to: 0-3, delay: 1000%}]",
        "f");
    EXPECT_THAT(effect_of(document), HasSubstr(R"("agreement":"violated")")) << network;
  }
}

TEST(Settings, AKeyLeftEmptyIsRefused) {
  const auto why = [](const std::string& lines) { return refusal([&] { scenario_with(lines); }); };
  for (const std::string key : {"rho", "inputs", "fallback"})
    EXPECT_THAT(why(key + ":\nseed: 1"), HasSubstr("f:2: the key '" + key + "' is empty"));
  for (const std::string key : {"platform", "model", "delta", "bandwidth", "jitter"}) {
    EXPECT_THAT(why("network:\n  " + key + ":\nseed: 1"),
                HasSubstr("f:3: the key '" + key + "' is empty"));
  }
  EXPECT_THAT(why("expect: {decisions: [{parties: 0, round: }]}"), HasSubstr("'round' is empty"));
  EXPECT_EQ(why("expect: {decisions: [{parties: 0, value: null}]}"), "accepted");
}

TEST(Settings, WhatVersion1CouldLeaveEmptyStillOpens) {
  for (const std::string lines :
       {"groups:", "network:", "adversary:", "expect:", "adversary: {awake: , personas: }",
        "adversary: {send: , shifts: , delays: }", "expect: {decisions: }"})
    EXPECT_THAT(scenario_with(lines).notices, IsEmpty()) << lines;
  for (const auto& [section, key] : {std::pair<std::string, std::string>{"network", "placement"},
                                     {"adversary", "backlog"},
                                     {"adversary", "participation"},
                                     {"adversary", "strategy"}}) {
    EXPECT_THAT(scenario_with(fmt::format("{}:\n  {}:", section, key)).notices,
                ElementsAre(fmt::format("{}.{} has no effect: it is empty", section, key)));
  }
}

TEST(Settings, AnOptionTakesASettingBackWithNull) {
  Node document = parse_yaml("protocol: bb2\nadversary: {strategy: crash}", "f");
  override_setting(document, "adversary.strategy", Node());
  EXPECT_TRUE(read_scenario(document, {}).adversary.strategy.is_null());
}

std::string errors_of(std::vector<std::string> words, const std::vector<std::string>& settings) {
  words.insert(words.end(), {"--protocol", "bb2", "--parties", "4"});
  for (const std::string& setting : settings) words.insert(words.end(), {"--set", setting});
  return run_sleepysim(words).err;
}

TEST(Settings, EachCommandTellsWhatItLeavesOut) {
  const std::vector<std::string> check{"delta-check", "--scenarios", "1", "--deltas", "2"};
  const std::vector<std::string> shrink{"delta-check", "--scenarios", "1", "--shrink"};
  const std::vector<std::tuple<std::vector<std::string>, std::string, std::string>> cases{
      {{"run"}, "network.bandwidth=1Mbps", "network.bandwidth has no effect"},
      {{"run"}, "sweep.parties=[4, 5]", ""},
      {{"run"}, "sweep.rho=[0.2, 0.3]", "sweep has no effect"},
      {{"run", "--model", "lockstep"}, "network.platform=world", "network.platform has no effect"},
      {{"run"}, "adversary.shifts={round: 1, at: 50%, sleep: 1}", "error: --set adversary.shifts"},
      {{"demo"}, "network.model=lockstep", ""},
      {{"demo"}, "network.delays=random", "network.delays has no effect"},
      {{"calibrate"}, "network.delta=1s", "network.delta has no effect"},
      {{"calibrate"}, "expect.latency=2", "expect has no effect"},
      {{"calibrate"}, "network.jitter=5%", ""},
      {check, "network.model=flow", "network.model has no effect"},
      {check, "network.delays=min", "network.delays has no effect"},
      {check, "network.asynchronous=true", "network.asynchronous has no effect"},
      {check, "network.bandwidth=1Mbps", ""},
      {check, "adversary.shifts={round: 1, at: 50%, sleep: 1}", "error: --set adversary.shifts"},
      {shrink, "network.delta=1s", "network.delta has no effect"},
      {shrink, "network.model=bounded", "network.model has no effect"},
      {{"delta-check", "--shrink", "--deltas", "2"}, "seed=1", "error: --deltas"}};
  const TemporaryFolder folder;
  for (auto [words, setting, told] : cases) {
    if (words[0] == "delta-check") words.insert(words.end(), {"--out", folder.path("saved")});
    if (words[0] == "demo")
      words.insert(words.end(), {"--set", "groups={}", "--set", "adversary={}"});
    const std::string errors = errors_of(words, {setting});
    EXPECT_THAT(errors, HasSubstr(told)) << words[0] << " " << setting;
    EXPECT_EQ(errors.empty(), told.empty()) << words[0] << " " << setting << ": " << errors;
  }
}

TEST(Settings, ADeltaThatAnotherModelCannotUseIsTold) {
  EXPECT_THAT(
      run_sleepysim({"run", "docs/examples/controls/delta-too-short.yaml", "--model", "bounded"})
          .err,
      HasSubstr("network.delta has no effect: '10ms' was written for another model"));
}

TEST(Settings, AStoredResultReplaysWithoutAWordUnderEachModel) {
  const TemporaryFolder folder;
  const std::string homes = folder.write("homes.yaml",
                                         "sites: [A, B]\naccess_bandwidth: 2Mbps\nlinks: "
                                         "[{between: [A, B], latency: 5ms, bandwidth: 1Gbps}]");
  EXPECT_THAT(errors_of({"run", "--platform", homes}, {"network.bandwidth=1Gbps"}),
              HasSubstr("every site in use overrides it"));
  for (const std::string& network :
       {std::string("--model=lockstep"), std::string("--model=bounded"),
        std::string("--model=flow"), "--platform=" + homes}) {
    const Finished first =
        run_sleepysim({"run", "--protocol", "ba3", "--parties", "4", network, "--json"});
    const Finished again = run_sleepysim({"run", folder.write("r.json", first.out), "--json"});
    EXPECT_EQ(again.err, "") << network;
    EXPECT_EQ(again.out, first.out) << network;
  }
}

TEST(Settings, AResultThatWasStoredWithoutItsShiftStillOpens) {
  const TemporaryFolder folder;
  const Outcome outcome = run_scenario(
      scenario_with("adversary: {shifts: [{round: 1, at: 50%, sleep: 1}]}"), {.lenient = true});
  const Finished again =
      run_sleepysim({"run", folder.write("r.json", result_to_json(outcome).dump())});
  EXPECT_EQ(again.status, 0);
  EXPECT_THAT(again.err, HasSubstr("adversary.shifts has no effect"));
}

}  // namespace
}  // namespace sleepysim::testing
