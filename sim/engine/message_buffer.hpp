// A round protocol's messages in transit, and what each inbox knows at an instant.
//
// A dispatch is stored once. An inbox takes it whole when all of it has arrived, and in parts only
// while some of it is still on its way. Parties that get messages at the same instants share those
// parts, and differ only by their own messages.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "sim/engine/interference.hpp"
#include "sim/engine/outbox.hpp"
#include "sim/engine/record.hpp"

namespace sleepysim {

class Compaction;

struct Inbox {
  SetId known = empty_set;
  /// `known`, less the party's own messages that its neighbours do not have yet.
  SetId shared = empty_set;
  /// Every flight before this one is wholly in `shared`, or was not for this inbox.
  std::uint32_t cursor = 0;
  /// Of the flights before this one, nothing more arrives before `next_arrival`.
  std::uint32_t scanned = 0;
  Time next_arrival = 0;
};

struct ReadRequest {
  PartyId party = 0;
  Time now = 0;
  /// Dispatches of this round and later are left unread.
  Round before = 0;
  /// By round, the senders whose messages are dropped.
  std::span<const SetId> ignored{};
};

class MessageBuffer {
 public:
  /// Dispatches and each round's slowest delay go into `record`. All three must outlive the run.
  void reset(Record& record, const Timing& timing, Interference& interference);

  /// Correct parties' messages, ordered by sender, with their costs if there is a network.
  void send(Round round, Time now, std::span<const Outgoing> messages,
            std::span<const Transmission> transmissions, bool in_step);
  void send_corrupt(Round round, Time now, SetId messages, SetId to, std::optional<Time> delay);
  /// Sends on, to all, the corrupt messages that have reached one of those parties.
  void relay(Round round, Time now, const PartySet& relayers);
  /// For the current round. On a network, a message takes at least as long as the network needs.
  void set_delay(DelayRule rule);
  /// Works out which dispatches are wholly timed. Call it once the adversary has set its delays,
  /// and whenever time has passed.
  void settle();

  /// Brings the inbox up to the request's instant.
  void read(Inbox& inbox, const ReadRequest& request);
  /// The valid messages sent to anyone, with all that they carry.
  SetId everything_sent();
  /// Those of `wanted` that have come directly to the party by `now`, with their times.
  std::vector<Arrival> arrivals(PartyId party, Messages wanted, Time now);
  /// The distinct instants strictly between the two at which something reaches the party.
  std::vector<Time> arrival_instants(const Inbox& inbox, PartyId party, Time after, Time before);

  /// The round of the oldest correct message that has yet to reach somebody, if there is one.
  std::optional<Round> oldest_under_way(Time now) const;
  /// Drops old flights from before `unread`, which every inbox has, and hands over the others' ids.
  void visit_ids(Compaction& compaction, std::uint32_t unread);

 private:
  /// What has arrived of a flight at every instant from `since` to just before `until`.
  struct Part {
    SetId messages = empty_set;
    Time since = never;
    Time until = 0;
  };

  /// One message of a flight.
  struct Queued {
    MessageId message = 0;
    /// Its place in its burst.
    int index = 0;
    int senders_view = 0;
  };

  /// A dispatch under way.
  struct Flight {
    Round round = 0;
    Time time = 0;
    SetId messages = empty_set;
    SetId to = empty_set;
    /// The instant of its last arrival, or a bound on it. `never` while unknown.
    Time over = never;
    /// Its messages in `queue_`, by sender.
    std::size_t begin = 0;
    std::size_t end = 0;
    int burst = -1;
    bool corrupt = false;
    /// All of it arrives at `over`.
    bool arrives_at_once = false;
    /// It was sent in steps that skewed clocks began.
    bool skewed = false;
  };

  /// A reading that every party with such an inbox shares, as most do in most rounds.
  struct CommonReading {
    /// The inbox's `shared` and `cursor`, the request's `now` and `before`, and `end_flight`.
    std::tuple<SetId, std::uint32_t, Time, Round, std::size_t> key;
    Inbox after;
  };

  // Flights and queued messages keep their numbers when earlier ones are dropped.
  Flight& flight(std::size_t index) { return flights_[index - first_flight_]; }
  std::size_t end_flight() const { return first_flight_ + flights_.size(); }
  const Queued& queued(std::size_t position) const { return queue_[position - first_queued_]; }
  std::size_t end_queued() const { return first_queued_ + queue_.size(); }
  PartyId sender_at(std::size_t position) const {
    return store_->signed_message(queued(position).message).signer;
  }
  void add_correct(Flight flight);
  void add_corrupt(const Dispatch& dispatch);
  void drop_flights(std::size_t unread, Round horizon);

  // In flight_timing.cpp.
  void time_flight(Flight& flight);
  std::optional<Slowest> slowest_in_bulk(const Flight& flight);
  Slowest slowest_under_rules(const Flight& flight) const;
  Slowest scan_arrivals(Flight& flight, const std::vector<PartyId>& recipients);
  const std::vector<PartyId>& telling_recipients(const Flight& flight);
  void note_slowest(const Flight& flight, Slowest slowest);
  std::span<const DelayRule> rules_of(Round round) const;
  Time unheld_arrival(const Flight& flight, std::size_t position, PartyId recipient) const;
  /// The adversary's delays are those of `recipient`, and all else that of `stand_in`.
  Time arrival(const Flight& flight, std::size_t position, PartyId recipient,
               PartyId stand_in) const;

  /// Returns whether any other party would have read the same.
  bool read_flights(Inbox& inbox, const ReadRequest& request);
  void find_neighbours();
  Part time_part(const Flight& flight, PartyId party, PartyId neighbour, Time now);
  /// With `may_share`, it may leave the party's own messages out, and add them to `own_`.
  Part arrived_part(std::size_t index, PartyId party, Time now, bool may_share);
  template <typename Visit>
  void for_each_arrival(std::size_t first, PartyId party, const Visit& visit);

  Record* record_ = nullptr;
  Store* store_ = nullptr;
  const Timing* timing_ = nullptr;
  Interference* interference_ = nullptr;
  SetId everyone_ = empty_set;
  std::vector<Flight> flights_;
  std::vector<Queued> queue_;
  std::size_t first_flight_ = 0;
  std::size_t first_queued_ = 0;
  std::vector<DelayRule> rules_;
  std::size_t first_untimed_ = 0;
  int bursts_ = 0;
  int forgotten_bursts_ = 0;
  /// Corrupt flights that only some were sent, if correct parties relay.
  std::vector<std::size_t> unrelayed_;
  Inbox eavesdropper_;
  std::optional<CommonReading> last_reading_;
  bool has_partitions_ = false;
  std::vector<SetId> learned_;
  std::vector<MessageId> arrived_;
  std::vector<MessageId> own_;
  std::vector<PartyId> recipients_;
  /// For each party, its recipient class, and another of that class or itself. Empty until needed.
  std::vector<std::pair<int, PartyId>> neighbours_;
  /// By flight, recipient class, and a bit for each of the round's rules that holds for the party.
  std::map<std::tuple<std::size_t, int, std::uint64_t>, Part> parts_;
};

}  // namespace sleepysim
