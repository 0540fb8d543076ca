#include "studies/table/table.hpp"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "reports/terminal/table_summary.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

MeasuredRow measure(TableClaim claim) {
  return measure_rows({std::move(claim)}, {.effort = {144, 5'000, 2}}).front();
}

TEST(Table, MeasuresTheClaimedLatencyInEveryRowThatIsNotMarked) {
  const Finished finished = run_sleepysim({"table", "--effort", "low", "--json"});
  ASSERT_EQ(finished.status, 0) << finished.out << finished.err;
  const Json tables = Json::parse(finished.out);
  EXPECT_EQ(tables["verdict"], "holds");
  EXPECT_TRUE(tables["ba2_violation"].is_string());
  EXPECT_EQ(tables["table1"].size(), 13);
  EXPECT_EQ(tables["table2"].size(), 8);
  int proofs = 0;
  for (const char* table : {"table1", "table2"}) {
    for (const Json& row : tables[table]) {
      const int measured = row["latency"]["rounds"];
      const int claimed = row["paper"]["rounds"];
      if (row["paper"]["or_more"] == true) {
        EXPECT_LE(measured, claimed) << row;
      } else {
        EXPECT_EQ(measured, claimed + (row["protocol"] == "kw21" ? 1 : 0)) << row;
      }
      EXPECT_GT(row["under"]["highest_corrupt_share"].get<double>(),
                row["under"]["rho"].get<double>() - 0.03);
      if (!row["proof"].is_null()) proofs += row["proof"]["holds"] == true ? 1 : 0;
    }
  }
  EXPECT_EQ(proofs, 6);
  EXPECT_EQ(tables["corruption"].size(), 11);
  EXPECT_EQ(tables["corruption"][2]["kept"]["witness"]["property"], "agreement");
  for (const Json& row : tables["table1"]) {
    EXPECT_EQ(row["tight"], row["paper"]["impossible"]["basis"] != "open") << row;
    if (row["protocol"] != "ba2-plastic") continue;
    EXPECT_NEAR(row["impossible_above"].get<double>(), 0.43016, 1e-5);
  }
}

TEST(Table, ARowFailsIfItsProtocolIsBroken) {
  const MeasuredRow row = measure({.rounds = 2, .achievable = {"1/2"}, .protocol = "ba2"});
  EXPECT_THAT(describe_failures(row), Contains(HasSubstr("broken at its own resilience")));
}

TEST(Table, ARowFailsIfItsProofDoesNot) {
  const MeasuredRow row =
      measure({.rounds = 3, .achievable = {"1/2"}, .protocol = "ba3", .bound = "ba2"});
  EXPECT_THAT(describe_failures(row), ::testing::ElementsAre(HasSubstr("proof does not hold")));
  EXPECT_TRUE(row.evidence.broken_over);
}

TEST(Table, ARowFailsIfItsRoundsAreNotTheClaimedOnes) {
  const MeasuredRow row =
      measure({.rounds = 2, .achievable = {"1/2"}, .impossible = {"1/2"}, .protocol = "ba3"});
  EXPECT_THAT(describe_failures(row),
              ::testing::ElementsAre(HasSubstr("3 rounds, where the row has 2")));
  EXPECT_FALSE(row.is_tight());
}

TEST(Table, ARowIsNotTightIfItsProtocolFallsShortOfTheBound) {
  const MeasuredRow row =
      measure({.rounds = 2, .achievable = {"1/2"}, .protocol = "ba2-weighted", .bound = "ba2"});
  EXPECT_THAT(describe_failures(row), ::testing::IsEmpty());
  EXPECT_FALSE(row.is_tight());
}

TEST(Table, TellsKeptKeysFromEvolvingOnes) {
  const CorruptionRow row =
      measure_growing_corruption({.protocol = "bb2"}, 0, {.executions = 5'000});
  EXPECT_FALSE(row.evolving_keys.witness);
  EXPECT_EQ(row.evolving_keys.executions, 5'000);
  EXPECT_EQ(row.kept_keys.witness.value().property, "agreement");
}

TEST(Table, PrefersAWrongDecisionToASlowOne) {
  const CorruptionRow row =
      measure_growing_corruption({.protocol = "ba2-plastic"}, 0, {.executions = 20'000});
  EXPECT_THAT(row.evolving_keys.witness.value().property,
              ::testing::AnyOf("agreement", "validity"));
}

TEST(Table, TellsTheLatencyOfSleepersApart) {
  const Trials trials = measure(table_two_claims()[2]).evidence.trials;
  EXPECT_EQ(trials.latency, 4);
  EXPECT_EQ(trials.latency_with_sleepers, 8);
}

TEST(Table, RefusesAnUnknownEffort) {
  const Finished finished = run_sleepysim({"table", "--effort", "huge"});
  EXPECT_EQ(finished.status, 2);
  EXPECT_THAT(finished.err, HasSubstr("normal"));
}

}  // namespace
}  // namespace sleepysim::testing
