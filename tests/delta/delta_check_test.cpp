#include "studies/delta/delta_check.hpp"

#include <gmock/gmock.h>

#include "runner/run.hpp"
#include "studies/delta/shortfall.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;

std::string first_story(const DeltaCheck& check) {
  return check.holds() ? "" : check.mismatches.front().story;
}

bool fails(const DeltaCheck& check, const std::string& claim) {
  return std::any_of(check.mismatches.begin(), check.mismatches.end(),
                     [&](const DeltaMismatch& mismatch) { return mismatch.claim == claim; });
}

DeltaCheck check_family_of(const char* protocol) {
  return check_delta_family(default_scenario(*find_protocol(protocol), 12),
                            {.deltas = {3, 8, 1000}, .platforms = {}, .measures_skew = false});
}

TEST(DeltaCheck, HoldsForEverySoundProtocol) {
  for (const ProtocolInfo* protocol : registered_protocols()) {
    if (!protocol->unsafe.empty() || protocol->problem == Problem::log) continue;
    const DeltaCheck check = check_delta_family(
        default_scenario(*protocol, 9),
        {.deltas = {2, 64}, .scenarios = 8, .platforms = {"world"}, .measures_skew = false});
    EXPECT_TRUE(check.holds()) << protocol->name << ": " << first_story(check);
    EXPECT_EQ(check.violating_references, 0) << protocol->name;
    EXPECT_EQ(check.rows.front().same_outcome.runs, 8 * 4);
  }
}

TEST(DeltaCheck, WakersTakeExactlyOneMoreDelta) {
  const DeltaCheck check = check_family_of("bb2");
  const DeltaRow& row = check.rows.back();
  EXPECT_EQ(row.boundary_latency, 2);
  EXPECT_EQ(row.waker_latency, 3);
  EXPECT_GT(row.mid_round_decisions, 20);
}

TEST(DeltaCheck, ReproducesEveryScenarioFileViolationsIncluded) {
  int violating = 0;
  for (const auto& file : std::filesystem::directory_iterator("scenarios")) {
    if (file.path().extension() != ".yaml") continue;
    const DeltaCheck check =
        check_delta(load_scenario(file.path()),
                    {.deltas = {2, 1000}, .platforms = {"world"}, .measures_skew = false});
    EXPECT_TRUE(check.holds()) << file.path() << ": " << first_story(check);
    violating += check.violating_references;
  }
  EXPECT_GE(violating, 8);
}

TEST(DeltaCheck, HoldsForEverySoundChain) {
  for (const ProtocolInfo* protocol : registered_protocols()) {
    const bool is_chain = protocol->problem == Problem::log || protocol->name == "bb2";
    if (!is_chain || !protocol->unsafe.empty()) continue;
    Scenario scenario = default_scenario(*protocol, 6);
    scenario.parameters.slots = protocol->name == "longest-chain" ? 300 : 14;
    const DeltaCheck check = check_delta_family(
        scenario, {.deltas = {8}, .scenarios = 3, .platforms = {"world"}, .measures_skew = false});
    EXPECT_EQ(check.verdict(), StudyVerdict::holds) << protocol->name << ": " << first_story(check);
  }
}

TEST(DeltaControls, AChainOfAHastyBroadcastIsCaught) {
  Scenario scenario = default_scenario(*find_protocol("control-first-echo"), 9);
  scenario.parameters.slots = 9;
  const DeltaCheck check = check_delta_family(
      scenario, {.deltas = {8}, .scenarios = 8, .platforms = {}, .measures_skew = false});
  EXPECT_THAT(first_story(check), HasSubstr("At height"));
}

SkewTolerance skew_stood_by(const ProtocolInfo& protocol) {
  return check_delta_family(default_scenario(protocol, 12),
                            {.deltas = {}, .scenarios = 6, .platforms = {}})
      .skew;
}

TEST(DeltaSkew, ThePapersProtocolsStandTheGuaranteeAndNotAnySkew) {
  for (const char* name : {"bb2", "ba1", "ba3"}) {
    const SkewTolerance skew = skew_stood_by(*find_protocol(name));
    EXPECT_FALSE(skew.failure) << name;
    ASSERT_EQ(skew.rows.size(), 4);
    for (const SkewRow& row : skew.rows) {
      EXPECT_EQ(row.delay + 2 * row.guaranteed, 100);
      EXPECT_GE(std::min(row.timely, row.sound), row.guaranteed) << name;
      EXPECT_LE(row.timely, row.guaranteed + 2) << name;
      EXPECT_GE(row.safe, row.sound) << name;
    }
    EXPECT_LT(skew.rows.back().safe, SkewTolerance::greatest_skew) << name;
  }
}

// It takes for granted that every party's message arrives equally long after the round's start.
class TrustsClocks : public Protocol {
 public:
  explicit TrustsClocks(sleepysim::Setup& setup)
      : tick_(setup.declare({.name = "tick", .rounds = {0}})) {}
  void step(Turn& turn) const override {
    if (turn.round() == 0) return turn.multicast(tick_, 1);
    const std::vector<Arrival> seen = turn.arrivals(tick_);
    turn.decide(seen.front().time == seen.back().time ? 1 : 0);
    turn.halt();
  }

 private:
  Kind tick_;
};

TEST(DeltaSkew, AFailureWithinTheGuaranteeIsAMismatch) {
  const ProtocolInfo info{.name = "punctual", .latency = 1, .make = [](sleepysim::Setup& setup) {
                            return std::make_unique<TrustsClocks>(setup);
                          }};
  EXPECT_TRUE(
      fails(check_delta(default_scenario(info, 6), {.deltas = {}, .platforms = {}}), "skew"));
}

TEST(DeltaCommand, RefusesGstAndFaults) {
  for (const std::string setting : {"gst=5", "faults=[{until: 5, partition: [0-3]}]"}) {
    const Finished check =
        run_sleepysim({"delta-check", "--protocol", "bb2", "--set", "network." + setting});
    EXPECT_EQ(check.status, 2);
    EXPECT_THAT(check.err, HasSubstr("cannot be applied"));
  }
}

TEST(DeltaControls, AGeneratedFamilyCatchesEachProtocol) {
  EXPECT_TRUE(fails(check_family_of("control-first-echo"), "same_outcome"));
  EXPECT_TRUE(fails(check_family_of("control-hasty"), "same_outcome"));
  const DeltaCheck late_step = check_family_of("control-late-step");
  EXPECT_FALSE(fails(late_step, "same_outcome"));
  EXPECT_TRUE(fails(late_step, "churn_safety"));
  EXPECT_TRUE(fails(late_step, "churn_latency"));
}

TEST(DeltaControls, EachExampleIsSafeAtDeltaOneAndCaught) {
  for (const std::string name : {"first-echo", "hasty", "late-step", "delta-too-short"}) {
    const Scenario scenario = load_scenario("docs/examples/controls/" + name + ".yaml");
    EXPECT_THAT(unmet_expectations(run_scenario(scenario)), ::testing::IsEmpty()) << name;
    const DeltaCheck check = check_delta(scenario, {.deltas = {2}, .platforms = {}});
    EXPECT_EQ(check.violating_references, 0) << name;
    ASSERT_FALSE(check.holds()) << name;
    EXPECT_TRUE(check.mismatches.front().party && check.mismatches.front().round) << name;
  }
}

TEST(DeltaControls, MoreRunsBreakAsDeltaShrinks) {
  const Shortfall shortfall = measure_shortfall(default_scenario(*find_protocol("ba1"), 12), 20);
  EXPECT_EQ(shortfall.steps.front().late, 0);
  EXPECT_EQ(shortfall.steps.front().unsafe, 0);
  EXPECT_GT(shortfall.steps.back().unsafe, shortfall.steps[1].unsafe);
  ASSERT_TRUE(shortfall.witness);
  EXPECT_TRUE(run_scenario(*shortfall.witness).verdicts.synchrony.violated());
}

// Sound at Delta = 1, where nobody wakes inside a round.
class ThrowsOnWaking : public Protocol {
 public:
  void step(Turn& turn) const override {
    if (turn.round() < 2) return;
    turn.decide(1);
    turn.halt();
  }
  void on_wake(Turn& /*turn*/) const override { throw std::runtime_error("oops"); }
};

TEST(DeltaControls, AProtocolsOwnMistakeIsToldAsItsOwn) {
  const ProtocolInfo info{.name = "drowsy", .latency = 2, .make = [](sleepysim::Setup& /*setup*/) {
                            return std::make_unique<ThrowsOnWaking>();
                          }};
  EXPECT_THAT([&] { check_delta(default_scenario(info, 9), {.deltas = {8}, .platforms = {}}); },
              ::testing::ThrowsMessage<ProtocolFault>(
                  ::testing::AllOf(HasSubstr("drowsy failed at party"), HasSubstr("oops"))));
}

TEST(DeltaCommand, SavesBothScenariosOfAMismatchAndTheyReplay) {
  const TemporaryFolder folder;
  const Finished check = run_sleepysim(
      {"delta-check", "docs/examples/controls/hasty.yaml", "--out", folder.path("saved")});
  EXPECT_EQ(check.status, 1);
  EXPECT_THAT(check.out, HasSubstr("Party 1 decided 1 in round 7 at Delta = 1"));
  EXPECT_EQ(run_sleepysim({"run", folder.path("saved/same-outcome-reference.yaml")}).status, 0);
  EXPECT_EQ(run_sleepysim({"run", folder.path("saved/same-outcome.yaml")}).status, 1);
}

TEST(DeltaCommand, RefusesBadDeltasAndAnUnwritableFolder) {
  for (const std::string deltas : {"0", "2,-3", "2,,3", "fast", "2000000"}) {
    const Finished check =
        run_sleepysim({"delta-check", "--protocol", "bb2", "--deltas=" + deltas});
    EXPECT_EQ(check.status, 2) << deltas;
    EXPECT_THAT(check.err, HasSubstr("--deltas")) << deltas;
  }
  const TemporaryFolder folder;
  const std::string file = folder.write("file", "kept");
  EXPECT_EQ(run_sleepysim({"delta-check", "--protocol", "bb2", "--out", file}).status, 2);
  EXPECT_EQ(read_file(file), "kept");
}

}  // namespace
}  // namespace sleepysim::testing
