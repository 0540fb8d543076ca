// What parties' code has asked for, until the engine carries it out.
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <vector>

#include "sim/model/store.hpp"
#include "sim/network/network.hpp"

namespace sleepysim {

struct Outgoing {
  static constexpr SetId everyone = empty_set;

  MessageId message = 0;
  SetId to = everyone;
  /// The view that its sender was in.
  int view = 0;

  bool operator==(const Outgoing&) const = default;
  Transmission transmission(Store& store, const Cost& cost) const {
    return {
        store.signed_message(message).signer, cost,
        to == everyone ? nullptr : std::make_shared<const PartySet>(store.parties(to).to_set())};
  }
};

struct Timer {
  int number = 0;
  Time due = 0;

  bool operator==(const Timer&) const = default;
};

class Outbox {
 public:
  std::vector<Outgoing> messages;
  /// Those that were set, which the replica holds too.
  std::vector<Timer> timers;

  void clear() {
    messages.clear();
    timers.clear();
  }

  SetId as_set(SetTable& sets) {
    ids_.clear();
    for (const Outgoing& each : messages) ids_.push_back(each.message);
    return sets.of_members(ids_);
  }

  /// Calls `visit(messages, to)` for each distinct audience.
  template <typename Visit>
  void for_each_audience(SetTable& sets, const Visit& visit) {
    const auto is_multicast = [](const Outgoing& each) { return each.to == Outgoing::everyone; };
    if (std::ranges::all_of(messages, is_multicast)) return visit(as_set(sets), Outgoing::everyone);
    std::map<SetId, std::vector<MessageId>> by_audience;
    for (const Outgoing& each : messages) by_audience[each.to].push_back(each.message);
    for (const auto& [to, ids] : by_audience) visit(sets.of_members(ids), to);
  }

 private:
  std::vector<MessageId> ids_;
};

}  // namespace sleepysim
