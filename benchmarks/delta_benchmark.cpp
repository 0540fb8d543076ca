// A run's cost must follow its events, not Delta; and the default Delta check must be quick.
#include <benchmark/benchmark.h>

#include "runner/run.hpp"
#include "studies/delta/delta_check.hpp"

namespace sleepysim {
namespace {

void ticks_per_round(benchmark::State& state) {
  Scenario scenario = default_scenario(*find_protocol("bb3"), 100);
  scenario.network.delta = state.range(0);
  scenario.network.delays = Delays::random;
  scenario.adversary.participation = Node::scalar("flicker");
  while (state.KeepRunning()) benchmark::DoNotOptimize(run_scenario(scenario).record.rounds.size());
}
BENCHMARK(ticks_per_round)->Arg(2)->Arg(1000)->Unit(benchmark::kMillisecond);

void default_check(benchmark::State& state, const char* protocol) {
  const Scenario base = default_scenario(*find_protocol(protocol), 12);
  while (state.KeepRunning()) {
    if (!check_delta_family(base, {}).holds()) state.SkipWithError("the check failed");
  }
}
BENCHMARK_CAPTURE(default_check, bb2, "bb2")->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(default_check, bb3, "bb3")->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(default_check, ba1, "ba1")->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(default_check, gafni_losa, "gafni-losa")->Unit(benchmark::kSecond);

}  // namespace
}  // namespace sleepysim

BENCHMARK_MAIN();
