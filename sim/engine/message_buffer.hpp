// Messages in transit, and what each inbox knows at an instant.
//
// A dispatch is stored once. An inbox takes it whole when all of it has arrived, and
// in parts only while some of it is still on its way. On a network, parties that get messages at
// the same instants share those parts, and differ only by their own messages.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "sim/engine/record.hpp"
#include "sim/engine/timing.hpp"
#include "sim/model/store.hpp"

namespace sleepysim {

struct Inbox {
  SetId known = empty_set;
  /// `known`, less the party's own messages that its neighbours do not have yet.
  SetId shared = empty_set;
  /// Every dispatch before this one is wholly in `shared`, or was not for this inbox.
  std::uint32_t cursor = 0;
};

struct ReadRequest {
  PartyId party = 0;
  Time now = 0;
  /// Dispatches of this round and later are left unread.
  Round before = 0;
  /// By round, the senders whose messages are dropped.
  std::span<const SetId> ignored{};
};

struct DelayRule {
  Round round = 0;
  PartySet from;
  PartySet to;
  Time ticks = 1;
};

class MessageBuffer {
 public:
  /// Dispatches and each round's slowest delay go into `record`.
  void reset(Record& record, const Timing& timing);

  /// Correct parties' messages, ordered by sender, with their costs if there is a network.
  void multicast(Round round, Time now, std::span<const MessageId> messages,
                 std::span<const Transmission> transmissions);
  void send_corrupt(Round round, Time now, SetId messages, SetId to, std::optional<Time> delay);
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

 private:
  /// What has arrived of a dispatch at every instant from `since` to just before `until`.
  struct Part {
    SetId messages = empty_set;
    Time since = never;
    Time until = 0;
  };

  /// The rest of what is known of the dispatch with the same index.
  struct InFlight {
    /// The instant of its last arrival, or a bound on it. `never` while unknown.
    Time over = never;
    /// Its messages in `queue_`, in the network's order.
    std::size_t begin = 0;
    std::size_t end = 0;
    int burst = -1;
  };

  void add(const Dispatch& dispatch, InFlight flight);
  void time_flight(std::size_t index);
  Slowest slowest_under_policy(std::size_t index) const;
  Slowest slowest_under_rules(std::size_t index) const;
  void note_slowest(const Dispatch& dispatch, Slowest slowest);
  std::span<const DelayRule> rules_of(Round round) const;
  Time arrival(std::size_t index, std::size_t position, PartyId recipient) const {
    return arrival(index, position, recipient, recipient);
  }
  /// The network is asked about `stand_in`, and the adversary's delays about `recipient`.
  Time arrival(std::size_t index, std::size_t position, PartyId recipient, PartyId stand_in) const;
  void find_neighbours();
  Part time_part(std::size_t index, PartyId party, PartyId neighbour, Time now);
  /// With `may_share`, it may leave the party's own messages out, and add them to `own_`.
  SetId arrived_part(std::size_t index, PartyId party, Time now, bool may_share);
  template <typename Visit>
  void for_each_arrival(std::size_t first, PartyId party, const Visit& visit);

  Record* record_ = nullptr;
  Store* store_ = nullptr;
  Timing timing_;
  SetId everyone_ = empty_set;
  std::vector<InFlight> flights_;
  std::vector<MessageId> queue_;
  std::vector<DelayRule> rules_;
  std::size_t first_untimed_ = 0;
  int bursts_ = 0;
  Inbox eavesdropper_;
  std::vector<SetId> learned_;
  std::vector<MessageId> arrived_;
  std::vector<MessageId> own_;
  /// For each party, another of its recipient class, or itself. Empty until a part is needed.
  std::vector<PartyId> neighbours_;
  /// By dispatch, recipient class, and a bit for each of the round's rules that holds for the
  /// party.
  std::map<std::tuple<std::size_t, int, std::uint64_t>, Part> parts_;
};

}  // namespace sleepysim
