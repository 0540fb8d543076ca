// What is particular to each earlier protocol. tests/properties runs them all against adversaries.
#include <gmock/gmock.h>

#include "runner/run.hpp"

namespace sleepysim {
namespace {

Outcome run_text(const std::string& text) {
  Scenario scenario = read_scenario(parse_yaml(text, "test.yaml"), {});
  scenario.network.model = NetworkModel::lockstep;
  return run_scenario(scenario);
}

/// As in "1@2": the value and the round.
std::string decision_of(const Outcome& outcome, PartyId party) {
  const Decision& decision = outcome.record.parties[party].decision.value();
  return decision.value.text() + "@" + std::to_string(decision.round);
}

void expect_sound(const Outcome& outcome) {
  const Verdicts& verdicts = outcome.verdicts;
  EXPECT_FALSE(verdicts.boundedness.violated());
  EXPECT_FALSE(verdicts.hand_off.violated()) << verdicts.hand_off.story;
  EXPECT_EQ(verdicts.failure(), nullptr) << verdicts.failure()->story;
}

TEST(Earlier, GoodCaseLatencyBesideSilentParties) {
  for (const auto& [name, rounds] : {std::pair("anrx21", 2),
                                     {"mr21", 4},
                                     {"mmr23", 4},
                                     {"dstz23", 3},
                                     {"kw21", 4},
                                     {"kw21-bb", 3},
                                     {"dolev-strong", 10}}) {
    const Outcome outcome = run_text(
        std::string("{parties: 10, inputs: 7, adversary: {corrupt: 7-9}, protocol: ") + name + "}");
    expect_sound(outcome);
    EXPECT_EQ(decision_of(outcome, 3), "7@" + std::to_string(rounds)) << name;
    EXPECT_EQ(outcome.record.instance->claimed_latency(), rounds) << name;
    EXPECT_FALSE(outcome.scenario.protocol->provenance.empty());
  }
}

TEST(Earlier, EachAgreementServesAsAFallbackForBottom) {
  for (const std::string name : {"mr21", "dstz23", "kw21"}) {
    const Outcome outcome = run_text(
        "{protocol: kw21-bb, parties: 4, adversary: {corrupt: 0}, fallback: " + name + "}");
    expect_sound(outcome);
    EXPECT_TRUE(outcome.record.parties[1].decision.value().value.is_bottom()) << name;
  }
}

TEST(Earlier, Anrx21LocksThoseWhoSawTheLeaderEquivocate) {
  const Outcome outcome = run_text(R"(
    protocol: anrx21
    parties: 5
    adversary:
      corrupt: 0-1
      send:
        - {round: 0, from: 0, kind: propose, value: 1}
        - {round: 1, from: 0-1, to: 3-4, kind: vote, value: 0, carry: [{from: 0, kind: propose, value: 0}]}
  )");
  expect_sound(outcome);
  EXPECT_EQ(decision_of(outcome, 2), "1@2");
  EXPECT_EQ(decision_of(outcome, 3), "1@7");
}

TEST(Earlier, Mr21WithholdsItsVoteFromRivalCertificates) {
  const Outcome outcome = run_text(R"(
    protocol: mr21
    parties: 3
    inputs: {0: 1, 1: 2}
    adversary:
      corrupt: 0
      personas:
        - {parties: 0, input: 0, to: {0-3: 1}, ignore: {0-3: 2}}
        - {parties: 0, input: 1, to: {0-3: 2}, ignore: {0-3: 1}}
  )");
  expect_sound(outcome);
  const Instance& instance = *outcome.record.instance;
  const View view = outcome.record.view(1, 4).value();
  EXPECT_TRUE(view.of(instance.find_kind("forward")->kind).conflicting());
  EXPECT_TRUE(view.of(instance.find_kind("vote1")->kind).from(1).empty());
}

TEST(Earlier, Mmr23IgnoresAMinorityOfInflatedTallies) {
  const Outcome outcome = run_text(R"(
    protocol: mmr23
    parties: 5
    adversary:
      corrupt: 0-1
      send:
        - {round: 0, from: 0, to: 2, kind: propose, value: 1}
        - {round: 2, from: 0-1, kind: tally, value: 1, number: 5}
  )");
  expect_sound(outcome);
  EXPECT_EQ(decision_of(outcome, 2), "bottom@8");
}

TEST(Earlier, SleepersOfMmr23AndDstz23WaitForTheFallback) {
  const Outcome mmr = run_text("{protocol: mmr23, parties: 4, adversary: {awake: {4: 0-2}}}");
  expect_sound(mmr);
  EXPECT_EQ(decision_of(mmr, 3), "1@8");
  const Outcome dstz = run_text("{protocol: dstz23, parties: 4, adversary: {awake: {1: 0-2}}}");
  expect_sound(dstz);
  EXPECT_EQ(decision_of(dstz, 2), "1@3");
  EXPECT_EQ(decision_of(dstz, 3), "1@6");
}

TEST(Earlier, Dstz23LosesItsGoodCaseWithoutStability) {
  const Outcome outcome =
      run_text("{protocol: dstz23, parties: 4, adversary: {awake: {0-1: 0-1, 2-: 2-3}}}");
  EXPECT_FALSE(outcome.verdicts.boundedness.violated());
  EXPECT_TRUE(outcome.verdicts.participation_model.violated());
  EXPECT_EQ(outcome.verdicts.latency.value().rounds, 6);
}

TEST(Earlier, Kw21OutlastsACorruptCoordinator) {
  const Outcome outcome = run_text(R"(
    protocol: kw21
    parties: 4
    inputs: {0: 1, 1: 2-3}
    adversary:
      corrupt: 0
      send:
        - {round: 0, from: 0, kind: present}
        - {round: 3, from: 0, to: 1, kind: opinion, value: 5}
        - {round: 3, from: 0, to: 2, kind: opinion, value: 6}
  )");
  expect_sound(outcome);
  EXPECT_EQ(decision_of(outcome, 3), "5@10");  // 3f + 7
}

TEST(Earlier, Kw21SpreadsACandidateThatOnePartyTook) {
  const Outcome outcome = run_text(R"(
    protocol: kw21
    parties: 4
    inputs: {0: 1, 1: 2-3}
    adversary:
      corrupt: 0
      send:
        - {round: 0, from: 0, to: 1-2, kind: present}
        - {round: 1, from: 0, to: 1, kind: echo, sets: {ids: 0}}
        - {round: 3, from: 0, kind: opinion, value: 5}
  )");
  expect_sound(outcome);
  for (const PartyId party : {1, 2, 3}) EXPECT_EQ(decision_of(outcome, party), "5@7");
}

constexpr const char* last_minute_chain = R"(
    protocol: dolev-strong
    rho: 0.6
    parties: 4
    adversary:
      corrupt: 0-1
      send:
        - {round: 0, from: 0, kind: propose, value: 1}
        - {from: 1, to: 2, kind: relay, value: 0, carry: [{from: 0, kind: propose, value: 0}], round: )";

TEST(Earlier, DolevStrongTakesAChainOnlyWhileItIsLongEnough) {
  const Outcome in_time = run_text(std::string(last_minute_chain) + "1}");
  expect_sound(in_time);
  EXPECT_EQ(decision_of(in_time, 3), "bottom@3");
  const Outcome too_late = run_text(std::string(last_minute_chain) + "2}");
  expect_sound(too_late);
  EXPECT_EQ(decision_of(too_late, 2), "1@3");
}

TEST(Earlier, DolevStrongIsUnsafeForASleeper) {
  const Outcome outcome =
      run_text("{protocol: dolev-strong, parties: 4, adversary: {awake: {1-2: 0-2}}}");
  EXPECT_TRUE(outcome.verdicts.agreement.violated());
  EXPECT_EQ(decision_of(outcome, 3), "bottom@4");
}

}  // namespace
}  // namespace sleepysim
