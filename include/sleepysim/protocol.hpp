// What a protocol is written against. See docs/guides/write-a-protocol.md.
#pragma once

#include <any>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sleepysim/basics.hpp"
#include "sleepysim/messages.hpp"

namespace sleepysim {

class Instance;
class Protocol;
struct Replica;
class PartyRuntime;

enum class Problem { broadcast, agreement };
/// From the strongest assumption to the weakest. Under `stable`, the correct parties awake through
/// any three consecutive rounds are enough to keep the bound.
enum class Participation { static_set, unknown, stable, dynamic };
/// Which of two readings of the paper to follow: see docs/research/errata.md.
enum class Reading { intended, literal };

/// What all parties know before round 0. A protocol's constructor declares its messages here.
class Setup {
 public:
  int parties() const;
  PartyId leader() const;
  Rho rho() const;
  Reading reading() const;
  Kind declare(KindSpec kind);

 private:
  friend class Instance;
  friend class Fallback;
  Setup(Instance& instance, int depth, Round start)
      : instance_(instance), depth_(depth), start_(start) {}

  Instance& instance_;
  int depth_;
  Round start_;
};

struct Arrival {
  Message message;
  Time time;
};

/// One party's chance to act. It signs for that party and for no other.
class Turn {
 public:
  PartyId party() const;
  bool is_leader() const;
  Round round() const { return round_; }
  Value input() const { return input_; }
  View view() const { return view_; }

  void multicast(Kind kind, Value value = bottom, Messages carried = {});
  void multicast(const Draft& draft);
  /// The first decision is final; later ones are ignored.
  void decide(Value value);
  bool has_decided() const;
  void halt();

  /// `have` >= `needed`. Reports quote the test ("7 of 11 votes, 7 needed") and the search steers
  /// by it. `what` must be a string literal.
  bool enough(const char* what, int have, int of, int needed);
  /// `!obstacle`, noted in the same way: `unless("the leader equivocated", ...)`.
  bool unless(const char* what, bool obstacle);

  /// This party's own state, kept between its turns. A protocol uses one type for it.
  template <typename State>
  State& memory() {
    std::any& slot = memory_slot();
    if (!slot.has_value()) slot.emplace<State>();
    return std::any_cast<State&>(slot);
  }
  Parties parties(const PartySet& set) const;

  Time now() const;
  Time delta() const;
  /// The valid messages of a kind that came directly, in the order in which the party saw them.
  /// Those that came together are ordered by value. A backlog is seen on waking, in the
  /// adversary's order.
  std::vector<Arrival> arrivals(Kind kind) const;

 private:
  friend class PartyRuntime;
  friend class Fallback;
  Turn(PartyRuntime& runtime, Replica& replica, Round round, Value input, View view)
      : runtime_(&runtime), replica_(&replica), round_(round), input_(input), view_(view) {}
  std::any& memory_slot();

  PartyRuntime* runtime_;
  Replica* replica_;
  Round round_;
  Value input_;
  View view_;
  int depth_ = 0;
};

/// One object serves every party, so it holds no state of theirs: see Turn::memory.
class Protocol {
 public:
  virtual ~Protocol() = default;

  /// The round's step, run by each party that is awake at the round's first instant.
  virtual void step(Turn& turn) const = 0;

  /// A late-decision rule, which may read only rounds before the current one. It runs before each
  /// step of an undecided party.
  virtual void decide_late(Turn& /*turn*/) const {}

  /// A party wakes inside a round. Its view holds what has arrived of the rounds that are over.
  virtual void on_wake(Turn& turn) const { decide_late(turn); }

  /// Messages reach an awake party inside a round. It may decide, but not send. Called only for a
  /// protocol that registers with `reacts_to_arrivals`.
  virtual void on_arrival(Turn& /*turn*/) const {}
};

/// The agreement that takes over from a fast path: `gafni-losa` unless the scenario names another.
/// It decides for a party that has not decided, and halts it. A party that wakes inside a round
/// reads its late-decision rule too.
class Fallback {
 public:
  Fallback(Setup& setup, Round start);

  /// Runs the fallback's step in every round from its start. `input` is asked in that round only.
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

/// What a protocol claims. The checkers hold it to this.
struct ProtocolInfo {
  std::string name;
  std::string summary{};
  Problem problem = Problem::agreement;
  Participation participation = Participation::dynamic;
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
  bool has_literal_reading = false;
  bool reacts_to_arrivals = false;
  /// Whether bottom can be its input. If not, as a fallback it gets 2^63 - 1 in bottom's place.
  bool takes_bottom = false;
  std::function<std::unique_ptr<Protocol>(Setup&)> make{};
};

/// Throws std::invalid_argument if the name is taken.
void register_protocol(ProtocolInfo info);

/// At namespace scope, makes a protocol available to every command.
template <typename Implementation>
struct RegisterProtocol {
  explicit RegisterProtocol(ProtocolInfo info) {
    info.make = [](Setup& setup) { return std::make_unique<Implementation>(setup); };
    register_protocol(std::move(info));
  }
};

}  // namespace sleepysim
