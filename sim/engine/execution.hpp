// The model's rules that hold for every protocol: rounds of Delta, in which the adversary corrupts
// parties, puts them to sleep and acts. A subclass says when the parties' code runs.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "sim/engine/arrival_order.hpp"
#include "sim/engine/interference.hpp"
#include "sim/engine/party_runtime.hpp"
#include "sim/engine/plan.hpp"
#include "sim/engine/timing.hpp"

namespace sleepysim {

class Compaction;

/// A clock, and a way to run the parties.
class Driver {
 public:
  virtual ~Driver() = default;
  /// Returns at once for an instant that has come.
  virtual void wait_until(Time time) = 0;
  /// Has `execution.serve` called for each of them in order, and returns when all are done.
  virtual void activate(Execution& execution, std::span<const PartyId> parties) = 0;
};

/// How an execution does what Move offers, once the move is known to be allowed.
class Powers {
 public:
  virtual ~Powers() = default;
  virtual SetId everything_sent() = 0;
  virtual void send_corrupt(SetId messages, SetId to, std::optional<Time> delay) = 0;
  virtual void set_delay(DelayRule rule) = 0;
  /// `joining` are corrupt, and new to the persona.
  virtual void add_to_persona(int persona, const PartySet& joining) = 0;
  /// With an audience, what it says is sent too.
  virtual SetId run_persona(int persona, const PartySet* audience) = 0;
  virtual void tell_persona(int persona, SetId messages) = 0;
  virtual SetId next_view(PartyId party) = 0;
  virtual std::optional<Decision> would_decide(PartyId party, SetId extra) = 0;
};

/// What a copy of a party did with some messages.
struct Response {
  /// The messages that it would have sent, and one more if it decided.
  int actions = 0;
  std::vector<Reason> tests;
};

class Execution {
 public:
  Execution();
  Execution(const Execution&) = delete;
  Execution& operator=(const Execution&) = delete;
  virtual ~Execution();

  /// May be called again, and then reuses its memory. The network's `finish` is the caller's job,
  /// followed by `close`.
  void run(const Plan& plan, const Timing& timing, Driver& driver);
  /// Does what a party was activated for. It never throws: a protocol's failure becomes the fault.
  virtual void serve(PartyId party) = 0;
  /// Takes in the delays of messages that were still under way.
  virtual void close() {}

  Record& record() { return record_; }
  /// Null unless the run is a chain's.
  const Ledger* ledger() const { return ledger_.get(); }

  /// When the party's next timer runs out. `never` if it has none.
  virtual Time next_timer(PartyId /*party*/) const { return never; }
  /// How the party would react if those messages came now. Only an event-driven one ever does.
  virtual Response imagine(PartyId /*party*/, SetId /*messages*/) { return {}; }

  /// From now on, notes each turn of a correct party, for `replay_alone`.
  void keep_turns() { keeps_turns_ = true; }
  /// After a run, gives one party the same turns again, with another object of the protocol.
  /// Returns the first round in which it sends, decides or halts differently.
  virtual std::optional<Round> replay_alone(PartyId party, const Instance& fresh) = 0;

 protected:
  struct PersonaState {
    PartySet parties;
    std::optional<Value> input;
    /// By round, the senders whose messages it drops.
    std::vector<SetId> ignored{};
  };

  virtual Powers& powers() = 0;
  /// The record is fresh, and no round has begun.
  virtual void begin_run() = 0;
  /// The round's first instant, at which it must call `let_adversary_act`, or arrange to.
  virtual void begin_round() = 0;
  /// The next instant at which it has something to do, or `never`.
  virtual Time next_event() = 0;
  /// Time has passed up to `now_`, which may be the round's end.
  virtual void reach_instant(const PartySet& was_awake, bool ends_stretch) = 0;
  /// Whether more rounds would change nothing.
  virtual bool is_over();
  /// Hands each id that it holds to the compaction.
  virtual void visit_ids(Compaction& /*compaction*/) {}
  /// The stamp before which no awake correct party needs a message.
  virtual Round horizon() const { return 0; }
  /// Copies that a simulated network has just delivered.
  virtual void take_receipts(std::span<const Receipt> /*receipts*/) {}

  void let_adversary_act();
  /// After a correct party's turn.
  void note_state(const PartyReplica& replica);
  Activation activation_of_correct(PartyId party, Trigger trigger);
  void count_traffic(MessageId message, int copies, bool to_itself);
  Cost cost(MessageId message);
  /// Moves what is in use to a fresh store, if enough has gathered since the last time.
  void free_history(std::size_t least_growth);
  Store& store() const { return *record_.store; }
  Time round_end() const { return (round_ + 1) * record_.delta; }
  Time clock_lag(PartyId party) const { return record_.clock_lag(party); }
  /// Whether the run is sure to end with this round, whatever else happens in it.
  bool may_stop_now();

  const Plan* plan_ = nullptr;
  Timing timing_;
  Driver* driver_ = nullptr;
  Record record_;
  Interference interference_;
  std::unique_ptr<Ledger> ledger_;
  /// The correct parties that are awake at this instant.
  PartySet awake_;
  PartySet halted_;
  /// Halted, or decided in a protocol that never halts.
  PartySet done_;
  Round round_ = 0;
  Time now_ = 0;
  std::vector<BacklogRule> backlog_rules_;
  std::vector<PersonaState> personas_;
  /// Messages with an earlier stamp have been forgotten.
  Round forgotten_before_ = 0;
  bool keeps_turns_ = false;

 private:
  friend class Observation;
  friend class Roster;
  friend class Move;
  friend class SlotExecution;

  struct SleepChange {
    Time offset = 0;
    PartySet parties;
    bool wakes = false;
  };

  // A run, in the steps by which a SlotExecution plays several side by side.
  void start(const Plan& plan, const Timing& timing, Driver& driver);
  void open_round();
  Time next_instant();
  void advance_to(Time time);
  void close_round();

  void reset_record();
  Round last_round() const;
  void follow_outer_roster();
  Time wait_for(Time until);
  void set_awake(const PartySet& awake);
  void corrupt(const PartySet& parties, bool after_step);
  void fix_shifts();
  void check_properties(Property::When when);
  int persona_index(Persona persona) const;

  std::shared_ptr<Adversary> adversary_;
  std::vector<SleepChange> sleep_changes_;
  std::size_t next_shift_ = 0;
  /// Indexed by content.
  std::vector<std::optional<Cost>> costs_;
  std::vector<Receipt> receipts_;
  std::size_t messages_after_freeing_ = 0;

  /// For one slot of a chain: the execution that sets its roster and its delays, and that is told
  /// of each decision.
  Execution* outer_ = nullptr;
  std::vector<DelayRule> rules_for_slots_;
  std::function<void(PartyId)> on_decision_;
};

/// The subclass that this protocol needs.
std::unique_ptr<Execution> make_execution(const Instance& instance);

/// Runs the parties one after another, with no clock.
class PlainLoop final : public Driver {
 public:
  void wait_until(Time /*time*/) override {}
  void activate(Execution& execution, std::span<const PartyId> parties) override {
    for (const PartyId party : parties) execution.serve(party);
  }
};

}  // namespace sleepysim
