#include "studies/search/search.hpp"

#include <gmock/gmock.h>

#include <stdexcept>

#include "protocols/paper/ba1_static.hpp"
#include "reports/scenario_files.hpp"
#include "runner/run.hpp"
#include "studies/search/explore.hpp"
#include "studies/search/mutator.hpp"
#include "studies/search/runner.hpp"
#include "studies/search/threshold.hpp"
#include "studies/search/transcript.hpp"
#include "tests/search/mutants.hpp"
#include "tests/search/witnesses.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;

Scenario tuned_scenario(const char* protocol, const char* rho, int parties = 5) {
  Scenario scenario = default_scenario(*find_protocol(protocol), parties);
  scenario.parameters.rho = Rho::parse(rho).value();
  return scenario;
}

TEST(Search, BreaksEachKnownWeaknessWithAWitnessThatReplays) {
  std::vector<Scenario> targets{tuned_scenario("ba2", "1/2"), tuned_scenario("bb2", "0.41"),
                                tuned_scenario("ba1", "0.31"), tuned_scenario("ba1-static", "0.34"),
                                tuned_scenario("ba2-weighted", "1/2")};
  for (const char* name : {"bb3", "bb2-up"}) {
    targets.emplace_back(tuned_scenario(name, "1/2")).parameters.reading = Reading::literal;
  }
  for (const Scenario& target : targets) {
    SCOPED_TRACE(target.protocol->name);
    const SearchResult result = find_attack(target, {.grow = true, .goal = Goal::safety});
    ASSERT_TRUE(result.witness);
    const Outcome outcome = replayed_from_text(*result.witness);
    EXPECT_TRUE(outcome.verdicts.agreement.violated() || outcome.verdicts.validity.violated());
    EXPECT_FALSE(outcome.verdicts.boundedness.violated());
    EXPECT_FALSE(outcome.verdicts.participation_model.violated());
    EXPECT_THAT(unmet_expectations(outcome), IsEmpty());
  }
}

TEST(Search, BreaksTheTwoRoundAgreementsBeyondTheirClaims) {
  const Witness over = find_attack(tuned_scenario("ba2-plastic", "0.45", 9)).witness.value();
  EXPECT_EQ(over.property, "agreement");
  EXPECT_THAT(over.beyond_claims, IsEmpty());

  const SearchOptions dynamic{.grow = true,
                              .goal = Goal::early_decision,
                              .model = {.participation = Participation::dynamic}};
  const Witness churn = find_attack(tuned_scenario("ba2-up", "1/2"), dynamic).witness.value();
  EXPECT_THAT(churn.beyond_claims, ::testing::ElementsAre(HasSubstr("assumes unknown")));
  EXPECT_TRUE(replayed_from_text(churn).verdicts.agreement.violated());
}

TEST(Search, TriesTheCorruptionThatAProtocolClaims) {
  ProtocolInfo bold = *find_protocol("gafni-losa");
  EXPECT_EQ(find_attack(default_scenario(bold, 3), {.executions = 500}).coverage.late_corruption,
            0);
  bold.corruption = CorruptionModel::kept_keys;
  const Witness witness = find_attack(default_scenario(bold, 3)).witness.value();
  EXPECT_THAT(witness.scenario.adversary.corrupt_at, ::testing::SizeIs(1));
  EXPECT_THAT(witness.beyond_claims, IsEmpty());
}

TEST(Search, ShrinksALargeFindingUnlessToldToKeepItsSize) {
  const Scenario target = tuned_scenario("ba2", "1/2", 15);
  const Witness witness = find_attack(target).witness.value();
  EXPECT_EQ(witness.found_with, 15);
  EXPECT_LE(witness.scenario.parameters.parties, 5);
  const Script& script = witness.scenario.adversary.script;
  // No longer than scenarios/ba2-one-traitor.yaml, with its two personas and 7 rounds.
  EXPECT_LE(script.send.size() + 2 * script.personas.size(), 4);
  EXPECT_LE(witness.scenario.expect.value().latency.value(), 7);
  EXPECT_EQ(find_attack(target, {.keep_size = true}).witness.value().scenario.parameters.parties,
            15);
}

TEST(Search, FindsNothingInSoundProtocolsAndStillReachesEarlyDeciders) {
  for (const char* name : {"bb2", "bb2-up", "bb3", "ba1", "ba1-static", "ba2-static",
                           "ba2-weighted", "ba2-plastic", "ba2-up", "ba3", "gafni-losa"}) {
    SCOPED_TRACE(name);
    const auto search_for = [&](Goal goal) {
      const SearchResult result = find_attack(default_scenario(*find_protocol(name), 5),
                                              {.executions = 4'000, .goal = goal});
      EXPECT_FALSE(result.witness);
      EXPECT_EQ(result.coverage.executions, 4'000);
      EXPECT_GT(result.coverage.early_decider, 400);
      EXPECT_GT(result.coverage.to_halting, 20);
      EXPECT_EQ(result.coverage.hand_off_failures, 0);
      return result.coverage;
    };
    search_for(Goal::any);
    // This goal gives the whole budget to the campaigns that steer towards split decisions.
    EXPECT_GT(search_for(Goal::early_decision).split_decision, 200);
  }
}

TEST(Search, StopsWhenInterruptedOrOutOfTime) {
  const Scenario target = tuned_scenario("bb3", "1/2");
  const std::atomic<bool> interrupt = true;
  const SearchResult interrupted = find_attack(target, {.interrupt = &interrupt});
  EXPECT_TRUE(interrupted.interrupted);
  EXPECT_EQ(interrupted.coverage.executions, 0);
  const SearchResult timed = find_attack(target, {.executions = UINT64_MAX, .seconds = 0.02});
  EXPECT_FALSE(timed.interrupted);
}

void expect_script_gives_same_views(const search::Attack& attack, search::Targets& targets,
                                    const Record& searched) {
  Scenario scenario = search::transcribe(attack, targets);
  scenario.network.model = NetworkModel::lockstep;
  const std::string text = scenario_to_yaml(scenario);
  const Outcome scripted = run_scenario(read_scenario(parse_yaml(text, "attack.yaml"), {}));
  for (Round round = 0; round < std::ssize(searched.rounds); ++round) {
    for (PartyId party = 0; party < attack.parties; ++party) {
      ASSERT_EQ(searched.view(party, round).value_or(View{}).digest(),
                scripted.record.view(party, round).value_or(View{}).digest())
          << text;
    }
  }
}

void expect_attacks_within(const ProtocolInfo& info, CorruptionModel corruption, int samples) {
  search::Targets targets(default_scenario(info, 8), {.corruption = corruption});
  const search::Target& target = targets.at(8);
  search::Sampler sampler(target, 1);
  search::Mutator mutator(target, sampler);
  search::Runner runner({});
  for (int sample = 0; sample < samples; ++sample) {
    search::Attack attack = mutator.fresh({0, target.horizon()});
    for (int step = 0; step < 4; ++step) mutator.mutate(attack, {0, target.reach()});
    const Record& searched = *runner.run(target, attack, search::Depth::halting).record;
    ASSERT_FALSE(check_boundedness(searched).violated());
    ASSERT_FALSE(check_participation(searched).violated());
    ASSERT_LE(corruption_of(searched), corruption);
    ASSERT_NO_FATAL_FAILURE(expect_script_gives_same_views(attack, targets, searched));
  }
  EXPECT_EQ(runner.coverage().late_corruption > 0, corruption != CorruptionModel::static_set);
}

TEST(Search, EveryAttackIsWithinTheModelAndItsScriptGivesTheSameViews) {
  using enum CorruptionModel;
  for (const ProtocolInfo* info : registered_protocols()) {
    if (info->event_driven || info->problem == Problem::log) continue;
    for (const CorruptionModel corruption : {static_set, evolving_keys, kept_keys}) {
      SCOPED_TRACE(info->name + ", " + std::string(name_of(corruption)));
      expect_attacks_within(*info, corruption, 25);
    }
  }
}

struct ThrowsOnEquivocation : Ba1Static {
  using Ba1Static::Ba1Static;
  void tally(Turn& turn) const override {
    if (!turn.view().of(echo_).equivocators().empty()) throw std::runtime_error("two echoes");
    Ba1Static::tally(turn);
  }
};

struct FloodsWhenSplit : Ba1Static {
  using Ba1Static::Ba1Static;
  void tally(Turn& turn) const override {
    Ba1Static::tally(turn);
    for (int value = 0; !turn.has_decided(); ++value) turn.multicast(echo_, value);
  }
};

struct NeverHalts : Ba1Static {
  using Ba1Static::Ba1Static;
  void step(Turn& turn) const override {
    if (turn.round() < 8) Ba1Static::step(turn);
  }
};

struct NeedsSeven : ThrowsOnEquivocation {
  explicit NeedsSeven(Setup& setup) : ThrowsOnEquivocation(setup) {
    if (setup.parties() < 7) throw ProtocolFault("too few parties");
  }
};

template <typename Variant>
void expect_finding(const std::string& property, const std::string& words, int parties) {
  const Mutant broken = mutant<Variant>("ba1-static", "broken");
  Scenario target = default_scenario(broken.info, 7);
  target.max_rounds = 30;
  const Witness witness = find_attack(target, {.grow = true}).witness.value();
  EXPECT_EQ(witness.property, property);
  EXPECT_THAT(witness.violation, HasSubstr(words));
  EXPECT_EQ(witness.scenario.parameters.parties, parties);
}

TEST(Search, ReportsTheExecutionInWhichAProtocolFails) {
  expect_finding<ThrowsOnEquivocation>("fault", "two echoes", 4);
  expect_finding<FloodsWhenSplit>("fault", "multicasts in one turn", 2);
  expect_finding<NeverHalts>("termination", "had not halted", 2);
}

TEST(Search, PassesOverSizesThatTheProtocolRefuses) {
  expect_finding<NeedsSeven>("fault", "two echoes", 7);
}

TEST(Search, CatchesEveryMutantThatIsNotHarmless) {
  int caught = 0;
  for (const Mutant& variant : all_mutants()) {
    const bool harmless = !variant.harmless.empty();
    search::Targets targets(default_scenario(variant.info, 5));
    search::Executor executor({});
    const search::Exploration exploration{.executions = harmless ? 10'000U : 500'000U};
    const bool found = search::explore(targets, executor, exploration).finding.has_value();
    EXPECT_NE(found, harmless) << variant.info.name;
    caught += found ? 1 : 0;
  }
  EXPECT_GE(caught, 20);
}

TEST(Threshold, FindsTheGoldenRatioAndRootTwoWithAContradictedEarlyDecider) {
  for (const auto& [name, parties, fraction] :
       {std::tuple("bb2", 13, "5/13"), std::tuple("ba1", 10, "3/10")}) {
    SCOPED_TRACE(name);
    const ThresholdResult result =
        find_threshold(default_scenario(*find_protocol(name), parties), {.executions = 5'000});
    EXPECT_EQ(result.least.value().fraction(), fraction);
    ASSERT_TRUE(result.witness.value().early_decision);
    const Outcome outcome = replayed_from_text(*result.witness);
    EXPECT_EQ(outcome.scenario.parameters.rho, result.least->rho);
    EXPECT_TRUE(outcome.verdicts.agreement.violated());
    EXPECT_TRUE(outcome.verdicts.hand_off.violated());
    EXPECT_FALSE(outcome.verdicts.boundedness.violated());
  }
}

}  // namespace
}  // namespace sleepysim::testing
