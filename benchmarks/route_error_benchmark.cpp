// `route` against `flow`: the error in each round's slowest delay, in per cent, on every built-in
// platform and generator. A row fails if any round is off by more than 15%.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "platforms/platform.hpp"
#include "runner/run.hpp"
#include "tests/harness/traffic.hpp"

namespace sleepysim {
namespace {

Preparation prepare(const std::string& protocol, int parties, const std::string& network) {
  const std::string yaml =
      fmt::format("protocol: {}\nparties: {}\nnetwork: {{{}}}\n", protocol, parties, network);
  return prepare_scenario(read_scenario(parse_yaml(yaml, "benchmark"), {}));
}

void add_errors(const Plan& plan, const Preparation& prepared, std::vector<double>& errors) {
  for (const double error :
       testing::route_errors(plan, prepared.deployment.value_or(Deployment{}))) {
    errors.push_back(100 * error);
  }
}

std::vector<double> errors_on(const std::string& platform) {
  std::vector<double> errors;
  for (const int parties : {4, 10, 16, 32, 48, 64}) {
    for (const char* bandwidth : {"100Mbps", "1Gbps", "10Gbps"}) {
      const Preparation prepared =
          prepare("bb2", parties, fmt::format("platform: {}, bandwidth: {}", platform, bandwidth));
      for (const std::uint64_t bytes : {200, 2'000, 7'000, 20'000, 70'000, 200'000}) {
        add_errors(testing::three_patterns(parties, bytes), prepared, errors);
      }
    }
  }
  const std::string strained = "platform: " + platform +
                               ", bandwidth: 20Mbps, value_size: 20kB, jitter: 20%, "
                               "placement: weighted, sign_time: 20us, verify_time: 10us";
  for (const char* protocol : {"bb2", "bb3", "ba2"}) {
    const Preparation prepared = prepare(protocol, 40, strained);
    add_errors(prepared.plan, prepared, errors);
  }
  return errors;
}

void route_error(benchmark::State& state, const std::string& platform) {
  std::vector<double> errors;
  while (state.KeepRunning()) errors = errors_on(platform);
  state.counters["rounds"] = static_cast<double>(errors.size());
  state.counters["lowest"] = std::ranges::min(errors);
  state.counters["highest"] = std::ranges::max(errors);
  for (double& error : errors) error = std::abs(error);
  std::ranges::sort(errors);
  state.counters["median_size"] = errors[errors.size() / 2];
  state.counters["p90_size"] = errors[errors.size() * 9 / 10];
  if (errors.back() > 15) {
    state.SkipWithError(fmt::format("a round is off by {:.1f}%", errors.back()).c_str());
  }
}

}  // namespace
}  // namespace sleepysim

int main(int count, char** arguments) {
  for (const auto& [name, summary] : sleepysim::list_platforms()) {
    benchmark::RegisterBenchmark(name.c_str(), sleepysim::route_error, name)
        ->Iterations(1)
        ->Unit(benchmark::kSecond);
  }
  benchmark::Initialize(&count, arguments);
  benchmark::RunSpecifiedBenchmarks();
}
