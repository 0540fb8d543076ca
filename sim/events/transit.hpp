// An event-driven protocol's messages in transit, in the order of their arrivals.
#pragma once

#include <map>
#include <optional>
#include <queue>
#include <span>
#include <vector>

#include "sim/engine/interference.hpp"
#include "sim/engine/outbox.hpp"
#include "sim/engine/record.hpp"

namespace sleepysim {

class Compaction;

/// A message as it leaves its sender.
struct Posted {
  Outgoing outgoing;
  PartyId sender = 0;
  Time sent = 0;
  Cost cost{};
  bool corrupt = false;
  /// Where the adversary chose one for its own message, which then crosses no link.
  std::optional<Time> delay{};
};

class Transit {
 public:
  /// Delays go into `record`. All three must outlive the run.
  void reset(Record& record, const Timing& timing, Interference& interference);

  void set_delay(DelayRule rule);
  /// Messages of the current instant, which it takes out of `posted`.
  void send(std::vector<Posted>& posted);
  void take_receipts(std::span<const Receipt> receipts);

  /// `never` if no arrival is known.
  Time next_arrival() const { return due_.empty() ? never : due_.top().time; }
  bool is_empty() const { return due_.empty() && unreceived_.empty(); }
  /// About how many messages it holds, and in how much memory.
  std::size_t messages() const { return due_.size() + unreceived_.size(); }
  std::size_t bytes() const { return stops_ * sizeof(Stop); }

  /// Calls `receive(posted, recipient)` for every copy that arrives by `now`, in the order of
  /// sending. `receive` must not send.
  template <typename Receive>
  void deliver(Time now, const Receive& receive) {
    while (next_arrival() <= now) {
      const Due due = due_.top();
      due_.pop();
      Flight& flight = flights_[due.flight];
      for (; !flight.stops.empty() && flight.stops.back().time <= now; flight.stops.pop_back()) {
        --stops_;
        const int target = flight.stops.back().target;
        if (target >= 0) {
          receive(flight.posted, target);
        } else {
          for (const PartyId party : (*classes_)[-1 - target]) receive(flight.posted, party);
        }
      }
      if (flight.stops.empty()) {
        unused_.push_back(due.flight);
      } else {
        due_.push({flight.stops.back().time, due.order, due.flight});
      }
    }
  }

  /// Appends the messages to that party that have not reached all their recipients.
  void under_way_to(PartyId party, std::vector<MessageId>& messages) const;
  void visit_ids(Compaction& compaction);

 private:
  struct Stop {
    Time time = 0;
    /// A party, or -1 less the number of a recipient class.
    int target = 0;
  };

  struct Flight {
    Posted posted;
    /// The latest first.
    std::vector<Stop> stops;
  };

  struct Due {
    Time time = 0;
    std::uint64_t order = 0;
    std::size_t flight = 0;
    friend auto operator<=>(const Due&, const Due&) = default;
  };

  /// A burst that a simulated network has yet to deliver.
  struct Unreceived {
    std::vector<Posted> messages;
    std::size_t copies = 0;
  };

  /// Where a message is in the network's count. No burst for one that crosses no link.
  struct BurstPlace {
    int burst = -1;
    int index = 0;
  };

  void transmit(std::span<const Posted> burst);
  void schedule(const Posted& posted, BurstPlace place, std::optional<PartyId> only = std::nullopt);
  Time unheld_arrival(const Posted& posted, BurstPlace place, PartyId recipient) const;
  Time held_arrival(const Posted& posted, BurstPlace place, PartyId recipient, Time unheld);
  /// Sends off the flight that `schedule` has filled.
  void launch();
  void find_rules(const Posted& posted);
  void note_delay(const Posted& posted, BurstPlace place, Slowest slowest);
  bool is_addressed(const Posted& posted, PartyId party) const;

  Record* record_ = nullptr;
  const Timing* timing_ = nullptr;
  Interference* interference_ = nullptr;
  const std::vector<std::vector<PartyId>>* classes_ = nullptr;
  /// In the order of their rounds.
  std::vector<DelayRule> rules_;
  /// Those for the message in hand, the last first.
  std::vector<const DelayRule*> matching_;
  std::vector<Flight> flights_;
  std::vector<std::size_t> unused_;
  std::priority_queue<Due, std::vector<Due>, std::greater<>> due_;
  std::map<int, Unreceived> unreceived_;
  std::vector<Transmission> transmissions_;
  std::uint64_t scheduled_ = 0;
  std::size_t stops_ = 0;
  int bursts_ = 0;
};

}  // namespace sleepysim
