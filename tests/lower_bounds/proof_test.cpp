#include <gmock/gmock.h>

#include "reports/terminal/lower_bound_summary.hpp"

namespace sleepysim::lower_bounds {
namespace {

using ::testing::HasSubstr;

LowerBoundResult play(const Bound& bound, const std::string& protocol, std::optional<Rho> rho = {},
                      std::optional<int> parties = {}) {
  Scenario base = default_scenario(*find_protocol(protocol), 1);
  base.parameters.rho = rho.value_or(bound.just_above);
  base.network.model = NetworkModel::lockstep;
  base.max_rounds = 120;
  return run_lower_bound(bound, base, parties);
}

TEST(Proof, EveryStepHoldsAgainstTheNamesakeAtAnySize) {
  for (const Bound& bound : all_bounds()) {
    for (const std::optional<int> parties : {std::optional<int>(), {240}, {301}}) {
      const LowerBoundResult result = play(bound, bound.name, {}, parties);
      EXPECT_EQ(result.parties, parties.value_or(result.least_parties));
      EXPECT_EQ(result.failed_step(), nullptr) << conclusion_of(result);
      EXPECT_EQ(result.violation.value().property, "agreement");
    }
  }
}

// The equal views follow from the scripts, so they must not depend on what the protocol sends.
TEST(Proof, TheViewsAreEqualWhateverTheProtocol) {
  for (const Bound& bound : all_bounds()) {
    for (const ProtocolInfo* protocol : registered_protocols()) {
      if (protocol->problem != bound.problem || protocol->event_driven) continue;
      for (const ProofStep& step : play(bound, protocol->name, Rho(49, 100)).steps) {
        if (step.kind != ProofStep::Kind::same_view && step.kind != ProofStep::Kind::bounded)
          continue;
        EXPECT_TRUE(step.holds) << bound.name << ", " << protocol->name << ": " << claim_of(step);
      }
    }
  }
}

TEST(Proof, ASlowerProtocolEscapesAtTheGoodCase) {
  for (const auto& [bound, protocol] : {std::pair(two_round_broadcast(), "bb3"),
                                        {one_round_agreement(), "ba2-weighted"},
                                        {one_round_agreement(), "ba2-static"},
                                        {one_round_static_agreement(), "mr21"},
                                        {two_round_agreement(), "ba3"}}) {
    const LowerBoundResult result = play(bound, protocol);
    EXPECT_FALSE(result.violation) << protocol;
    ASSERT_NE(result.failed_step(), nullptr);
    EXPECT_EQ(result.failed_step()->kind, ProofStep::Kind::good_case);
    EXPECT_THAT(conclusion_of(result), HasSubstr("survives"));
  }
}

TEST(Proof, SaysWhenItLeavesTheProtocolsModel) {
  const Bound bound = two_round_broadcast();
  EXPECT_THAT(conclusion_of(play(bound, "bb2-up")), HasSubstr("beyond the unknown participation"));
  EXPECT_FALSE(play(bound, "bb2").outside_model);
}

TEST(Proof, SizesThatBreakTheBoundFailTheirStep) {
  Bound bound = one_round_agreement();
  bound.fit = [](Rho, int) { return Sizes{3, 2, 2, 3, 0}; };  // 3 of 10 is not under 0.3
  const LowerBoundResult result = play(bound, "ba1");
  ASSERT_NE(result.failed_step(), nullptr);
  EXPECT_EQ(claim_of(*result.failed_step()), "G2 is rho-bounded");
  EXPECT_EQ(result.verdict(), StudyVerdict::inconclusive);
}

TEST(Proof, AScriptThatGivesItselfAwayFailsItsStep) {
  const auto failure_after = [](auto tamper) {
    Bound bound = one_round_agreement();
    bound.build = [&](const Sizes& sizes) {
      Construction construction = one_round_agreement().build(sizes);
      tamper(construction.executions[1].personas[0]);
      return construction;
    };
    const LowerBoundResult result = play(bound, "ba1");
    const ProofStep* failed = result.failed_step();
    return failed == nullptr ? "" : claim_of(*failed) + ": " + evidence_for(*failed, result);
  };
  EXPECT_EQ(failure_after([](ScriptedPersona& d) { d.to.clear(); }),
            "A cannot tell G1 from G2 through round 1: party 0 can in round 1");
  EXPECT_EQ(failure_after([](ScriptedPersona& d) {
              d.to.push_back({in_round(4), {}});
            }),
            "B and C can never tell G2 from G3: party 7 can in round 5");
}

}  // namespace
}  // namespace sleepysim::lower_bounds
