// An event-driven protocol's execution: each party acts as messages arrive and timers run out.
#pragma once

#include <queue>
#include <vector>

#include "sim/engine/execution.hpp"
#include "sim/events/knowledge.hpp"
#include "sim/events/transit.hpp"

namespace sleepysim {

class EventExecution final : public Execution, Powers, ViewSource {
 public:
  void serve(PartyId party) override;
  Time next_timer(PartyId party) const override;
  Response imagine(PartyId party, SetId messages) override;
  std::optional<Round> replay_alone(PartyId party, const Instance& fresh) override;

 private:
  using Cause = Reaction::Cause;

  /// What a party reacts to.
  struct Event {
    Cause cause = Cause::start;
    DueRule due{};
    int timer = 0;
  };

  /// A message that came while its recipient was not running.
  struct Waiting {
    MessageId message = 0;
    Time sent = 0;
  };

  /// A party, or one member of a persona. Its place in `members_` is its Knower.
  struct Member {
    PartyReplica replica;
    /// -1 for the party itself.
    int persona = -1;
    bool has_started = false;
    /// It reacts as things happen. Otherwise they wait in its backlog.
    bool is_running = false;
    bool is_ready = false;
    std::vector<Waiting> backlog{};
    /// The rules from `next_due` on have yet to run.
    std::vector<DueRule> due{};
    std::size_t next_due = 0;
    /// Its timers and its turns that sent, in that round and since a message last set off a rule.
    int own_turns = 0;
    Round round_counted = 0;
    Time counted_since = 0;
  };

  struct PersonaPlay {
    std::vector<Knower> members;
    /// Whom it is played to in this round. Empty if it is not.
    std::optional<SetId> audience;
  };

  struct Alarm {
    Time time = 0;
    Knower member = 0;
    friend auto operator<=>(const Alarm&, const Alarm&) = default;
  };

  struct KeptTurn {
    PartyId party = 0;
    Event event;
    Activation activation;
    SetId view = empty_set;
    std::vector<Outgoing> sent;
    PartyRecord after;
  };

  Powers& powers() override { return *this; }
  void begin_run() override;
  void begin_round() override;
  Time next_event() override;
  void reach_instant(const PartySet& was_awake, bool ends_stretch) override;
  bool is_over() override;
  void visit_ids(Compaction& compaction) override;
  Round horizon() const override;
  void take_receipts(std::span<const Receipt> receipts) override {
    transit_.take_receipts(receipts);
  }

  void follow_awake();
  void play_instant();
  void post();
  void stop_if_flooded(PartyId sender);
  void receive(const Posted& posted, PartyId party);
  void hand_over(Knower knower, MessageId message, Time sent);
  bool is_live(const Alarm& alarm) const;
  void make_ready(Knower knower);

  // In event_turns.cpp.
  std::vector<Arrival> arrivals(PartyId party, Messages wanted, Time now) override;
  SetId gather_view(std::uint32_t knower) override { return knowledge_.view(knower); }
  int heard(std::uint32_t knower, Kind kind, Round stamp, std::optional<Value> value) override {
    return knowledge_.heard(knower, kind, stamp, value);
  }
  /// All that has fallen due for it by now.
  void run_member(Knower knower);
  void catch_up(Knower knower);
  void order_backlog(Member& member) const;
  /// With `messages_only`, it stops before the first rule on a quorum.
  void run_due_rules(Knower knower, bool messages_only = false);
  void take_turn(Knower knower, const Event& event);
  void call_protocol(const Instance& instance, PartyReplica& replica, const Activation& activation,
                     const Event& event);
  void note_reaction(const Member& member, const Event& event, std::size_t first_reason,
                     bool decided);
  /// With `is_told`, the latest reaction is this turn's.
  void send_outbox(Knower knower, bool is_told);
  void count_own_turn(Knower knower);
  void fail(Knower knower, std::string what);

  // In event_powers.cpp.
  SetId everything_sent() override { return gather_sent(store()); }
  SetId gather_sent(Store& from);
  void send_corrupt(SetId messages, SetId to, std::optional<Time> delay) override;
  void set_delay(DelayRule rule) override { transit_.set_delay(std::move(rule)); }
  void add_to_persona(int persona, const PartySet& joining) override;
  SetId run_persona(int persona, const PartySet* audience) override;
  void tell_persona(int persona, SetId messages) override;
  SetId next_view(PartyId party) override;
  std::optional<Decision> would_decide(PartyId party, SetId extra) override;
  /// Gives them to a copy of the party, and returns its decision.
  std::optional<Decision> try_on_stand_in(PartyId party, SetId messages);
  PersonaPlay& play_of(int persona);
  void send_for_persona(const Member& member, const Outgoing& outgoing);
  void pass_on_within_personas();
  void queue_for_posting(Posted posted);

  Knowledge knowledge_;
  Transit transit_;
  PartyRuntime runtime_{*this};

  std::vector<Member> members_;
  /// For each party, the personas' members that play it.
  std::vector<std::vector<Knower>> twins_;
  std::vector<PersonaPlay> plays_;
  /// The copy of a party on which things are tried, and what it did the last time.
  std::optional<Knower> stand_in_;
  Response imagined_;
  SetId everyone_ = empty_set;
  std::priority_queue<Alarm, std::vector<Alarm>, std::greater<>> alarms_;
  /// The parties that were awake when `follow_awake` last looked.
  PartySet followed_;
  std::vector<Knower> ready_;
  std::vector<PartyId> activated_;
  Outbox outbox_;
  std::vector<Posted> posted_;
  /// What personas have said, for their other members.
  std::vector<std::pair<int, Outgoing>> said_within_;
  /// What the persona that is being run has said.
  std::optional<std::vector<MessageId>> said_;
  SetId sent_ = empty_set;
  std::vector<MessageId> sent_lately_;
  std::size_t sent_since_freeing_ = 0;
  bool someone_is_newly_done_ = false;
  bool has_stopped_ = false;
  std::vector<KeptTurn> kept_turns_;
};

}  // namespace sleepysim
