// Corruption by round, as scenarios ask for it.
#include <fmt/format.h>

#include "tests/adversaries/runs.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// Parties 8 and 9 fall in round 3. The first line of `more` is line 6.
std::string falling_in_round_three(const std::string& keys, const std::string& more) {
  return fmt::format(
      "protocol: bb2\nparties: 10\nadversary:\n  corrupt_at: {{3: 8-9}}\n"
      "  keys: {}\n  {}",
      keys, more);
}

TEST(CorruptAt, KeptKeysFoolALateWakerOfBb2) {
  const Outcome outcome = run_scenario(load_scenario("docs/examples/kept-keys.yaml"));
  EXPECT_EQ(outcome.record.parties[19].decision.value().value, Value(0));
  EXPECT_TRUE(outcome.verdicts.agreement.violated());
  EXPECT_FALSE(outcome.verdicts.boundedness.violated());
  EXPECT_EQ(outcome.verdicts.corruption, CorruptionModel::kept_keys);
  EXPECT_THAT(outcome.verdicts.corruption_model.story, HasSubstr("adaptive with kept keys"));
}

TEST(CorruptAt, EvolvingKeysDoNot) {
  Scenario scenario = load_scenario("docs/examples/kept-keys.yaml");
  scenario.adversary.keys = KeyModel::evolving;
  EXPECT_THAT([&] { run_scenario(scenario); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("kept-keys.yaml:13: forgery")));

  const Outcome outcome = run_scenario(load_scenario("docs/examples/evolving-keys.yaml"));
  EXPECT_EQ(outcome.record.parties[19].decision.value().value, Value(1));
  EXPECT_EQ(outcome.verdicts.failure(), nullptr);
}

TEST(CorruptAt, RefusesSigningForAPartyBeforeItFalls) {
  for (const char* script :
       {"send: [{round: 2, from: 9, kind: decided, value: 0}]",
        "personas: [{parties: 8-9, to: {0-2: 1}}]", "send: [{round: 2, from: 8, kind: vote}]"}) {
    EXPECT_THAT(refusal_of(falling_in_round_three("kept", script)),
                AllOf(HasSubstr("test.yaml:6: forgery"), HasSubstr("correct until round 3")));
  }
  EXPECT_THAT(refusal_of(falling_in_round_three(
                  "kept",
                  "corrupt: 7\n  send: [{round: 2, from: 7, kind: forward, value: 0, carry: "
                  "[{from: 9, kind: vote, value: 0}]}]")),
              HasSubstr("test.yaml:7: forgery"));
}

TEST(CorruptAt, EvolvingKeysRefuseThePastAtAnyDepth) {
  for (const char* script :
       {"send: [{round: 3, from: 9, kind: decided, value: 0}]",
        "send: [{round: 9, from: 9, kind: vote}]",
        "send: [{round: 3, from: 7, kind: forward, value: 0, carry: [{from: 9, kind: vote, "
        "value: 0}]}]\n  corrupt: 7"}) {
    EXPECT_THAT(refusal_of(falling_in_round_three("evolving", script)),
                AllOf(HasSubstr("test.yaml:6: forgery"), HasSubstr("evolving keys")));
    EXPECT_EQ(refusal_of(falling_in_round_three("kept", script)), "accepted");
  }
  const auto payload_for = [](Round round) {
    return refusal_of(
        fmt::format("protocol: gafni-losa\nparties: 5\nadversary: {{corrupt_at: {{2: 4}}, keys: "
                    "evolving, send: "
                    "[{{round: 3, from: 4, kind: payload, value: 0, for_round: {}}}]}}",
                    round));
  };
  EXPECT_THAT(payload_for(0), HasSubstr("forgery"));
  EXPECT_EQ(payload_for(2), "accepted");
}

TEST(CorruptAt, WhatAPartySentWhileCorrectCanBeShownAgain) {
  for (const char* keys : {"kept", "evolving"}) {
    const Outcome outcome = run_yaml(falling_in_round_three(
        keys,
        "corrupt: 7\n  send: [{round: 3, from: 7, kind: forward, value: 1, carry: [{from: 9, "
        "kind: vote}]}, {round: 3, from: 9, kind: decided, value: 1}]"));
    EXPECT_THAT(outcome.warnings, IsEmpty());
    EXPECT_EQ(known(outcome, 1, 4, "forward").from(7).carried(),
              known(outcome, 1, 2, "vote").from(9));
  }
}

TEST(CorruptAt, APersonaAndAStrategyTakeOverWhereThePartyStopped) {
  const Outcome honest = run_yaml("protocol: bb2\nparties: 10");
  for (const char* conduct : {"personas: [{parties: 8-9}]", "strategy: {kind: crash, round: 99}"}) {
    const Outcome outcome = run_yaml(falling_in_round_three("evolving", conduct));
    EXPECT_EQ(outcome.record.view(0, 12).value().digest(),
              honest.record.view(0, 12).value().digest());
  }
}

TEST(CorruptAt, SchedulesKeepTheBoundAndTheirModel) {
  for (const std::string& name : schedules_within(Participation::dynamic)) {
    const Outcome outcome = run_yaml(
        "protocol: bb3\nparties: 40\nnetwork: {delta: 4}\nadversary: {corrupt: 39, corrupt_at: {2: "
        "1-6, 5: 10-20}, participation: " +
        name + "}");
    EXPECT_EQ(outcome.record.corrupt.size(), 18);
    EXPECT_FALSE(outcome.verdicts.boundedness.violated()) << name;
    if (name == "all") {
      EXPECT_EQ(outcome.verdicts.participation, Participation::static_set);
    }
    if (name == "subset") {
      EXPECT_EQ(outcome.verdicts.participation, Participation::unknown);
    }
    if (name == "stable") {
      EXPECT_FALSE(outcome.verdicts.stability.violated());
    }
  }
}

TEST(CorruptAt, MaxLeavesRoomForIt) {
  const Record record =
      run_yaml("protocol: bb3\nparties: 11\nadversary: {corrupt: max, corrupt_at: {4: 9-10}}")
          .record;
  EXPECT_EQ(record.corrupt_at(3), PartySet::range(6, 8));
  EXPECT_EQ(record.corrupt_at(4), PartySet::range(6, 10));
}

TEST(CorruptAt, RefusesOrWarnsOfWhatCannotHappen) {
  const std::string start = "protocol: bb2\nparties: 4\nadversary:\n  ";
  for (const auto& [text, cause] : {std::pair{"corrupt_at: {1: 0-1, 2: 1}", "corrupted twice"},
                                    {"corrupt_at: {1: 0}\n  corrupt: 0", "corrupted twice"},
                                    {"corrupt_at: {1: all}", "none correct"},
                                    {"corrupt_at: {1-3: 0}", "stays corrupt"},
                                    {"corrupt_at: 3", "{5: 3-8}"},
                                    {"keys: evolved", "'evolving'"}}) {
    EXPECT_THAT(refusal_of(start + text), AllOf(HasSubstr("test.yaml:4"), HasSubstr(cause)));
  }
  EXPECT_THAT(run_yaml(start + "corrupt_at: {90: 1}").warnings,
              Contains(HasSubstr("ended before round 90")));
  EXPECT_THAT(run_yaml(start + "keys: evolving").warnings, Contains(HasSubstr("changed nothing")));
}

TEST(CorruptAt, IsWrittenBack) {
  const Scenario read =
      scenario_from(scenario_to_yaml(scenario_from(falling_in_round_three("evolving", ""))));
  ASSERT_EQ(read.adversary.corrupt_at.size(), 1U);
  EXPECT_EQ(read.adversary.corrupt_at[0].round, 3);
  EXPECT_EQ(read.adversary.corrupt_at[0].parties, (PartySet{8, 9}));
  EXPECT_EQ(read.adversary.keys, KeyModel::evolving);
}

TEST(AdaptiveStrategies, CorruptLeaderEquivocatesOnlyWithKeptKeys) {
  for (const std::string keys : {"kept", "evolving"}) {
    const Outcome outcome = run_yaml(
        "protocol: bb2\nparties: 9\nadversary: {strategy: corrupt-leader, keys: " + keys + "}");
    EXPECT_EQ(outcome.record.corrupt, PartySet{0});
    EXPECT_EQ(known(outcome, 1, 2, "echo").conflicting(), keys == "kept");
    EXPECT_FALSE(outcome.verdicts.good_case);
    EXPECT_EQ(outcome.verdicts.failure(), nullptr);
  }
}

TEST(AdaptiveStrategies, CorruptDecidersFoolsALateWakerOnlyWithKeptKeys) {
  for (const std::string keys : {"kept", "evolving"}) {
    const Outcome outcome = run_yaml(
        "protocol: bb2\nparties: 20\nadversary: {awake: {0-2: 0-2, 3-6: 0-18}, strategy: "
        "corrupt-deciders, keys: " +
        keys + "}");
    EXPECT_TRUE((PartySet{0, 1, 2} - outcome.record.corrupt).empty());
    EXPECT_FALSE(outcome.verdicts.boundedness.violated());
    EXPECT_EQ(outcome.verdicts.agreement.violated(), keys == "kept");
  }
}

TEST(AdaptiveStrategies, CorruptTicketOutlastsStallOnlyWithKeptKeys) {
  const auto rounds = [](const std::string& conduct) {
    int total = 0;
    for (int seed = 0; seed < 6; ++seed) {
      total += run_yaml(fmt::format("protocol: gafni-losa\nparties: 25\ninputs: {{0: 0-7}}\nseed: "
                                    "{}\nadversary: {{corrupt: {{count: 8}}, {}}}",
                                    seed, conduct))
                   .verdicts.latency.value()
                   .rounds;
    }
    return total;
  };
  EXPECT_GT(rounds("strategy: corrupt-ticket"), rounds("strategy: stall"));
  EXPECT_EQ(rounds("strategy: corrupt-ticket, keys: evolving"), rounds("strategy: stall"));
}

TEST(AdaptiveStrategies, WarnIfTheBoundLeavesNoRoom) {
  for (const CatalogueEntry& strategy : list_adaptive_strategies()) {
    EXPECT_THAT(run_yaml("protocol: bb3\nparties: 9\nadversary: {corrupt: max, strategy: " +
                         strategy.name + "}")
                    .warnings,
                Contains(HasSubstr("corrupted nobody")));
  }
}

TEST(AdaptiveStrategies, NoStrategyForgesOrBreaksTheBound) {
  std::vector<CatalogueEntry> all = list_strategies();
  for (const CatalogueEntry& strategy : list_adaptive_strategies()) all.push_back(strategy);
  for (const ProtocolInfo* protocol : registered_protocols()) {
    for (const CatalogueEntry& strategy : all) {
      const Outcome outcome = run_yaml(fmt::format(
          "protocol: {}\nparties: 16\ninputs: random\nmax_rounds: 40\n{}adversary: {{corrupt_at: "
          "{{1: 0, 4: 5}}, keys: evolving, participation: iid, strategy: {}}}",
          protocol->name, protocol->problem == Problem::log ? "slots: 10\n" : "", strategy.name));
      EXPECT_FALSE(outcome.verdicts.boundedness.violated()) << protocol->name << strategy.name;
    }
  }
}

}  // namespace
}  // namespace sleepysim::testing
