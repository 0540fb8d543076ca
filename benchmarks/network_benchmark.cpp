// What the network models cost: `flow` beside plain SimGrid, `route` as parties and sites grow,
// and gossip.
#include <fmt/format.h>

#include "benchmarks/harness/plain_simgrid.hpp"

namespace sleepysim::benchmarks {
namespace {

/// Aggregated signatures keep every message under 400 bytes, and a given Delta makes it one pass.
Work flow_of_small_messages(int parties, const std::string& more) {
  const Work run = whole_run(fmt::format(
      "protocol: bb2\nparties: {}\nnetwork: {{model: flow, signatures: bls, delta: 1s, {}}}\n",
      parties, more));
  return [=] {
    Counts counts = run();
    // A party's message to itself is no communication.
    counts.deliveries *= (parties - 1.0) / parties;
    return counts;
  };
}

Work route_run(int parties, const std::string& platform) {
  return whole_run(
      fmt::format("protocol: bb2\nparties: {}\nnetwork: {{platform: {}}}\n", parties, platform));
}

Work world_run(const std::string& protocol, int parties, const std::string& more) {
  return whole_run(fmt::format("protocol: {}\nparties: {}\nnetwork: {{platform: world, {}}}\n",
                               protocol, parties, more));
}

void add_gossip_rows() {
  for (const int parties : {250, 1'000}) {
    add_row(fmt::format("gossip/{}/auto", parties), world_run("bb2", parties, "spread: gossip"));
  }
  add_row("gossip/1000/one_pass", world_run("bb2", 1'000, "spread: gossip, delta: 60s"));
  add_row("gossip/1000/tcp_loss_one_pass",
          world_run("bb2", 1'000,
                    "spread: gossip, delta: 60s, transport: tcp, loss: 0.1%, jitter: 10%"));
  add_row("gossip/1000/simplex", world_run("simplex", 1'000, "spread: gossip, delta: 5s"));
}

void add_network_rows() {
  add_row("flow/128/world", flow_of_small_messages(128, "platform: world"), compare_with_mailboxes);
  add_row("flow/128/star",
          flow_of_small_messages(128, "platform: {generator: star, sites: 128}, jitter: 50%"),
          compare_with_mailboxes);
  add_row("flow/256/world", flow_of_small_messages(256, "platform: world"), compare_with_mailboxes);
  add_row("flow/128/simplex", world_run("simplex", 128, "model: flow, delta: 1s, jitter: 10%"),
          compare_with_mailboxes);
  for (const int parties : {2'500, 5'000, 10'000, 20'000}) {
    add_row(fmt::format("route/{}/world", parties), route_run(parties, "world"));
  }
  for (const int parties : {100, 1'000}) {
    add_row(fmt::format("route/{}/750_sites", parties),
            route_run(parties, "{generator: scale-free, sites: 750, bandwidth: 10Gbps}"));
  }
}

}  // namespace
}  // namespace sleepysim::benchmarks

int main(int count, char** arguments) {
  sleepysim::benchmarks::add_network_rows();
  sleepysim::benchmarks::add_gossip_rows();
  return sleepysim::benchmarks::run_rows(count, arguments);
}
