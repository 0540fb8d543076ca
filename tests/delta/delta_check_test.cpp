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
                            {.deltas = {3, 8, 1000}, .platforms = {}});
}

TEST(DeltaCheck, HoldsForEverySoundProtocol) {
  for (const ProtocolInfo* protocol : registered_protocols()) {
    if (!protocol->unsafe.empty()) continue;
    const DeltaCheck check =
        check_delta_family(default_scenario(*protocol, 9),
                           {.deltas = {2, 64}, .scenarios = 8, .platforms = {"world"}});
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
        check_delta(load_scenario(file.path()), {.deltas = {2, 1000}, .platforms = {"world"}});
    EXPECT_TRUE(check.holds()) << file.path() << ": " << first_story(check);
    violating += check.violating_references;
  }
  EXPECT_GE(violating, 8);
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
