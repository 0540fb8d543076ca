// The model's rules, round by round. An engine adds only a clock and a way to run the parties.
#pragma once

#include <span>
#include <vector>

#include "sim/engine/arrival_order.hpp"
#include "sim/engine/message_buffer.hpp"
#include "sim/engine/party_runtime.hpp"
#include "sim/engine/plan.hpp"
#include "sim/engine/timing.hpp"

namespace sleepysim {

class Driver {
 public:
  virtual ~Driver() = default;
  virtual void wait_until(Time time) = 0;
  /// Has Execution::serve called for each of them in order, and returns when all are done.
  virtual void activate(std::span<const PartyId> parties) = 0;
};

class Execution {
 public:
  Execution();
  Execution(const Execution&) = delete;
  Execution& operator=(const Execution&) = delete;

  /// May be called again, and then reuses its memory. The network's `finish` is the caller's job,
  /// followed by `close`.
  void run(const Plan& plan, const Timing& timing, Driver& driver);
  /// Does what a party was activated for. It never throws: a protocol's failure becomes the fault.
  void serve(PartyId party);
  /// Takes in the delays of messages that were still under way.
  void close() { buffer_.settle(); }

  Record& record() { return record_; }

  /// From now on, notes each turn of a correct party, for `replay_alone`.
  void keep_turns() { keeps_turns_ = true; }
  /// After a run, gives one party the same turns again, with another object of the protocol.
  /// Returns the first round in which it sends, decides or halts differently.
  std::optional<Round> replay_alone(PartyId party, const Instance& fresh);

 private:
  friend class Observation;
  friend class Roster;
  friend class Move;

  struct Member {
    PartyReplica replica;
    Inbox inbox;
  };

  struct PersonaState {
    /// Its stretch of `persona_members_`.
    std::size_t begin = 0;
    std::size_t end = 0;
    PartySet parties;
    std::optional<Value> input;
    std::vector<SetId> ignored;
    SetId told = empty_set;
  };

  struct SleepChange {
    Time offset = 0;
    PartySet parties;
    bool wakes = false;
  };

  struct KeptTurn {
    PartyId party = 0;
    Activation activation;
    std::vector<MessageId> sent;
    PartyRecord after;
  };

  void reset(const Plan& plan, const Timing& timing);
  void play_round(Adversary& adversary, Driver& driver);
  void corrupt(const PartySet& parties, bool after_step);
  void fix_shifts();
  void let_adversary_act(Adversary& adversary);
  void pass_time(Driver& driver, Time until, const PartySet& awake);
  void call(Driver& driver, Trigger trigger, const PartySet& parties);
  void activate_member(Member& member);
  void perform(PartyReplica& replica, const Activation& activation);
  void post_outbox();
  void count_traffic(Messages messages, Parties recipients);
  Cost cost(MessageId message);
  bool finished(const Adversary& adversary) const;
  PersonaState& persona(Persona persona);

  const Plan* plan_ = nullptr;
  bool on_network_ = false;
  Record record_;
  MessageBuffer buffer_;
  PartyRuntime runtime_;
  std::vector<Member> members_;
  PartySet halted_;
  Round round_ = 0;
  Time now_ = 0;
  /// The instant up to which awake parties have been told of their arrivals.
  Time heard_until_ = 0;
  Trigger trigger_ = Trigger::step;
  std::vector<PartyId> activated_;
  std::vector<MessageId> outbox_;
  std::vector<Transmission> transmissions_;
  /// Indexed by content.
  std::vector<std::optional<Cost>> costs_;

  std::vector<SleepChange> sleep_changes_;
  std::vector<BacklogRule> backlog_rules_;
  std::vector<PersonaState> personas_;
  std::vector<Member> persona_members_;

  bool keeps_turns_ = false;
  std::vector<KeptTurn> kept_turns_;
};

/// Runs the parties one after another, with no clock.
class PlainLoop final : public Driver {
 public:
  explicit PlainLoop(Execution& execution) : execution_(execution) {}

  void wait_until(Time /*time*/) override {}
  void activate(std::span<const PartyId> parties) override {
    for (const PartyId party : parties) execution_.serve(party);
  }

 private:
  Execution& execution_;
};

}  // namespace sleepysim
