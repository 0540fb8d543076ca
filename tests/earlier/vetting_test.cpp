// Each earlier protocol under the search and the Delta check, in its own model.
#include <gmock/gmock.h>

#include "protocols/earlier/dolev_strong.hpp"
#include "reports/scenario_files.hpp"
#include "studies/delta/delta_check.hpp"
#include "studies/search/search.hpp"

namespace sleepysim {
namespace {

class EarlierVetting : public ::testing::TestWithParam<const char*> {
 protected:
  static Scenario scenario() { return default_scenario(*find_protocol(GetParam()), 7); }
};

TEST_P(EarlierVetting, TheSearchFindsNothingAmongManyEarlyDecisions) {
  const SearchResult found = find_attack(scenario(), {.executions = 4'000, .grow = true});
  EXPECT_FALSE(found.witness) << witness_to_yaml(*found.witness);
  EXPECT_EQ(found.coverage.hand_off_failures, 0);
  EXPECT_GT(found.coverage.early_decider, 400);
}

TEST_P(EarlierVetting, TheDeltaCheckHolds) {
  const DeltaCheck check =
      check_delta_family(scenario(), {.deltas = {2, 5}, .scenarios = 8, .platforms = {}});
  EXPECT_TRUE(check.holds()) << check.mismatches.front().story;
  EXPECT_GT(check.rows.front().same_outcome.runs, 0);
}

INSTANTIATE_TEST_SUITE_P(Each, EarlierVetting,
                         ::testing::Values("anrx21", "mr21", "mmr23", "dstz23", "kw21", "kw21-bb",
                                           "dolev-strong"));

/// Decides after f rounds, which is one too few.
class HastyDolevStrong : public DolevStrong {
 public:
  explicit HastyDolevStrong(Setup& setup)
      : DolevStrong(setup), f_(setup.rho().most_corrupt(setup.parties())) {}

  void step(Turn& turn) const override {
    DolevStrong::step(turn);
    if (turn.round() != f_) return;
    const auto& accepted = turn.memory<std::vector<Value>>();
    turn.decide(accepted.size() == 1 ? accepted.front() : bottom);
  }

 private:
  int f_;
};

// Only a chain through all three corrupt parties breaks it, so the search above can build chains.
TEST(EarlierVettingControl, TheSearchBreaksDolevStrongCutShortByARound) {
  ProtocolInfo hasty = *find_protocol("dolev-strong");
  hasty.name = "hasty";
  hasty.resilience = {7, 10};
  hasty.make = [](sleepysim::Setup& setup) { return std::make_unique<HastyDolevStrong>(setup); };
  const SearchResult found =
      find_attack(default_scenario(hasty, 5), {.executions = 100'000, .keep_size = true});
  ASSERT_TRUE(found.witness);
  EXPECT_EQ(found.witness->property, "agreement");
}

}  // namespace
}  // namespace sleepysim
