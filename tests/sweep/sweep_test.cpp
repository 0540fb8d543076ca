#include "studies/sweep/sweep.hpp"

#include <gmock/gmock.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "studies/sweep/journal.hpp"
#include "support/text.hpp"
#include "tests/harness/harness.hpp"
#include "tests/support/refusal.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;

// The input says how it ends.
class Fragile : public Protocol {
 public:
  explicit Fragile(sleepysim::Setup& /*setup*/) {}
  void step(Turn& turn) const override {
    if (turn.input() == 2) std::raise(SIGUSR1);
    if (turn.input() == 3) std::_Exit(7);
    if (turn.input() == 5) throw std::runtime_error("oops");
    turn.decide(turn.input());
    turn.halt();
  }
};

const RegisterProtocol<Fragile> fragile_registration({.name = "=fragile", .latency = 1});

sweep::Grid grid_of(const std::string& section, const std::string& rest = "") {
  return {parse_yaml("protocol: bb2\nsweep: " + section +
                         "\nparties: 6\nnetwork: {model: lockstep}\n" + rest,
                     "f"),
          {}};
}

TEST(Grid, SeedsFollowTheParametersAlone) {
  const auto grid = grid_of("{protocol: [bb2, bb3], parties: [4, 8], repeats: 2}");
  const auto other = grid_of("{parties: [8], protocol: [ba1, BB3], repeats: 5}");
  EXPECT_EQ(grid.seed(7), other.seed(6));
  EXPECT_NE(grid.seed(7), grid.seed(6));
  EXPECT_NE(grid.seed(7), grid.seed(5));
  EXPECT_NE(grid.seed(0), grid_of("{protocol: [bb2], parties: [4]}", "seed: 1").seed(0));
  EXPECT_EQ(grid_of("{seed: [11, 12], parties: [4, 8]}").seed(3), 12);
}

TEST(Grid, AnOptionPinsItsAxisAndAnAxisOutranksTheFile) {
  Node document = parse_yaml(
      "protocol: bb2\nnetwork: {delta: 1s}\nsweep: {parties: [4, 8], network: {model: [lockstep, "
      "route]}}",
      "f");
  override_setting(document, "parties", Node::scalar("5"));
  const sweep::Grid grid(document, {});
  EXPECT_EQ(grid.runs(), 2);
  EXPECT_THAT(grid.labels(0), ::testing::ElementsAre("5", "lockstep"));
  EXPECT_EQ(grid.scenario(1).network.delta, 1'000'000'000);
}

TEST(Grid, RefusesBadInputBeforeAnythingRuns) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"{}", "nothing to sweep"},
      {"{parties: []}", "f:2: the axis 'parties' is empty"},
      {"{partys: [4]}", "f:2: unknown key 'partys'. Did you mean 'parties'?"},
      {"{network.bandwith: [1Gbps]}", "Did you mean 'bandwidth'?"},
      {"{repeat: 3}", "Did you mean 'repeats'?"},
      {"{repeats: 0}", "out of range"},
      {"{parties: [4, 4]}", "twice"},
      {"{protocol: [bb2, bb9]}", "f:2: unknown protocol 'bb9'"},
      {"{adversary.strategy: [silent, sly]}", "f:2: unknown name 'sly'"},
      {"{seed: [1, 2], repeats: 2}", "takes the place of 'repeats'"},
      {"{parties: [4, 8], repeats: 6000000}", "past the limit"},
  };
  for (const auto& entry : cases)
    EXPECT_THAT(refusal([&] { grid_of(entry.first); }), HasSubstr(entry.second));
}

TEST(Sweep, ACrashCostsOneRow) {
  const TemporaryFolder folder;
  const auto grid = grid_of("{protocol: [=fragile], inputs: [0, 2, 1, 3, 4], repeats: 6}");
  const auto summary = run_sweep(grid, {.out = folder.path("a.csv"), .jobs = 2}).summary;
  EXPECT_EQ(summary.total.runs, 30);
  std::vector<sweep::RunId> failed;
  failed.reserve(summary.points.size());
  for (const auto& point : summary.points) failed.push_back(point.tally.failed);
  EXPECT_THAT(failed, ::testing::ElementsAre(0, 6, 0, 6, 0));
  const std::string rows = read_file(folder.path("a.csv"));
  EXPECT_THAT(rows, HasSubstr("ended by signal"));
  EXPECT_THAT(rows, HasSubstr("exited with status 7"));
  EXPECT_THAT(rows, HasSubstr("\n0,'=fragile,0,"));
}

TEST(Sweep, AProtocolsMistakeInAWorkerIsToldAsItsOwn) {
  const TemporaryFolder folder;
  const auto summary =
      run_sweep(grid_of("{protocol: [=fragile], inputs: [1, 5]}"), {.out = folder.path("a.csv")})
          .summary;
  EXPECT_EQ(summary.total.violated, 1);
  EXPECT_THAT(summary.first_violated.value().note,
              ::testing::AllOf(HasSubstr("The protocol failed at party"), HasSubstr("oops")));
}

TEST(Sweep, ResumesFromAnyByte) {
  const TemporaryFolder folder;
  const auto grid = grid_of("{parties: [4, 5], repeats: 2}");
  run_sweep(grid, {.out = folder.path("whole.csv")});
  const std::string whole = read_file(folder.path("whole.csv"));
  for (std::size_t kept = 0; kept <= whole.size(); ++kept) {
    const std::size_t line_end = whole.find('\n', std::max<std::size_t>(kept, 2) - 2);
    if (kept % 50 != 0 && line_end > kept + 1) continue;
    const std::string part = whole.substr(0, kept);
    const auto result = run_sweep(grid, {.out = folder.write("part.csv", part), .jobs = 2});
    EXPECT_EQ(read_file(folder.path("part.csv")), whole) << kept;
    EXPECT_EQ(result.completion.resumed,
              std::max<std::ptrdiff_t>(std::ranges::count(part, '\n'), 1) - 1);
  }
}

TEST(Sweep, LeavesOtherFilesAlone) {
  const TemporaryFolder folder;
  const std::string out = folder.path("a.csv");
  run_sweep(grid_of("{parties: [4, 5]}"), {.out = out});
  const std::string before = read_file(out);
  const auto why = [&](const sweep::Grid& grid, const std::string& path) {
    return refusal([&] { run_sweep(grid, {.out = path}); });
  };
  EXPECT_THAT(why(grid_of("{parties: [4, 6]}"), out), HasSubstr("different grid"));
  EXPECT_THAT(why(grid_of("{parties: [4, 5]}", "rho: 0.3"), out), HasSubstr("different grid"));
  {
    const sweep::Journal busy(out, grid_of("{parties: [4, 5]}"));
    EXPECT_THAT(why(grid_of("{parties: [4, 5]}"), out), HasSubstr("another sweep is writing"));
  }
  EXPECT_EQ(read_file(out), before);
  EXPECT_THAT(why(grid_of("{repeats: 1}"), folder.write("notes.csv", "mine")),
              HasSubstr("not a CSV file as sweep"));
  EXPECT_EQ(read_file(folder.path("notes.csv")), "mine");
}

TEST(Sweep, LeavesOutOfItsMeansTheRunsInWhichNobodyDecided) {
  const TemporaryFolder folder;
  const std::string file =
      folder.write("s.yaml",
                   "protocol: bb2\nparties: 10\nnetwork: {platform: europe, delta: 50ms}\n"
                   "sweep: {adversary.awake: [all, {0: all, 1-: []}, []], repeats: 3}");
  const std::string rows = folder.path("a.csv");
  EXPECT_THAT(run_sleepysim({"sweep", file, "--out", rows}).out,
              ::testing::AllOf(HasSubstr("In 6 runs, nobody decided"),
                               HasSubstr("No violation in 3 runs")));
  const Json merged = Json::parse(run_sleepysim({"merge", rows, "--json"}).out);
  EXPECT_EQ(merged["undecided"], 6);
  EXPECT_EQ(merged["nobody_decided"], 6);
  EXPECT_EQ(merged["points"][0]["latency_seconds"]["count"], 3);
  for (const int point : {1, 2}) {
    for (const char* figure : {"latency_rounds", "latency_seconds", "bytes_to_decision"})
      EXPECT_EQ(merged["points"][point][figure], nullptr) << figure;
    EXPECT_EQ(merged["points"][point]["violated_share"]["value"], nullptr);
  }
  std::string retyped = read_file(rows);
  retyped.replace(retyped.find("nobody decided"), 7, "Nobody\u00a0");
  const Finished again = run_sleepysim({"merge", folder.write("retyped.csv", retyped), "--json"});
  EXPECT_EQ(Json::parse(again.out)["nobody_decided"], 6);

  const Finished asleep = run_sleepysim(
      {"sweep", file, "--out", folder.path("b.csv"), "--set", "adversary.awake=[]", "--json"});
  EXPECT_EQ(Json::parse(asleep.out)["verdict"], "inconclusive");
}

TEST(Sweep, TellsOfAnAxisThatEverySiteOverrides) {
  const TemporaryFolder folder;
  folder.write("homes.yaml",
               "sites: [A, B]\naccess_bandwidth: 2Mbps\nlinks: [{between: [A, B], latency: 5ms}]");
  const std::string file =
      folder.write("s.yaml",
                   "protocol: bb2\nparties: 2\nnetwork: {platform: homes.yaml, value_size: 1MB}\n"
                   "sweep: {network.bandwidth: [1Mbps, 1Gbps], parties: [2, 3]}");
  const Finished swept = run_sleepysim({"sweep", file, "--out", folder.path("a.csv"), "--json"});
  EXPECT_THAT(swept.err, HasSubstr("the axis network.bandwidth has no effect: every site"));
  EXPECT_EQ(Json::parse(swept.out)["idle_axes"], Json::array({"network.bandwidth"}));
}

TEST(Grid, TellsOfSettingsThatPointsLeaveOut) {
  const std::string shift = "adversary: {shifts: [{round: 1, at: 50%, sleep: 1}]}";
  EXPECT_THAT(
      grid_of("{network.delta: [1, 4, 8]}", shift).warnings(),
      ::testing::ElementsAre(HasSubstr("at 1 of 3 points, adversary.shifts has no effect")));
  EXPECT_THAT(refusal([&] { grid_of("{parties: [4, 8]}", shift); }),
              HasSubstr("f:5: adversary.shifts cannot be applied"));
  EXPECT_THAT(grid_of("{parties: [4, 8]}", "expect: {latency: 2}").warnings(),
              ::testing::ElementsAre(HasSubstr("expect has no effect")));
}

TEST(Grid, RefusesAnOptionThatAnAxisWouldReplace) {
  Node document = parse_yaml(
      "protocol: bb2\nadversary: {participation: {kind: iid}}\n"
      "sweep: {adversary.participation: [all, iid]}",
      "f");
  override_setting(document, "adversary.participation.awake", Node::scalar("50%"));
  EXPECT_THAT(refusal([&] { sweep::Grid(document, {}); }), HasSubstr("would replace this setting"));
}

TEST(Sweep, PassesOnWhatItsWorkersWarnOf) {
  const TemporaryFolder folder;
  const auto grid = grid_of("{max_rounds: [500, 30], repeats: 3}",
                            "adversary: {corrupt: 5, send: [{round: 200, from: 5, kind: vote}]}");
  const auto warnings = run_sweep(grid, {.out = folder.path("a.csv"), .jobs = 2}).summary.warnings;
  EXPECT_THAT(warnings, ::testing::Contains(::testing::AllOf(HasSubstr("in 6 runs, from run 0: "),
                                                             HasSubstr("was not sent"))));
  EXPECT_EQ(run_sweep(grid, {.out = folder.path("b.csv")}).summary.warnings, warnings);
  EXPECT_THAT(read_file(folder.path("a.csv")), ::testing::Not(HasSubstr("was not sent")));
}

TEST(Sweep, CountsTheRunsThatCorruptBeyondTheClaim) {
  const TemporaryFolder folder;
  const auto grid =
      grid_of("{protocol: [ba2], adversary.corrupt_at: [{}, {0: 1}, {1: 1}], repeats: 2}");
  const auto summary = run_sweep(grid, {.out = folder.path("a.csv")}).summary;
  EXPECT_EQ(summary.total.outside_model, 2);
  EXPECT_EQ(summary.points[2].tally.outside_model, 2);
  EXPECT_THAT(summary.warnings,
              ::testing::Contains(HasSubstr("in 2 runs, from run 4: ba2 assumes static")));
}

TEST(Statistics, AnIntervalOfThreeRunsStaysAboveZero) {
  const Interval interval = distribution_of({2, 7, 2}).value().interval.value();
  EXPECT_EQ(interval.low, 0);
  EXPECT_NEAR(interval.high, 10.8378, 1e-4);
  EXPECT_NEAR(unseen_share(3), 0.6316, 1e-4);
}

TEST(Statistics, PercentilesAreByNearestRank) {
  std::vector<int> samples{40, 15, 50, 20, 35};
  for (const auto& [percent, value] : {std::pair{0, 15}, {30, 20}, {40, 20}, {41, 35}, {100, 50}})
    EXPECT_EQ(percentile(samples, percent), value) << percent;
}

TEST(Statistics, MatchTheTextbook) {
  const auto found = distribution_of({10, 9, 8, 7, 6, 5, 4, 3, 2, 1}).value();
  EXPECT_EQ(found.p50, 5);
  EXPECT_EQ(found.p90, 9);
  EXPECT_EQ(found.p99, 10);
  EXPECT_NEAR(found.interval.value().low, 3.3341, 1e-4);
  EXPECT_FALSE(distribution_of({3}).value().interval);
  EXPECT_NEAR(share_interval(0, 10).high, 0.2775, 1e-4);
  EXPECT_NEAR(share_interval(5, 10).low, 0.2366, 1e-4);
}

}  // namespace
}  // namespace sleepysim::testing
