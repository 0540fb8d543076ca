#include "tests/planted/planted.hpp"

#include <gmock/gmock.h>

#include <set>

#include "studies/search/explore.hpp"

namespace sleepysim::planted {
namespace {

using ::testing::IsEmpty;

std::vector<PlantedFlaw> all_flaws() {
  std::vector<PlantedFlaw> flaws = flaws_of("tuning");
  std::ranges::copy(flaws_of("held_out"), std::back_inserter(flaws));
  return flaws;
}

bool is_broken_within(const std::string& protocol, std::uint64_t executions) {
  search::Targets targets(default_scenario(*find_protocol(protocol), 4));
  search::Executor executor({.jobs = 2});
  return search::explore(targets, executor, {.executions = executions}).finding.has_value();
}

TEST(PlantedFlaws, EachAttackBreaksItsProtocolWithinItsClaimsAndNotTheBase) {
  EXPECT_GE(all_flaws().size(), 30);
  for (const PlantedFlaw& flaw : all_flaws()) {
    SCOPED_TRACE(flaw.name);
    Scenario attack = load_scenario(flaw.attack);
    const Outcome outcome = run_scenario(attack);
    EXPECT_EQ(attack.protocol->name, flaw.name);
    EXPECT_NE(outcome.verdicts.failure(), nullptr);
    EXPECT_FALSE(outcome.verdicts.boundedness.violated());
    EXPECT_THAT(outcome.verdicts.misfits(), IsEmpty());
    EXPECT_THAT(unmet_expectations(outcome), IsEmpty());

    attack.protocol = find_protocol(flaw.base);
    attack.adversary.script.skip_impossible = true;
    EXPECT_EQ(run_scenario(attack).verdicts.failure(), nullptr);
  }
}

// The held-out flaws are left to the benchmark: a test of them would tune the search to them.
TEST(PlantedFlaws, TheSearchFindsThoseThatItWasTunedOn) {
  for (const PlantedFlaw& flaw : flaws_of("tuning"))
    EXPECT_TRUE(is_broken_within(flaw.name, 100'000)) << flaw.name;
}

TEST(PlantedFlaws, TheSearchAccusesNoBase) {
  std::set<std::string> bases;
  for (const PlantedFlaw& flaw : all_flaws()) bases.insert(flaw.base);
  for (const std::string& base : bases) EXPECT_FALSE(is_broken_within(base, 1'500)) << base;
}

}  // namespace
}  // namespace sleepysim::planted
