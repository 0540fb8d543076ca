// How soon the search finds the flaws of tests/planted and the built-in controls, on 2 cores. Times
// are wall seconds, shrinking and replay included.
#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <chrono>
#include <limits>
#include <set>

#include "studies/search/search.hpp"
#include "support/statistics.hpp"
#include "tests/planted/planted.hpp"

namespace sleepysim {
namespace {

constexpr int seeds = 10;
constexpr double allowed_seconds = 30;

SearchOptions on_two_cores(AdversaryModel model = {}) {
  return {.executions = std::numeric_limits<std::uint64_t>::max(),
          .seconds = allowed_seconds,
          .jobs = 2,
          .grow = true,
          .model = model};
}

void find_flaw(benchmark::State& state, const std::string& protocol, const SearchOptions& options) {
  std::vector<double> seconds;
  std::vector<std::uint64_t> executions;
  std::set<std::string> properties;
  Scenario scenario = default_scenario(*find_protocol(protocol), 4);
  for (scenario.seed = 0; scenario.seed < seeds; ++scenario.seed) {
    const auto start = std::chrono::steady_clock::now();
    const SearchResult result = find_attack(scenario, options);
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    if (!result.witness || spent.count() > allowed_seconds) continue;
    seconds.push_back(spent.count());
    executions.push_back(result.coverage.executions);
    properties.insert(result.witness->property);
  }
  if (seconds.empty()) return state.SetLabel(fmt::format("0/{} seeds", seeds));
  state.SetLabel(fmt::format("{}/{} seeds; median {} executions and {:.1f} s, worst {:.1f} s; {}",
                             seconds.size(), seeds, percentile(executions, 50),
                             percentile(seconds, 50), std::ranges::max(seconds),
                             fmt::join(properties, ", ")));
}

void find_none(benchmark::State& state, const std::string& protocol, const SearchOptions& options) {
  const SearchResult result = find_attack(default_scenario(*find_protocol(protocol), 4), options);
  if (result.witness) return state.SkipWithError(result.witness->violation.c_str());
  state.SetLabel(fmt::format("no violation in {} executions", result.coverage.executions));
}

void add(const std::string& group, decltype(find_flaw) measure, const std::string& protocol,
         const SearchOptions& options = on_two_cores()) {
  const auto run = [=](benchmark::State& state) {
    while (state.KeepRunning()) measure(state, protocol, options);
  };
  benchmark::RegisterBenchmark((group + "/" + protocol).c_str(), run)
      ->Iterations(1)
      ->UseRealTime()
      ->Unit(benchmark::kSecond);
}

void add_all() {
  std::set<std::string> bases;
  for (const std::string set : {"tuning", "held_out"}) {
    for (const planted::PlantedFlaw& flaw : planted::flaws_of(set)) {
      add(set, find_flaw, flaw.name);
      bases.insert(flaw.base);
    }
  }
  for (const char* name : {"control-bracha", "control-simplex", "control-hotstuff",
                           "control-fast-hotstuff", "control-hasty", "control-late-step"})
    add("control", find_flaw, name);
  add("control", find_flaw, "tob-svd", on_two_cores({.participation = Participation::dynamic}));
  for (const std::string& base : bases) add("sound", find_none, base);
}

}  // namespace
}  // namespace sleepysim

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  sleepysim::add_all();
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
