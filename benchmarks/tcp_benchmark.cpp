// What TCP costs beside the ideal transport, and what one party's burst costs among many that
// overlap.
#include <fmt/format.h>

#include "benchmarks/harness/isolated.hpp"
#include "sim/network/direct_network.hpp"
#include "sim/simgrid/simgrid_platform.hpp"

namespace sleepysim::benchmarks {
namespace {

std::string bb2_on_world(int parties, const std::string& network) {
  return fmt::format("protocol: bb2\nparties: {}\nnetwork: {{platform: world, {}}}\n", parties,
                     network);
}

void add_runs(int parties) {
  const Work ideal = whole_run(bb2_on_world(parties, "transport: ideal"));
  add_row(fmt::format("bb2/{}/ideal", parties), ideal);
  for (const char* settings :
       {"connections: idle", "connections: cold", "loss: 0.1%", "loss: 1%"}) {
    add_row(fmt::format("bb2/{}/tcp, {}", parties, settings),
            whole_run(bb2_on_world(parties, fmt::format("transport: tcp, {}", settings))),
            [ideal](benchmark::State& state, const Measurement& result) {
              state.counters["times_ideal"] = result.seconds / measure(ideal).seconds;
            });
  }
}

/// As an event-driven protocol sends: 1,000 parties in turn, every fourth with a certificate.
void add_bursts(const std::string& transport, int count) {
  const Work work = [=] {
    const std::string yaml = bb2_on_world(1'000, "jitter: 10%, transport: " + transport);
    Deployment deployment = prepare_scenario(read_scenario(parse_yaml(yaml, "benchmark"), {}))
                                .deployment.value_or(Deployment{});
    deployment.overlapping_bursts = true;
    const auto network = make_direct_network(deployment, SimGridPlatform(deployment).site_routes());
    for (int burst = 0; burst < count; ++burst) {
      const Transmission message{burst * 7 % 1'000, {burst / 1'000 % 4 == 3 ? 43'000U : 150U}};
      network->transmit(Time{150'000} * burst, {&message, 1});
      for (PartyId recipient = 0; recipient < 33; ++recipient) {
        benchmark::DoNotOptimize(network->arrival(burst, 0, recipient));
      }
      benchmark::DoNotOptimize(network->slowest(burst));
      network->forget(burst);
    }
    return Counts{};
  };
  add_row(fmt::format("bursts/{}/{}", count, transport), work,
          [count](benchmark::State& state, const Measurement& result) {
            state.counters["us_each"] = 1e6 * result.seconds / count;
          });
}

}  // namespace
}  // namespace sleepysim::benchmarks

int main(int count, char** arguments) {
  using namespace sleepysim::benchmarks;
  for (const int parties : {1'000, 10'000}) add_runs(parties);
  for (const char* transport : {"ideal", "tcp"}) {
    for (const int bursts : {40'000, 1'000'000}) add_bursts(transport, bursts);
  }
  return run_rows(count, arguments);
}
