// Long chains under `lockstep`: Goldfish at its authors' size, and how each chain's time and memory
// grow from 1,000 slots to 10,000.
#include <fmt/format.h>

#include "benchmarks/harness/isolated.hpp"
#include "sim/chain/chain_record.hpp"

namespace sleepysim::benchmarks {
namespace {

/// Throws unless the chain grew soundly, so that no figure comes from a run that stalled.
Work chain_run(const std::string& settings, int slots) {
  return [=] {
    const std::string yaml =
        fmt::format("{{{}, slots: {}, network: {{model: lockstep}}}}", settings, slots);
    const Outcome outcome = run_scenario(read_scenario(parse_yaml(yaml, "benchmark"), {}));
    if (outcome.verdicts.failure() != nullptr || outcome.record.chain->confirmed < slots / 4) {
      throw std::runtime_error("the chain failed");
    }
    return counts_of(outcome.record);
  };
}

void add_growth_row(const std::string& name, const std::string& settings) {
  add_row(name + "/10000_slots", chain_run(settings, 10'000),
          [settings](benchmark::State& state, const Measurement& longer) {
            const Measurement shorter = measure(chain_run(settings, 1'000));
            state.counters["x_time_of_1000"] = longer.seconds / shorter.seconds;
            state.counters["x_memory_of_1000"] = longer.peak_megabytes / shorter.peak_megabytes;
          });
}

void add_chain_rows() {
  const std::string tenth_asleep = "adversary: {participation: {kind: subset, awake: 90%}}";
  const std::string churn = "adversary: {participation: {kind: stable, online: 90, offline: 10}}";
  const std::string committees =
      "protocol: goldfish, parties: 1000, options: {propose_chance: 0.003, vote_chance: 0.1}, ";
  add_growth_row("goldfish/1000", committees + tenth_asleep);
  add_growth_row("goldfish_with_churn/1000", committees + churn);
  for (const char* protocol :
       {"goldfish", "rlmd-ghost", "lmd-ghost", "tob-svd", "longest-chain", "bb2"}) {
    add_growth_row(fmt::format("{}/100", protocol),
                   fmt::format("protocol: {}, parties: 100, {}", protocol, churn));
  }
  for (const char* protocol : {"simplex", "minimmit", "hotstuff-chained"}) {
    add_growth_row(fmt::format("{}/100", protocol),
                   fmt::format("protocol: {}, parties: 100", protocol));
  }
}

}  // namespace
}  // namespace sleepysim::benchmarks

int main(int count, char** arguments) {
  sleepysim::benchmarks::add_chain_rows();
  return sleepysim::benchmarks::run_rows(count, arguments);
}
