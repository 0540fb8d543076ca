// What each strategy costs beside a silent one, what schedules cost, and how fast a trace loads.
#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <string>

#include "runner/run.hpp"

namespace sleepysim {
namespace {

Scenario attacked(const std::string& protocol, int parties, NetworkModel model) {
  Scenario scenario = default_scenario(*find_protocol(protocol), parties);
  scenario.network.model = model;
  scenario.inputs.random = true;
  scenario.adversary.corrupt = {.form = Corruption::Form::most, .leader = true};
  return scenario;
}

/// A strategy may lengthen the run, so the rounds are shown too.
void whole_runs(benchmark::State& state, Scenario scenario) {
  double rounds = 0;
  while (state.KeepRunning()) {
    scenario.seed = (scenario.seed + 1) % 8;
    rounds += static_cast<double>(run_scenario(scenario).record.rounds.size());
  }
  state.counters["rounds"] = {rounds, benchmark::Counter::kAvgIterations};
}

void add_runs(const std::string& name, const Scenario& scenario, int runs) {
  benchmark::RegisterBenchmark(name.c_str(), whole_runs, scenario)
      ->Iterations(runs)
      ->Unit(benchmark::kMillisecond);
}

void write_trace(const std::filesystem::path& file, bool as_csv) {
  constexpr int parties = 10'000;
  constexpr int intervals = 100;
  Random random(1);
  std::ofstream out(file);
  if (as_csv) out << "party,start,end\n";
  for (int party = 0; party < parties; ++party) {
    if (!as_csv) out << party << ' ' << intervals;
    int end = 0;
    for (int index = 0; index < intervals; ++index) {
      const int start = end + random.below(7200);
      end = start + random.below(14'400);
      out << (as_csv ? fmt::format("{},{},{}\n", party, start, end)
                     : fmt::format(" {} {}", start, end));
    }
    if (!as_csv) out << '\n';
  }
}

/// A million intervals are read, and the corrupt set is fitted to them.
void load_trace(benchmark::State& state, bool as_csv) {
  const auto file =
      std::filesystem::temp_directory_path() / fmt::format("sleepysim-trace-{}", getpid());
  write_trace(file, as_csv);
  Scenario scenario = attacked("bb3", 10'000, NetworkModel::lockstep);
  scenario.adversary.participation = parse_yaml("{kind: trace, offset: 1d, round: 10min}", "");
  scenario.adversary.participation.set("file", Node::scalar(file.string()));
  const Instance instance(*scenario.protocol, scenario.parameters);
  while (state.KeepRunning()) {
    state.counters["corrupt"] =
        assemble_adversary(scenario.adversary, {instance, 0, scenario.max_rounds, {}})
            .corrupt.size();
  }
  std::filesystem::remove(file);
}

void add_benchmarks() {
  for (const CatalogueEntry& strategy : list_adaptive_strategies()) {
    Scenario scenario = attacked("bb2", 1000, NetworkModel::lockstep);
    scenario.adversary.corrupt = {.form = Corruption::Form::share, .share = 0.2};
    scenario.adversary.strategy = Node::scalar(strategy.name);
    add_runs("adaptive/bb2/" + strategy.name, scenario, 8);
  }
  for (const char* protocol : {"bb2", "bb2-up", "bb3", "ba1", "ba1-static", "ba2"}) {
    for (const CatalogueEntry& strategy : list_strategies()) {
      Scenario scenario = attacked(protocol, 1000, NetworkModel::bounded);
      scenario.adversary.strategy = Node::scalar(strategy.name);
      add_runs(fmt::format("bounded/{}/{}", protocol, strategy.name), scenario, 8);
      scenario.network.model = NetworkModel::lockstep;
      add_runs(fmt::format("lockstep/{}/{}", protocol, strategy.name), scenario, 32);
    }
  }
  for (const int parties : {10'000, 100'000}) {
    for (const std::string& schedule : schedules_within(Participation::dynamic)) {
      Scenario scenario = attacked("bb3", parties, NetworkModel::lockstep);
      scenario.adversary.participation = Node::scalar(schedule);
      add_runs(fmt::format("schedule/{}/{}", parties, schedule), scenario, 1);
    }
  }
  benchmark::RegisterBenchmark("trace/csv", load_trace, true)->Unit(benchmark::kMillisecond);
  benchmark::RegisterBenchmark("trace/counted", load_trace, false)->Unit(benchmark::kMillisecond);
}

}  // namespace
}  // namespace sleepysim

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  sleepysim::add_benchmarks();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
