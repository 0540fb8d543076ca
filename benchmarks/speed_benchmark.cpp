// Whole runs of 1,000 parties on `world` under `route`, with `delta: auto`, beside plain SimGrid.
// A multicast is stored once here, and counts as a delivery to each party.
#include <fmt/format.h>

#include "benchmarks/harness/plain_simgrid.hpp"

namespace sleepysim::benchmarks {
namespace {

// A third of the parties, the leader among them, show each half of the others a different value.
constexpr const char* two_personas = R"(
groups: {C: 0-332, A: 333-665, B: 666-999}
adversary:
  corrupt: C
  personas:
    - {parties: C, input: 0, to: {0-: [A, C]}}
    - {parties: C, input: 1, to: {0-: [B, C]}}
)";

void add_speed_rows(const std::string& protocol) {
  const std::string honest =
      fmt::format("protocol: {}\nparties: 1000\nnetwork: {{platform: world}}\n", protocol);
  add_row(protocol + "/honest", whole_run(honest), compare_with_mailboxes);
  add_row(protocol + "/personas", whole_run(honest + two_personas),
          [honest](benchmark::State& state, const Measurement& result) {
            state.counters["x_honest_time"] = result.seconds / measure(whole_run(honest)).seconds;
          });
}

}  // namespace
}  // namespace sleepysim::benchmarks

int main(int count, char** arguments) {
  for (const char* protocol :
       {"bb2", "bb2-up", "bb3", "ba1", "ba1-static", "ba2", "ba2-plastic", "ba2-up"}) {
    sleepysim::benchmarks::add_speed_rows(protocol);
  }
  return sleepysim::benchmarks::run_rows(count, arguments);
}
