// What a grid gains with chains, event-driven protocols, faults and options.
#include "studies/sweep/columns.hpp"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/text.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class SweepColumns : public ::testing::Test {
 protected:
  Finished sweep(const std::string& grid) {
    return run_sleepysim(
        {"sweep", folder_.write("grid.yaml", grid), "--out", folder_.path("runs.csv"), "--json"});
  }
  std::string header() const {
    return std::string(split(read_file(folder_.path("runs.csv")), '\n').front());
  }
  Json run(const std::string& options) const {
    std::vector<std::string> words{"run", folder_.path("grid.yaml"), "--json"};
    for (const std::string_view word : split(options, ' ')) words.emplace_back(word);
    return Json::parse(run_sleepysim(words).out);
  }

  TemporaryFolder folder_;
};

TEST_F(SweepColumns, APlainGridKeepsThoseOfTheFirstRelease) {
  sweep("parties: 5\nnetwork: {platform: europe}\nsweep: {protocol: [bb2, ba1]}");
  EXPECT_EQ(header(),
            "run,protocol,repeat,seed,parties,rho,network.model,status,corrupt,bounded,synchronous,"
            "participation,good_case,termination,agreement,validity,good_case_latency,hand_off,"
            "latency_rounds,latency_seconds,latency_ticks,delta_seconds,delta_ticks,rounds,"
            "deliveries,bytes,bytes_to_decision,extra_wakes,note,grid");
}

TEST_F(SweepColumns, AChainsFiguresAreThoseOfItsRunAndMergeAlike) {
  const Json summary = Json::parse(sweep("protocol: bb2\nparties: 6\nload: {rate: 500/s}\nnetwork: "
                                         "{platform: europe}\nsweep: {slots: [null, 9], seed: [4]}")
                                       .out);
  EXPECT_EQ(summary["verdict"], "holds");
  EXPECT_EQ(summary["undecided"], 0);
  EXPECT_TRUE(summary["points"][0]["confirmed"].is_null());
  const Json& point = summary["points"][1];
  const Json chain = run("--set slots=9 --seed 4")["chain"];
  EXPECT_EQ(point["confirmed"]["mean"], chain["confirmed"]);
  EXPECT_EQ(point["block_latency_p99_rounds"]["mean"], chain["latency"]["rounds"]["p99"]);
  EXPECT_EQ(point["transaction_latency_seconds"]["mean"],
            chain["transactions"]["latency"]["seconds"]["mean"]);
  EXPECT_EQ(point["transactions_per_second"]["mean"],
            chain["transactions"]["throughput"]["per_second"]);
  const Json merged = Json::parse(run_sleepysim({"merge", folder_.path("runs.csv"), "--json"}).out);
  EXPECT_EQ(merged["points"], summary["points"]);
}

TEST_F(SweepColumns, LateMessagesAreWithinThePartiallySynchronousClaim) {
  const Json summary = Json::parse(
      sweep("parties: 8\nnetwork: {platform: europe, delta: 50ms}\nsweep:\n  protocol: [simplex, "
            "bb3]\n  seed: [1]\n  network.faults: [[{from: 0s, until: 1s, partition: [0-3, 4-7]}]]")
          .out);
  const Json& simplex = summary["points"][0];
  EXPECT_EQ(simplex["outside_model"], 0);
  EXPECT_EQ(summary["points"][1]["outside_model"], 1);
  EXPECT_GT(simplex["half_seconds"]["mean"], 1);
  EXPECT_LE(simplex["half_seconds"]["mean"], simplex["all_seconds"]["mean"]);
  EXPECT_THAT(header(), Not(HasSubstr("confirmed")));
}

TEST_F(SweepColumns, AFurtherPropertysViolationsAreCounted) {
  const Finished finished = sweep(
      "protocol: longest-chain\nparties: 8\nslots: 60\noptions: {kappa: 1, block_chance: 5%}\n"
      "sweep: {network.faults: [[{from: 0, until: 50, partition: [0-3, 4-7]}]], repeats: 3}");
  EXPECT_EQ(finished.status, 1);
  EXPECT_EQ(Json::parse(finished.out)["violated_by_property"]["safety"], 3);
}

TEST_F(SweepColumns, EachProtocolTakesTheOptionsThatItHas) {
  const std::string grid =
      "parties: 6\nslots: 12\noptions: {period: 2}\nsweep: {protocol: [bb2, longest-chain], "
      "seed: [1], options.";
  EXPECT_THAT(sweep(grid + "kapa: [2]}").err, HasSubstr("has no option 'kapa'"));
  const Finished finished = sweep(grid + "kappa: [2]}");
  EXPECT_THAT(finished.out, HasSubstr("at 1 of 2 points, options.kappa has no effect"));
  EXPECT_EQ(Json::parse(finished.out)["points"][0]["blocks_per_round"]["mean"],
            run("--set protocol=bb2 --set options.kappa=2 --set options.kappa=null --seed 1")
                ["chain"]["throughput"]["per_round"]);
}

TEST_F(SweepColumns, AWiderOverlayTakesFewerHops) {
  const Json points =
      Json::parse(sweep("protocol: ba1\nparties: 24\nnetwork: {platform: europe, spread: {kind: "
                        "gossip}}\nsweep: {network.spread.degree: [3, 12]}")
                      .out)["points"];
  EXPECT_GT(points[0]["mean_hops"]["mean"], points[1]["mean_hops"]["mean"]);
  EXPECT_LE(points[0]["reach_half_seconds"]["mean"], points[0]["reach_all_seconds"]["mean"]);
}

TEST(SweepColumn, OfAPropertyNeverTakesAnothersName) {
  EXPECT_EQ(sweep::column_of_property("one_vote"), "one_vote");
  for (const std::string name : {"note", "slots", "confirmed", "in_ten_seconds"})
    EXPECT_EQ(sweep::column_of_property(name), name + ".property");
}

}  // namespace
}  // namespace sleepysim::testing
