#include <gmock/gmock.h>

#include "runner/scenario/scenario.hpp"
#include "tests/harness/harness.hpp"
#include "tests/support/refusal.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

const std::string frozen_scenario = "tests/scenario/fixtures/version-1.yaml";

Scenario bb2_with(const std::string& lines,
                  const std::vector<std::pair<std::string, std::string>>& options = {}) {
  Node document = parse_yaml("protocol: bb2\n" + lines, "f");
  for (const auto& [key, value] : options) override_setting(document, key, Node::scalar(value));
  return read_scenario(document, {});
}

TEST(ScenarioFormat, ReadsEveryKeyOfVersionOne) {
  const Scenario scenario = load_scenario(frozen_scenario);
  EXPECT_EQ(scenario.parameters.rho, Rho(2, 5));
  EXPECT_EQ(scenario.parameters.fallback->name, "ba3");
  EXPECT_EQ(scenario.network.delta, 400'500'000);
  EXPECT_EQ(scenario.network.access_bytes_per_second, 12.5e6);
  EXPECT_EQ(scenario.network.cost.verify_time, 700);
  const Script& script = scenario.adversary.script;
  EXPECT_EQ(script.awake[2].first.last, RoundRange::open);
  EXPECT_EQ(script.awake[2].second, PartySet::range(2, 6) | PartySet{8});
  EXPECT_EQ(script.send[1].message.value, bottom);
  EXPECT_EQ(script.send[1].message.carry->at(1).value, std::nullopt);
  EXPECT_EQ(script.shifts[0].at.amount, 125'000);
  EXPECT_EQ(script.backlog, Backlog::newest_first);
}

TEST(ScenarioFormat, WritesBackEverySetting) {
  const std::string comment =
      "Frozen: every key of version 1, as that version wrote it. Later releases must still read "
      "it.";
  EXPECT_EQ(scenario_to_yaml(load_scenario(frozen_scenario), comment), read_file(frozen_scenario));
}

TEST(ScenarioFormat, WritesEachFormOfCorruptionAsItWasMeant) {
  for (const std::string corrupt : {"3", "{count: 3}", "30%", "max", "{share: 0.3333333333333333}",
                                    "{count: max, leader: true}", "{share: 10%, leader: false}"}) {
    const std::string line = "adversary: {corrupt: " + corrupt + "}\n";
    EXPECT_THAT(scenario_to_yaml(bb2_with(line)), HasSubstr(line));
  }
}

TEST(ScenarioFormat, IgnoresLetterCase) {
  EXPECT_EQ(scenario_to_yaml(
                bb2_with("GROUPS: {A: 1-2}\nNetwork: {MODEL: LockStep}\nAdversary: {Corrupt: a}")),
            scenario_to_yaml(
                bb2_with("groups: {A: 1-2}\nnetwork: {model: lockstep}\nadversary: {corrupt: A}")));
}

TEST(ScenarioFormat, GivesEveryPartyAnInput) {
  EXPECT_THAT(inputs_of(bb2_with("parties: 3\ninputs: {7: 1}")), ElementsAre(1, 7, 1));
  EXPECT_THAT(inputs_of(bb2_with("parties: 3\ninputs: [4, 0, 4]")), ElementsAre(4, 0, 4));
  EXPECT_NE(inputs_of(bb2_with("inputs: random")), inputs_of(bb2_with("inputs: random\nseed: 1")));
}

TEST(ScenarioFormat, AllowsASlowProtocolItsRounds) {
  EXPECT_EQ(bb2_with("parties: 1000").max_rounds, 500);
  EXPECT_GT(bb2_with("parties: 1000", {{"protocol", "dolev-strong"}}).max_rounds, 1000);
}

TEST(ScenarioFormat, NamesTheLineAndCauseOfBadInput) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"partys: 4", "f:2: unknown key 'partys'. Did you mean 'parties'?"},
      {"delta: 4", "f:2: unknown key 'delta' at the top level. Put it under 'network'"},
      {"version: 2\nnovelty: 1", "f:2: this file has version 2"},
      {"rho: 0", "f:2: rho '0' is outside (0, 1]"},
      {"rho: 3/2", "f:2: rho '3/2'"},
      {"parties: 0", "f:2: '0' is out of range"},
      {"parties: 100001", "f:2: '100001' parties are past the limit of 100,000"},
      {"parties: 20001", "Use --model lockstep"},
      {"max_rounds: 10001", "f:2: '10001' is out of range"},
      {"fallback: bb3", "f:2: 'bb3' is a broadcast protocol"},
      {"leader: 1-2", "f:2: the leader must be one party"},
      {"leader: 1,000", "f:2: '1,000' could be one number or two"},
      {"inputs: -1", "f:2: '-1' is out of range"},
      {"inputs: {0: 1-3, 1: 3-4}", "f:2: party 3 has two inputs"},
      {"groups: {all: 1}", "f:2: 'all' cannot name a group"},
      {"groups: {A: 5-3}", "f:2: the range '5-3' is reversed"},
      {"groups: {Left: 1}\nleader: Lfet", "f:3: unknown group 'Lfet'. Did you mean 'Left'?"},
      {"adversary:\n  corrupt: [1,\n    30]", "f:4: party 30 is out of range"},
      {"adversary: {corrupt: 120%}", "f:2: the share '120%' is outside"},
      {"adversary: {awake: {0-3: 1, 2-: 2}}", "f:2: the rounds '2-' overlap '0-3'"},
      {"adversary: {send: [{round: 0, from: 1}]}", "f:2: the key 'kind' is missing"},
      {"adversary: {delays: [{delay: 0}]}", "f:2: a delay must be positive"},
      {"network: {delta: 0}", "f:2: Delta must be positive"},
      {"network: {delta: -3}", "f:2: Delta must be positive"},
      {"network: {platform: world, delta: 0ms}", "f:2: Delta must be positive"},
      {"network: {platform: world, delta: 250}", "f:2: the duration '250' has no unit"},
      {"network: {model: bounded, delta: 250ms}", "counts ticks"},
      {"network: {model: lockstep, delta: 2}", "under lockstep Delta is 1"},
      {"network: {bandwidth: 100}", "f:2: the bandwidth '100' has no unit"},
      {"expect: {agreement: true}", "f:2: unknown name 'true'"},
  };
  for (const auto& entry : cases)
    EXPECT_THAT(refusal([&] { bb2_with(entry.first); }), HasSubstr(entry.second));
}

TEST(ScenarioOverrides, OutrankTheFilesNetwork) {
  const auto network = [](const std::string& written, const std::string& key,
                          const std::string& value) {
    const NetworkSpec spec = bb2_with("network: " + written, {{"network." + key, value}}).network;
    return std::string(name_of(spec.model)) + " " +
           (spec.delta ? std::to_string(*spec.delta) : "auto");
  };
  EXPECT_EQ(network("{platform: world, delta: 1ms}", "model", "lockstep"), "lockstep auto");
  EXPECT_EQ(network("{platform: world, delta: 1ms}", "model", "flow"), "flow 1000000");
  EXPECT_EQ(network("{delta: 8}", "model", "route"), "route auto");
  EXPECT_EQ(network("{model: bounded, delta: 8}", "platform", "world"), "route auto");
  EXPECT_EQ(network("{model: lockstep}", "delta", "8"), "bounded 8");
  EXPECT_EQ(network("{model: lockstep}", "delta", "1ms"), "route 1000000");
}

TEST(ScenarioOverrides, ReachInsideAShorthand) {
  const std::string written = "adversary: {corrupt: 1-3, strategy: crash}";
  const Scenario scenario =
      bb2_with(written, {{"adversary.strategy.round", "2"}, {"adversary.corrupt.count", "5"}});
  EXPECT_EQ(to_flow_yaml(scenario.adversary.strategy), "{kind: crash, round: 2}");
  EXPECT_EQ(scenario.adversary.corrupt.count, 5);
}

}  // namespace
}  // namespace sleepysim::testing
