// The search's speed and power, on one core. Times are CPU seconds, shrinking and replay included.
// The soak takes many hours, and runs only if --benchmark_filter asks for it.
#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <ctime>

#include "reports/scenario_files.hpp"
#include "studies/search/mutator.hpp"
#include "studies/search/runner.hpp"
#include "studies/search/threshold.hpp"
#include "tests/search/mutants.hpp"

namespace sleepysim {
namespace {

constexpr int seeds = 10;

double cpu_seconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1e3;
}

Scenario tuned(const char* protocol, const char* rho = nullptr, Reading reading = {}) {
  Scenario scenario = default_scenario(*find_protocol(protocol), 10);
  if (rho != nullptr) scenario.parameters.rho = Rho::parse(rho).value_or(scenario.parameters.rho);
  scenario.parameters.reading = reading;
  return scenario;
}

benchmark::Counter per_second(std::uint64_t executions) {
  return {static_cast<double>(executions), benchmark::Counter::kIsRate};
}

/// Random attacks, each made, run to the horizon and judged.
void fast_path_rate(benchmark::State& state, const Scenario& scenario) {
  const search::Target target(scenario, {scenario.parameters.parties});
  search::Sampler sampler(target, 0);
  search::Mutator mutator(target, sampler);
  search::Runner runner({});
  while (runner.coverage().executions < 50'000) {
    runner.run(target, mutator.fresh({0, target.horizon() - 1}), search::Depth::fast_path);
  }
  state.counters["executions"] = per_second(runner.coverage().executions);
}

/// The whole search, with its guidance and its share of runs through the fallback.
void find_nothing(benchmark::State& state, const Scenario& scenario, const SearchOptions& options) {
  const SearchResult result = find_attack(scenario, options);
  if (result.witness) return state.SkipWithError(witness_to_yaml(*result.witness).c_str());
  state.counters["executions"] = per_second(result.coverage.executions);
  state.counters["early_decider_%"] = 100 * static_cast<double>(result.coverage.early_decider) /
                                      static_cast<double>(result.coverage.executions);
  state.counters["peak_MB"] = peak_megabytes();
}

template <typename Number>
double median(std::vector<Number> numbers) {
  std::ranges::sort(numbers);
  return static_cast<double>(numbers[numbers.size() / 2]);
}

void power(benchmark::State& state, Scenario scenario, const SearchOptions& options) {
  constexpr double allowed_seconds = 10;
  std::vector<double> seconds;
  std::vector<std::uint64_t> executions;
  std::vector<int> parties;
  for (scenario.seed = 0; scenario.seed < seeds; ++scenario.seed) {
    const double start = cpu_seconds();
    const SearchResult result = find_attack(scenario, options);
    const double spent = cpu_seconds() - start;
    if (!result.witness || spent > allowed_seconds) continue;
    seconds.push_back(spent);
    executions.push_back(result.coverage.executions);
    parties.push_back(result.witness->scenario.parameters.parties);
  }
  if (seconds.empty()) return state.SkipWithError("no seed found it in 10 seconds");
  state.SetLabel(
      fmt::format("{}/{} seeds; median {:.0f} executions, worst {} and {:.2f} s; {}-{} parties",
                  seconds.size(), seeds, median(executions), std::ranges::max(executions),
                  std::ranges::max(seconds), std::ranges::min(parties), std::ranges::max(parties)));
}

SearchOptions growing(Goal goal) {
  return {.grow = true, .goal = goal};
}

void threshold(benchmark::State& state, Scenario scenario) {
  scenario.parameters.parties = default_threshold_parties;
  const ThresholdResult result =
      find_threshold(scenario, {.executions = default_threshold_executions});
  if (!result.least || !result.witness) return state.SkipWithError("no rho was broken");
  state.SetLabel(fmt::format(
      "rho = {} with {} parties; {}", result.least->rho.approximate(),
      result.witness->scenario.parameters.parties,
      result.witness->early_decision ? "contradicts an early decision" : "no early decision"));
}

/// Each measurement is long, so it runs once.
template <typename Measure, typename... Settings>
void add(const std::string& name, Measure measure, Settings... settings) {
  const auto run = [=](benchmark::State& state) {
    while (state.KeepRunning()) measure(state, settings...);
  };
  benchmark::RegisterBenchmark(name.c_str(), run)
      ->Iterations(1)
      ->MeasureProcessCPUTime()
      ->Unit(benchmark::kSecond);
}

void add_speed() {
  // The peak never falls, so these come first.
  for (const std::uint64_t executions : {100'000, 1'000'000, 4'000'000}) {
    add(fmt::format("memory/bb2/{}", executions), find_nothing, tuned("bb2"),
        SearchOptions{.executions = executions});
  }
  for (const char* name : {"bb2", "bb2-up", "bb3", "ba1", "ba1-static", "ba2-static",
                           "ba2-weighted", "ba2-plastic", "ba2-up", "ba3"}) {
    add(fmt::format("rate/fast-path/{}", name), fast_path_rate, tuned(name));
    add(fmt::format("rate/search/{}", name), find_nothing, tuned(name),
        SearchOptions{.executions = 50'000});
  }
}

void add_known_attacks() {
  add("attack/ba2", power, tuned("ba2"), growing(Goal::safety));
  for (const char* name : {"bb3", "bb2-up"}) {
    add(fmt::format("attack/{}/literal", name), power, tuned(name, nullptr, Reading::literal),
        growing(Goal::safety));
  }
  using Tuning = std::pair<const char*, const char*>;
  for (const auto& [name, rho] : {Tuning{"bb2", "0.41"}, Tuning{"ba1", "0.31"},
                                  Tuning{"ba1-static", "0.34"}, Tuning{"ba2-weighted", "0.5"}}) {
    add(fmt::format("attack/{}/{}", name, rho), power, tuned(name, rho), growing(Goal::safety));
  }
  Scenario nine = tuned("ba2-plastic", "0.45");
  nine.parameters.parties = 9;
  add("attack/ba2-plastic/0.45", power, nine, SearchOptions{.goal = Goal::safety});
  for (const auto& [name, rho] : {Tuning{"bb2", "0.385"}, Tuning{"ba1", "0.301"}}) {
    add(fmt::format("early/{}/{}", name, rho), power, tuned(name, rho),
        growing(Goal::early_decision));
  }
  for (const char* name : {"bb2", "ba1", "ba2-plastic"})
    add(fmt::format("threshold/{}", name), threshold, tuned(name));
}

void add_mutants(const std::vector<testing::Mutant>& mutants) {
  for (const testing::Mutant& mutant : mutants) {
    const Scenario scenario = default_scenario(mutant.info, 10);
    if (mutant.harmless.empty()) {
      add("mutant/" + mutant.info.name, power, scenario, growing(Goal::any));
    } else {
      add("harmless/" + mutant.info.name, find_nothing, scenario, SearchOptions{.grow = true});
    }
  }
}

void add_soak() {
  for (const ProtocolInfo* info : registered_protocols()) {
    if (!info->unsafe.empty()) continue;
    add("soak/" + info->name, find_nothing, default_scenario(*info, 10),
        SearchOptions{.executions = 10'000'000, .grow = true});
  }
}

}  // namespace
}  // namespace sleepysim

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  const std::vector<sleepysim::testing::Mutant> mutants = sleepysim::testing::all_mutants();
  sleepysim::add_speed();
  sleepysim::add_known_attacks();
  sleepysim::add_mutants(mutants);
  sleepysim::add_soak();
  const std::string filter = benchmark::GetBenchmarkFilter();
  benchmark::RunSpecifiedBenchmarks(filter.empty() ? "-^soak/" : filter);
  return 0;
}
