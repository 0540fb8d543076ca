// Measures work in a process of its own, so that it gets a fresh SimGrid and its own peak memory.
#pragma once

#include <benchmark/benchmark.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "runner/run.hpp"
#include "support/process.hpp"
#include "support/system.hpp"

namespace sleepysim::benchmarks {

struct Counts {
  double deliveries = 0;
  int rounds = 0;
  /// The most in one round. Zero unless the work counts them.
  int distinct_views = 0;
};

struct Measurement {
  Counts counts;
  /// User and system time.
  double seconds = 0;
  double peak_megabytes = 0;

  double deliveries_per_second() const { return counts.deliveries / seconds; }
};

using Work = std::function<Counts()>;

/// The user and system time of the children that have ended.
inline double seconds_in_children() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

inline Measurement measure_once(const Work& work) {
  Measurement result;
  const auto measured = [&] {
    result.counts = work();
    result.peak_megabytes = static_cast<double>(os::peak_memory_bytes()) / 1e6;
    return write(STDOUT_FILENO, &result, sizeof result) == sizeof result ? 0 : 1;
  };
  const ScratchFile answer;
  const double before = seconds_in_children();
  ChildProcess(measured, {.out = answer.descriptor(), .err = STDERR_FILENO}).wait();
  const std::string bytes = answer.content();
  if (bytes.size() != sizeof result) throw std::runtime_error("the measured process failed");
  std::memcpy(&result, bytes.data(), sizeof result);
  result.seconds = seconds_in_children() - before;
  return result;
}

/// The median of three, or a single one if it takes over 5 seconds.
inline Measurement measure(const Work& work) {
  std::vector<Measurement> all{measure_once(work)};
  while (all.size() < 3 && all.front().seconds < 5) all.push_back(measure_once(work));
  std::ranges::sort(all, {}, &Measurement::seconds);
  return all[all.size() / 2];
}

/// Adds a row whose time is the work's. `compare` may add counters.
inline void add_row(
    const std::string& name, const Work& work,
    const std::function<void(benchmark::State&, const Measurement&)>& compare = {}) {
  const auto body = [=](benchmark::State& state) {
    while (state.KeepRunning()) {
      const Measurement result = measure(work);
      state.SetIterationTime(result.seconds);
      state.counters["peak_MB"] = result.peak_megabytes;
      state.counters["rounds"] = result.counts.rounds;
      if (compare) compare(state, result);
    }
  };
  benchmark::RegisterBenchmark(name.c_str(), body)
      ->Iterations(1)
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
}

/// Throws unless every correct party decided, so that no figure comes from a run cut short.
inline Counts counts_of(const Record& record) {
  if (check_termination(record).violated()) throw std::runtime_error("the run did not end");
  return {static_cast<double>(traffic_of(record).deliveries),
          static_cast<int>(record.rounds.size())};
}

/// Reads a scenario, loads its platform, runs it to halting and checks it.
inline Work whole_run(const std::string& yaml) {
  return [yaml] {
    return counts_of(run_scenario(read_scenario(parse_yaml(yaml, "benchmark"), {})).record);
  };
}

inline int run_rows(int count, char** arguments) {
  benchmark::Initialize(&count, arguments);
  if (benchmark::ReportUnrecognizedArguments(count, arguments)) return 2;
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}

}  // namespace sleepysim::benchmarks
