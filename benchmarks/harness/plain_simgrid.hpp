// Two programs written straight on SimGrid, to measure against. Each needs a process of its own.
#pragma once

#include <string>
#include <vector>

#include <simgrid/s4u.hpp>

#include "benchmarks/harness/isolated.hpp"
#include "sim/simgrid/versions.hpp"

namespace sleepysim::benchmarks {

namespace s4u = simgrid::s4u;

inline s4u::Engine& plain_engine() {
  xbt_log_control_set("root.threshold:critical");
  auto* engine = new s4u::Engine("plain");
  s4u::Engine::set_config("network/model:CM02");
  s4u::Engine::set_config("network/crosstraffic:0");
  s4u::Engine::set_config("contexts/stack-size:128");
  return *engine;
}

/// 128 hosts on a star of 100 Mbit/s links, with 5 to 70 ms of latency each. In each round, each
/// sends 200 bytes to every other's mailbox, and both ends own the communication.
inline Counts mailbox_per_pair() {
  constexpr int hosts = 128;
  constexpr int rounds = 4;
  const s4u::Engine& engine = plain_engine();
  s4u::NetZone* zone = any_simgrid::first_star_zone("star");
  std::vector<s4u::Mailbox*> mailboxes;
  const auto exchange = [&](int self) {
    int sent = 0;
    int* received = nullptr;
    for (int round = 1; round <= rounds; ++round) {
      std::vector<s4u::CommPtr> owned;
      for (int other = 0; other < hosts; ++other) {
        if (other == self) continue;
        owned.push_back(mailboxes[self]->get_async(&received));
        owned.push_back(mailboxes[other]->put_async(&sent, 200));
      }
      for (const s4u::CommPtr& communication : owned) communication->wait();
      s4u::this_actor::sleep_until(round);
    }
  };
  for (int index = 0; index < hosts; ++index) {
    const std::string name = std::to_string(index);
    s4u::Host* host = any_simgrid::add_host(*zone->get_impl(), name);
    any_simgrid::add_spoke(*zone, *host, 12.5e6, 0.005 + 0.065 * index / (hosts - 1));
    mailboxes.push_back(s4u::Mailbox::by_name(name));
  }
  zone->seal();
  for (int index = 0; index < hosts; ++index) {
    any_simgrid::start_actor("party", s4u::Host::by_name(std::to_string(index)),
                             [&exchange, index] { exchange(index); });
  }
  engine.run();
  return {hosts * (hosts - 1) * rounds, rounds};
}

inline const Measurement& mailbox_baseline() {
  static const Measurement baseline = measure(mailbox_per_pair);
  return baseline;
}

/// Gives a row its deliveries a second, and their ratio to those of `mailbox_per_pair`.
inline void compare_with_mailboxes(benchmark::State& state, const Measurement& result) {
  state.counters["deliveries/s"] = result.deliveries_per_second();
  state.counters["baseline/s"] = mailbox_baseline().deliveries_per_second();
  state.counters["x_baseline"] =
      result.deliveries_per_second() / mailbox_baseline().deliveries_per_second();
}

/// Actors that do nothing but wake once a round.
inline Counts bare_actors(int actors, int rounds) {
  const s4u::Engine& engine = plain_engine();
  s4u::NetZone* zone = any_simgrid::first_star_zone("star");
  s4u::Host* host = any_simgrid::add_host(*zone->get_impl(), "host");
  zone->seal();
  for (int index = 0; index < actors; ++index) {
    any_simgrid::start_actor("party", host, [rounds] {
      for (int round = 1; round <= rounds; ++round) s4u::this_actor::sleep_until(round);
    });
  }
  engine.run();
  return {0, rounds};
}

}  // namespace sleepysim::benchmarks
