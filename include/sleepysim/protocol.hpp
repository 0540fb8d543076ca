// What a protocol is written against. This is a whole one: each party multicasts its input, and
// hands the commonest value to the fallback agreement.
//
//     #include <sleepysim/protocol.hpp>
//     using namespace sleepysim;
//
//     class Echo : public Protocol {
//      public:
//       explicit Echo(Setup& setup)
//           : echo_(setup.declare({.name = "echo", .rounds = {0}})), fallback_(setup, 1) {}
//
//       void step(Turn& turn) const override {
//         if (turn.round() == 0) turn.multicast(echo_, turn.input());
//         fallback_.run(turn, [&] { return turn.view().of(echo_).plurality().value; });
//       }
//
//      private:
//       Kind echo_;
//       Fallback fallback_;
//     };
//
//     const RegisterProtocol<Echo> echo({.name = "echo", .latency = 5});
//
// docs/guides/write-a-protocol.md goes on from here.
#pragma once

#include <any>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <typeinfo>
#include <vector>

#include "sleepysim/basics.hpp"
#include "sleepysim/messages.hpp"

namespace sleepysim {

class Instance;
class Protocol;
struct PartyReplica;
class PartyRuntime;

/// What a protocol solves. It settles the good case, in which validity and latency are checked.
enum class Problem {
  broadcast,           ///< Only the leader's input counts.
  agreement,           ///< Every party's input counts.
  reliable_broadcast,  ///< A broadcast in which, with a corrupt leader, all decide or none does.
  graded_agreement,    ///< An agreement whose outputs have grades: see Turn::decide_graded.
  log,                 ///< A chain of blocks that grows without end: see sleepysim/chain.hpp.
};

/// Which parties may sleep, from the strongest assumption to the weakest.
enum class Participation {
  static_set,  ///< Every party is always awake.
  unknown,     ///< A fixed set is awake, and the parties do not know which.
  stable,      ///< Those awake through any three consecutive rounds are enough to keep the bound.
  dynamic,     ///< The awake set may change at any instant.
};

/// When parties may be corrupted, from the strongest assumption to the weakest.
enum class CorruptionModel {
  static_set,     ///< Only before round 0.
  evolving_keys,  ///< At any time, but the adversary cannot sign for a party's earlier rounds.
  kept_keys,      ///< At any time, and the adversary can then sign for any round.
};

/// What is assumed of message delays, from the strongest assumption to the weakest.
enum class SynchronyModel {
  synchronous,            ///< Every message takes at most Delta.
  partially_synchronous,  ///< That holds from some unknown time on, which is called GST.
  asynchronous,           ///< Every message arrives in the end.
};

/// Which of two readings of the paper to follow: see docs/research/errata.md.
enum class Reading {
  intended,  ///< The rules that the proofs use.
  literal,   ///< The rules as printed.
};

/// What all parties know before round 0. It lasts only as long as the protocol's constructor.
class Setup {
 public:
  /// The number of parties, asleep or awake. Their ids run from 0.
  int parties() const;
  /// The party whose input a broadcast delivers.
  PartyId leader() const;
  /// The scenario's bound on the corrupt share, from which thresholds are worked out.
  Rho rho() const;
  /// The reading that the scenario asks for.
  Reading reading() const;
  /// Adds a kind of message. Keep the result: it names the kind in every later call.
  Kind declare(KindSpec kind);

  /// One of ProtocolInfo::options, as the scenario sets it: a whole number from `least` to `most`.
  /// For each of these, a bad value is the scenario's fault, and the user is told where it stands.
  int integer_option(std::string_view name, int least, int most) const;
  /// An option that is a chance above 0, written as "30%", as 0.3, or as "3/n" for three winners on
  /// average.
  double chance_option(std::string_view name) const;
  /// An option that is true or false.
  bool flag_option(std::string_view name) const;
  /// An option that is a number of parties: a count, a share that is rounded up such as "67%", or
  /// a sum of n, f and 1 such as "n-f" or "2f+1".
  int quorum_option(std::string_view name) const;
  /// An option that is a list of parties, in its order.
  std::vector<PartyId> parties_option(std::string_view name) const;

  /// Has these parties lead the views or slots in turn, in place of all of them from `leader` on.
  void rotate_leaders(std::vector<PartyId> leaders);
  /// Promises a decision within that many rounds of Delta after GST, and `per_corrupt` more for
  /// each corrupt party. A chain promises to confirm each transaction within that time.
  void claim_liveness(Round rounds, Round per_corrupt = 0);

 private:
  friend class Instance;
  friend class Fallback;
  friend struct EngineAccess;
  Setup(Instance& instance, int depth, Round start)
      : instance_(instance), depth_(depth), start_(start) {}

  Instance& instance_;
  int depth_;
  Round start_;
};

/// A message, and when a party saw it.
struct Arrival {
  Message message;  ///< What came.
  Time time;        ///< When it came, or when the party woke if it was asleep then.
};

/// One party's chance to act. It signs for that party and for no other, and lasts for one call.
class Turn {
 public:
  /// The party that acts.
  PartyId party() const;
  /// Whether this party is the scenario's leader.
  bool is_leader() const;
  /// The current round. A fallback counts from its own start.
  Round round() const { return round_; }
  /// This party's input. In a fallback, the value with which the party entered it.
  Value input() const { return input_; }
  /// Every valid message that this party knows.
  View view() const { return view_ ? *view_ : gather_view(); }

  /// Signs a message and sends it to every party, this one included. It is in their views from the
  /// next round on. A message that lacks its kind's declared form ends the run as a fault.
  void multicast(Kind kind, Value value = bottom, Messages carried = {});
  /// The same for a message with a number, sets of parties or a stamp.
  void multicast(const Draft& draft);
  /// Outputs a value. The first decision is final: a later one for another value is ignored, and
  /// the run warns of it. The party goes on taking steps until it halts.
  void decide(Value value);
  /// Whether this party has decided, in this turn or an earlier one.
  bool has_decided() const;
  /// Makes this turn the party's last. Halting undecided violates termination.
  void halt();
  /// Outputs a value with a grade, from 0 to ProtocolInfo::top_grade.
  void decide_graded(Value value, int grade);

  /// Signs a message and sends it to one party.
  void send(PartyId to, const Draft& draft);
  /// The same for a set of parties.
  void send(const PartySet& to, const Draft& draft);
  /// How many parties this one knows to have sent that kind with that stamp, and if given, that
  /// value. In an event-driven protocol this is far cheaper than asking `view`.
  int heard(Kind kind, Round stamp, std::optional<Value> value = {}) const;
  /// In an event-driven protocol, has EventProtocol::on_timer called after `delay`. Setting a timer
  /// that is running starts it anew.
  void set_timer(Time delay, int timer = 0);
  /// Stops a timer, if it is running.
  void cancel_timer(int timer = 0);

  /// The number of the view that this party is in. It starts in view 0.
  int view_number() const;
  /// Moves this party on to that view. Moving back is a fault.
  void enter_view(int number);
  /// The leader of a view, or of a slot. The scenario's leader has the first, and all take turns.
  PartyId leader_of(int number) const;
  /// Whether this party may sign that kind now: it leads if it must, and wins any lottery.
  bool is_eligible(Kind kind) const;
  /// Says that this party needs no message with an earlier stamp. Once all that are awake have said
  /// so, a chain's run frees those messages, and they leave every view.
  void forget_before(Round stamp);
  /// This party's private coin, which the scenario's seed fixes.
  Random& coin();

  /// Returns `have >= needed`, and notes the test. Reports quote it, as in "7 of 11 votes, 7
  /// needed" where `what` is "votes", and the search steers by its near misses.
  bool enough(const char* what, int have, int of, int needed);
  /// Returns `!obstacle`, and notes it in the same way: `unless("the leader equivocated", ...)`.
  bool unless(const char* what, bool obstacle);

  /// This party's own state, kept between its turns: one object of each type that is asked for,
  /// value-initialized at first. It is the only place where a protocol may keep anything.
  template <typename State>
  State& memory() {
    std::any& slot = memory_slot(typeid(State));
    if (!slot.has_value()) slot.emplace<State>();
    return std::any_cast<State&>(slot);
  }
  /// The set as a handle, for use with Messages::from or in a Draft.
  Parties parties(const PartySet& set) const;

  /// The current instant on this party's clock. Round k of the execution starts at k times Delta.
  Time now() const;
  /// The length of a round.
  Time delta() const;
  /// The valid messages of a kind that came directly, in the order in which the party saw them.
  /// Those that came together are ordered by value. A backlog is seen on waking, in the
  /// adversary's order.
  std::vector<Arrival> arrivals(Kind kind) const;

 private:
  friend class PartyRuntime;
  friend class Fallback;
  friend struct EngineAccess;
  Turn(PartyRuntime& runtime, PartyReplica& replica, Round round, Value input,
       std::optional<View> view)
      : runtime_(&runtime), replica_(&replica), round_(round), input_(input), view_(view) {}
  std::any& memory_slot(const std::type_info& type);
  View gather_view() const;

  PartyRuntime* runtime_;
  PartyReplica* replica_;
  Round round_;
  Value input_;
  /// Empty in an event-driven protocol, whose parties seldom ask.
  std::optional<View> view_;
  int depth_ = 0;
};

/// The base of every protocol. One object serves every party, so it must not change: state in a
/// mutable member, a static or a global would be shared, and is refused. Use Turn::memory.
class Protocol {
 public:
  virtual ~Protocol() = default;

  /// The round's step, run by each party that is awake at the round's first instant.
  virtual void step(Turn& turn) const = 0;

  /// A late-decision rule, which may read only rounds before the current one. It runs before each
  /// step of an undecided party.
  virtual void decide_late(Turn& /*turn*/) const {}

  /// A party wakes inside a round. Its view holds what has arrived of the rounds that are over.
  /// What it sends leaves at once and may miss the next round, which violates synchrony.
  virtual void on_wake(Turn& turn) const { decide_late(turn); }

  /// Messages reach an awake party inside a round. It may decide, but not send. Called only for a
  /// protocol that registers with `reacts_to_arrivals`.
  virtual void on_arrival(Turn& /*turn*/) const {}
};

/// The agreement that takes over from a fast path: `gafni-losa` unless the scenario names another.
/// It decides for a party that has not decided, and halts it. A party that wakes inside a round
/// reads its late-decision rule too. The whole protocol claims no more than its fallback does.
class Fallback {
 public:
  /// Sets the fallback up to begin in round `start`. A protocol has at most one.
  Fallback(Setup& setup, Round start);

  /// Call it in every step: it runs the fallback's step in each round from its start. `input`
  /// returns the value to enter with, and is asked in that round only.
  template <typename Input>
  void run(Turn& turn, const Input& input) const {
    if (turn.round() == start_) enter(turn, input());
    if (turn.round() >= start_) resume(turn);
  }

 private:
  void enter(Turn& turn, Value input) const;
  void resume(Turn& turn) const;

  Round start_;
};

/// A setting of a protocol's own, which a scenario gives under `options`.
struct ProtocolOption {
  std::string name;        ///< Its key, in lower case.
  std::string by_default;  ///< As a scenario would write it.
  std::string summary{};   ///< Its line in `list`.
};

/// What a protocol claims. The checkers hold it to this. Give the fields in this order.
struct ProtocolInfo {
  /// What scenarios and `--protocol` call it, in any letter case.
  std::string name;
  /// Its line in `list`.
  std::string summary{};
  /// What it solves.
  Problem problem = Problem::agreement;
  /// The weakest assumption on sleep that it needs. A run beyond it says so.
  Participation participation = Participation::dynamic;
  /// It tolerates any corrupt share below this. It is also the scenario's default rho.
  Rho resilience{1, 2};
  /// Good-case latency in rounds.
  Round latency = 0;
  /// In place of `latency`, where it depends on the number of parties and on rho.
  std::function<Round(int parties, Rho rho)> latency_for{};
  /// False if the latency is claimed only for parties that were awake in every round up to it.
  bool latency_covers_sleepers = true;
  /// Where the rules come from.
  std::string provenance{};
  /// Why it is known to be unsafe, printed whenever it runs. Empty for a sound protocol.
  std::string unsafe{};
  /// Whether Setup::reading changes its rules. If not, asking for `literal` gives a warning.
  bool has_literal_reading = false;
  /// Whether Protocol::on_arrival is to be called.
  bool reacts_to_arrivals = false;
  /// Whether bottom can be its input. If not, as a fallback it gets 2^63 - 1 in bottom's place.
  bool takes_bottom = false;
  /// Builds the protocol. RegisterProtocol fills it in.
  std::function<std::unique_ptr<Protocol>(Setup&)> make{};
  /// The strongest corruption that it withstands. A run beyond it says so.
  CorruptionModel corruption = CorruptionModel::static_set;
  /// The weakest assumption on delays that it needs. Its good case is a synchronous one.
  SynchronyModel synchrony = SynchronyModel::synchronous;
  /// False if its parties never halt. A run then ends once they have decided.
  bool halts = true;
  /// The settings that its constructor reads from Setup.
  std::vector<ProtocolOption> options{};
  /// For a graded agreement: 1 as in commit-adopt, or 2 as in gradecast.
  int top_grade = 1;
  /// In a round protocol, correct parties pass on all that they get: a corrupt message that one of
  /// them has read reaches all a round later. These copies are not counted as traffic.
  bool relays = false;
  /// Whether it is an EventProtocol. RegisterProtocol fills it in.
  bool event_driven = false;
};

/// Makes a protocol available to every command. Throws std::invalid_argument if the name is taken.
void register_protocol(ProtocolInfo info);
/// The same before `main`, where nothing could catch: a name that is taken is told to whoever runs
/// that protocol.
void register_protocol_at_startup(ProtocolInfo info);

/// At namespace scope, makes a protocol available to every command.
template <typename Implementation>
struct RegisterProtocol {
  /// `Implementation` derives from Protocol, and is constructed from a `Setup&`.
  explicit RegisterProtocol(ProtocolInfo info) {
    info.make = [](Setup& setup) { return std::make_unique<Implementation>(setup); };
    info.event_driven = requires { Implementation::is_event_driven; };
    register_protocol_at_startup(std::move(info));
  }
};

}  // namespace sleepysim
