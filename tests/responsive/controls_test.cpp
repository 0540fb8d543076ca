// Each scenario of scenarios/responsive breaks its control, and fails against the sound protocol.
#include <filesystem>

#include "tests/harness/harness.hpp"
#include "tests/responsive/responsive_runs.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;

/// The scenario of that name, with one piece of its text replaced.
Outcome run_changed(const std::string& name, const std::string& from = "",
                    const std::string& to = "") {
  std::string text = read_file("scenarios/responsive/" + name + ".yaml");
  return run_yaml(text.replace(text.find(from), from.size(), to));
}

TEST(ResponsiveScenarios, MeetTheirExpectations) {
  int files = 0;
  for (const auto& file : std::filesystem::directory_iterator("scenarios/responsive")) {
    EXPECT_THAT(unmet_expectations(run_scenario(load_scenario(file.path()))), ::testing::IsEmpty())
        << file.path();
    ++files;
  }
  EXPECT_GE(files, 8);
}

TEST(ResponsiveControls, TheSoundProtocolsWithstandTheSameAttacks) {
  for (const char* name :
       {"bracha-without-amplifying", "simplex-finalizing-late", "two-phase-hotstuff"}) {
    EXPECT_NE(failure_of(run_changed(name)), "") << name;
    const Outcome sound = run_changed(name, "protocol: control-", "protocol: ");
    EXPECT_EQ(failure_of(sound), "") << name;
    EXPECT_EQ(sound.verdicts.deciders, sound.record.correct.size()) << name;
  }
}

TEST(ResponsiveControls, MinimmitWithstandsTwoCorruptAmongEleven) {
  EXPECT_EQ(status_of(run_changed("minimmit-two-corrupt", "parties: 6", "parties: 11"), "safety"),
            "holds");
}

TEST(ResponsiveControls, OneCrashedPartyStopsOnlyChainedHotStuffAmongFour) {
  const std::string name = "chained-hotstuff-one-crashed";
  EXPECT_TRUE(run_changed(name).verdicts.own_assumptions.at(0).verdict.violated());
  for (const Outcome& outcome : {run_changed(name, "parties: 4", "parties: 5"),
                                 run_changed(name, "hotstuff-chained", "hotstuff")}) {
    EXPECT_EQ(status_of(outcome, "liveness"), "holds");
    EXPECT_THAT(outcome.verdicts.misfits(), ::testing::IsEmpty());
    EXPECT_GE(outcome.record.chain->confirmed, 20);
  }
}

TEST(ResponsiveControls, EarlyFastHotStuffForksAsInTheTwinsSimulator) {
  const std::string name = "fast-hotstuff-partitions";
  const Outcome early = run_changed(name);
  for (const PartyId party : {0, 1, 2, 3}) {
    const BlockData& tip = *early.record.chain->tips[party];
    EXPECT_EQ(tip.slot, party == 1 ? 1 : 3) << party;
    EXPECT_EQ(tip.parent->slot, 0) << party;
  }
  const Outcome mended = run_changed(name, "options:", "options:\n  consecutive: true");
  EXPECT_EQ(status_of(mended, "safety"), "holds");
  EXPECT_EQ(mended.record.chain->confirmed, 1);
  EXPECT_EQ(status_of(run_changed(name, "control-fast-hotstuff", "hotstuff-chained"), "safety"),
            "holds");
}

TEST(ResponsiveControls, TwoPhaseHotStuffsScheduleGoesOn) {
  std::string sends = "  send:\n";
  for (int view = 8; view < 50; ++view) {
    sends += fmt::format(
        "    - {{round: {0}, from: 3, to: {1}, kind: new-view, view: {2}, delay: 1}}\n"
        "    - {{round: {3}, from: 3, to: {1}, kind: prepare, view: {2}, delay: {4}}}\n",
        10 * view, view % 3, view, 10 * view + 9, 9 + view);
  }
  std::string text = read_file("scenarios/responsive/two-phase-hotstuff.yaml");
  text.replace(text.find("  send:\n"), 8, sends);
  text.replace(text.find("max_rounds: 80"), 14, "max_rounds: 499");
  const Outcome outcome = run_yaml(text);
  EXPECT_EQ(outcome.record.latest_view, 49);
  EXPECT_EQ(outcome.verdicts.deciders, 0);
  EXPECT_FALSE(outcome.verdicts.timing_model.violated());
}

TEST(SplitInHalf, SimplexDecidesOnceItHealsWhileBa3Disagrees) {
  const Outcome simplex = run_changed("simplex-split");
  EXPECT_EQ(failure_of(simplex), "");
  for (const PartyRecord& party : simplex.record.parties) {
    EXPECT_GT(party.decision.value_or(Decision{}).time, 20);
  }
  EXPECT_THAT(run_changed("ba3-split").verdicts.agreement.story, HasSubstr("decided 0"));
}

}  // namespace
}  // namespace sleepysim::testing
