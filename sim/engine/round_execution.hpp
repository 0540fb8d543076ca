// A round protocol's execution: the awake parties step at each round's start, on what has arrived.
#pragma once

#include <vector>

#include "sim/engine/execution.hpp"
#include "sim/engine/message_buffer.hpp"

namespace sleepysim {

class RoundExecution final : public Execution, Powers, ViewSource {
 public:
  void serve(PartyId party) override;
  void close() override { buffer_.settle(); }
  std::optional<Round> replay_alone(PartyId party, const Instance& fresh) override;

 private:
  struct Member {
    PartyReplica replica;
    Inbox inbox;
  };

  struct PersonaMembers {
    /// Its stretch of `persona_members_`.
    std::size_t begin = 0;
    std::size_t end = 0;
    SetId told = empty_set;
  };

  /// The parties whose clocks begin a round so long after its start.
  struct ClockGroup {
    Time lag = 0;
    PartySet parties;
  };

  struct KeptTurn {
    PartyId party = 0;
    Activation activation;
    std::vector<Outgoing> sent;
    PartyRecord after;
  };

  Powers& powers() override { return *this; }
  void begin_run() override;
  void begin_round() override;
  Time next_event() override;
  void reach_instant(const PartySet& was_awake, bool ends_stretch) override;
  void visit_ids(Compaction& compaction) override;
  Round horizon() const override;

  std::vector<Arrival> arrivals(PartyId party, Messages wanted, Time now) override;

  SetId everything_sent() override { return buffer_.everything_sent(); }
  void send_corrupt(SetId messages, SetId to, std::optional<Time> delay) override;
  void set_delay(DelayRule rule) override { buffer_.set_delay(std::move(rule)); }
  void add_to_persona(int persona, const PartySet& joining) override;
  SetId run_persona(int persona, const PartySet* audience) override;
  void tell_persona(int persona, SetId messages) override;
  SetId next_view(PartyId party) override;
  std::optional<Decision> would_decide(PartyId party, SetId extra) override;

  void group_clocks();
  void step_next_group();
  void call(Trigger trigger, const PartySet& parties);
  void activate_member(Member& member);
  void perform(PartyReplica& replica, const Activation& activation);
  void post_outbox();
  void count_sent(SetId messages, SetId to);
  PersonaMembers& members_of(int persona);

  MessageBuffer buffer_;
  PartyRuntime runtime_{*this};
  std::vector<Member> members_;
  /// Empty without skew.
  std::vector<ClockGroup> clock_groups_;
  std::size_t next_group_ = 0;
  /// The instant up to which awake parties have been told of their arrivals.
  Time heard_until_ = 0;
  Trigger trigger_ = Trigger::step;
  bool keeps_views_ = true;
  std::vector<PartyId> activated_;
  Outbox outbox_;
  std::vector<Transmission> transmissions_;
  std::vector<PersonaMembers> persona_stretches_;
  std::vector<Member> persona_members_;
  std::vector<KeptTurn> kept_turns_;
};

}  // namespace sleepysim
