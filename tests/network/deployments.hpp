// What the tests of gossip, link faults and `flow` share.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <tuple>
#include <vector>

#include "runner/run.hpp"
#include "sim/network/network.hpp"

namespace sleepysim::testing {

constexpr Time in_ms(double milliseconds) {
  return static_cast<Time>(milliseconds * 1e6);
}

/// `network` is the inside of a scenario's `network: {...}`.
inline Scenario network_scenario(int parties, const std::string& network,
                                 const std::string& more = "protocol: bb2") {
  return read_scenario(
      parse_yaml(more + "\nparties: " + std::to_string(parties) + "\nnetwork: {" + network + "}\n",
                 "test.yaml"),
      {});
}

inline Deployment deployment_for(int parties, const std::string& network) {
  return prepare_scenario(network_scenario(parties, network)).deployment.value_or(Deployment{});
}

inline std::vector<Transmission> one_message(PartyId sender, std::uint64_t bytes,
                                             const PartySet& to = {}) {
  return {{sender, {bytes}, to.empty() ? nullptr : std::make_shared<const PartySet>(to)}};
}

/// By burst, message and recipient.
using ReceiptTimes = std::map<std::tuple<int, int, PartyId>, Time>;

/// Lets time pass on a simulated network, and notes when each copy came.
inline void collect_receipts(Network& network, Time until, ReceiptTimes& times) {
  for (Time now = -1; now != until;) {
    std::vector<Receipt> receipts;
    now = network.await_receipts(until, receipts);
    for (const Receipt& receipt : receipts) {
      const bool is_new =
          times.try_emplace({receipt.burst, receipt.index, receipt.recipient}, now).second;
      if (!is_new) throw std::logic_error("a copy came twice");
    }
  }
}

/// Runs `code` as SimGrid's only actor, and passes on what it throws.
void run_as_actor(const std::function<void()>& code);

}  // namespace sleepysim::testing
