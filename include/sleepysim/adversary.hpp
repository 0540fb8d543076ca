// The adversary and its powers. This is a whole strategy: it corrupts the last party in round 1,
// and from then on runs the protocol for the corrupt parties, but delivers to party 0 alone.
//
//     #include <sleepysim/adversary.hpp>
//     using namespace sleepysim;
//
//     class Whisper : public Adversary {
//      public:
//       explicit Whisper(StrategySettings& /*settings*/) {}
//
//       void plan(Roster& roster) override {
//         if (roster.round() == 1) roster.corrupt({roster.parties() - 1});
//       }
//       void act(Move& move) override {
//         if (move.round() == 1) persona_ = move.create_persona(move.corrupt());
//         if (move.round() >= 1) move.send(move.run(persona_), {0});
//       }
//
//      private:
//       Persona persona_;
//     };
//
//     const RegisterStrategy<Whisper> whisper({.name = "whisper", .adaptive = true});
//
// docs/reference/adversaries.md goes on from here.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "sleepysim/basics.hpp"
#include "sleepysim/messages.hpp"
#include "sleepysim/protocol.hpp"

namespace sleepysim {

class Execution;

/// The adversary tried what the model forbids, such as signing for a correct party. The command
/// ends with status 2.
class ForbiddenMove : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What the adversary can sign for a party that it corrupts during the run.
enum class KeyModel {
  kept,      ///< Messages for any round, past ones included.
  evolving,  ///< Messages for the rounds at whose start the party is corrupt, and no earlier ones.
};

/// A declared kind as the whole execution sees it.
struct KindInfo {
  /// Its handle, for a Draft or for Messages::of.
  Kind kind;
  /// What the protocol declared.
  KindSpec spec;
  /// Unique: a fallback's kind whose name is taken gets the prefix "fallback.".
  std::string name;
  /// The round in which its protocol starts. `spec.rounds` and stamps count from there.
  Round start = 0;
  /// Whether a fallback declared it.
  bool in_fallback = false;
  /// The kinds that it may carry.
  std::vector<Kind> carries;
  /// Correct parties may send it in any round: it has views, or its protocol is event-driven.
  bool any_round = false;

  /// Whether correct parties send it in that round of the execution.
  bool due(Round round) const;
  /// Whether each message says which round or view it is for: it recurs, has views, or has a
  /// ticket and several rounds.
  bool stamped() const {
    return spec.period > 0 || spec.per_view || (spec.ticket && spec.rounds.size() > 1);
  }
};

/// Everything that has happened so far. The adversary sees it all.
class Observation {
 public:
  /// The current round.
  Round round() const;
  /// The length of a round.
  Time delta() const;
  /// The number of parties.
  int parties() const;
  /// The party whose input a broadcast delivers.
  PartyId leader() const;
  /// The bound on the corrupt share. The adversary may break it, and the result then says so.
  Rho rho() const;
  /// What the protocol under attack claims.
  const ProtocolInfo& protocol() const;
  /// Every declared kind, the fallback's included, indexed by Kind::index.
  const std::vector<KindInfo>& kinds() const;
  /// The round in which the fallback begins. Empty if there is none.
  std::optional<Round> fallback_start() const;
  /// The scenario's `adversary.keys`.
  KeyModel keys() const;

  /// The parties that are corrupt by now. The set only grows.
  const PartySet& corrupt() const;
  /// All the others.
  const PartySet& correct() const;
  /// The first round at whose start the party is corrupt. Empty for a correct party.
  std::optional<Round> corrupt_from(PartyId party) const;
  /// The parties correct and awake at the first instant of a round that has begun.
  const PartySet& awake(Round round) const;
  /// The party's input.
  Value input(PartyId party) const;
  /// What the party has decided while it was correct, if anything.
  std::optional<Value> decision(PartyId party) const;
  /// Whether the party has halted while it was correct.
  bool halted(PartyId party) const;
  /// Every valid message sent so far, by anyone to anyone, with all that it carries. In a chain,
  /// old ones are freed: keep those that you need in a KeptMessages.
  Messages sent() const;
  /// The set as a handle, for use with Messages::from or in a Draft.
  Parties parties(const PartySet& set) const;

  /// The grade of the party's decision; 0 if it has none.
  int grade(PartyId party) const;
  /// The highest view that a correct party has entered.
  int latest_view() const;
  /// The leader of a view, or of a slot.
  PartyId leader_of(int number) const;
  /// Whether the party may sign that kind with that stamp: it leads if it must, and wins any
  /// lottery. Asking about a correct party's lottery in a later round is forbidden.
  bool is_eligible(PartyId party, Kind kind, Round stamp) const;
  /// The scenario's `network.gst`: until then, correct messages may be delayed beyond Delta.
  std::optional<Time> gst() const;

 protected:
  explicit Observation(Execution& execution) : execution_(execution) {}
  Execution& execution() const { return execution_; }

 private:
  friend struct EngineAccess;
  Execution& execution_;
};

/// The order in which a waking party sees what came while it slept.
enum class Backlog {
  oldest_first,  ///< As the messages arrived.
  newest_first,  ///< The reverse.
  random,        ///< In a seeded order of the party's own.
};

/// Before a round: who is corrupt and who is awake in it. Unless told otherwise, every correct
/// party is awake.
class Roster : public Observation {
 public:
  using Observation::corrupt;
  /// Corrupts parties from the start of this round on, so that they take no step in it. Those
  /// already corrupt are passed over. Leaving no party correct is forbidden.
  void corrupt(const PartySet& parties);

  /// The choice so far for this round's first instant.
  const PartySet& planned() const;
  /// Only these correct parties take this round's step. Corrupt ones never sleep, and are ignored.
  void set_awake(const PartySet& parties);
  /// Wakes parties `offset` after the round's start, where 0 < offset < Delta. They run
  /// Protocol::on_wake, and not the round's step.
  void wake_at(Time offset, const PartySet& parties);
  /// Puts parties to sleep for the rest of the round, from such an offset on.
  void sleep_at(Time offset, const PartySet& parties);
  /// For parties that wake in this round. Messages signed by `first` come before the rest.
  void order_backlog(Backlog order, const PartySet& first = {});

 private:
  friend class Execution;
  using Observation::Observation;
};

/// Corrupt parties that each run the correct code, on a view that the adversary doctors.
struct Persona {
  /// Its number in the execution that created it.
  int index = -1;
};

/// After the correct parties have sent in a round: what the corrupt ones do.
class Move : public Observation {
 public:
  using Observation::corrupt;
  /// Corrupts parties at once, right after their step. What they have just sent is still
  /// delivered. With kept keys the adversary can sign for them in this very round, and with
  /// evolving keys from the next. Leaving no party correct is forbidden.
  void corrupt(const PartySet& parties);
  /// Whether the bound would hold for the rest of this round if these parties were corrupt too.
  bool within_bound(const PartySet& parties) const;

  /// Whether `sign` would accept this: the signer is corrupt, and has a key for the draft's round
  /// or has already signed that very message.
  bool may_sign(PartyId signer, const Draft& draft) const;
  /// Makes a message without sending it. Throws ForbiddenMove for a forgery: see `may_sign`. A
  /// malformed message is made, and then dropped by whoever receives it.
  Message sign(PartyId signer, const Draft& draft);
  /// Sends messages that corrupt parties signed. By default they are in time for the next round; in
  /// an event-driven protocol they travel as correct ones do.
  void send(Messages messages, const PartySet& to, std::optional<Time> delay = {});
  /// Sets the delay of this round's correct messages between those parties. On a platform they
  /// take at least as long as the network needs. The last call that covers a pair holds. Beyond
  /// Delta it is forbidden, unless the run is asynchronous or has a GST. With a GST a delay is cut
  /// short where it would pass GST + Delta. `never` stands for as long as the model allows.
  void delay(const PartySet& from, const PartySet& to, Time ticks);
  /// The same for messages of one kind only, or for those whose sender is in one view, or both.
  void delay_matching(const PartySet& from, const PartySet& to, Time ticks,
                      std::optional<Kind> kind, std::optional<int> view = {});

  /// Each party starts from the state in which it was corrupted. Without an input, it uses its own.
  Persona create_persona(const PartySet& parties, std::optional<Value> input = {});
  /// Adds corrupt parties to a persona, in the same way. Its members are passed over.
  void add_to(Persona persona, const PartySet& parties);
  /// Runs the persona's step for this round, and returns what it would multicast. It knows what
  /// was sent to its parties in earlier rounds. A party corrupted after this round's step sits out.
  /// In an event-driven protocol it catches up on all that has fallen due, at this instant only.
  Messages run(Persona persona);
  /// Runs the persona, sends what it says to those of its addressees that are in `to`, and returns
  /// that. In an event-driven protocol it goes on in this way until the round ends, and its members
  /// hear each other.
  Messages play(Persona persona, const PartySet& to);
  /// The persona drops this round's messages from those senders. It may still learn them later,
  /// when they are carried.
  void ignore(Persona persona, const PartySet& senders);
  /// The persona, and nobody else, knows these from its next step on.
  void tell(Persona persona, Messages messages);

  /// What a party will know in the next round if nothing more is sent and nothing is late.
  View next_view(PartyId party) const;
  /// What an undecided correct party would decide in the next round if it also got `extra`.
  std::optional<Value> would_decide(PartyId party, Messages extra = {}) const;

 private:
  friend class Execution;
  using Observation::Observation;
};

/// The base of every strategy. Each execution gets an object of its own, so it may keep state in
/// its members. As it stands, it keeps everyone awake and the corrupt parties silent.
class Adversary {
 public:
  virtual ~Adversary() = default;
  /// Runs before each round.
  virtual void plan(Roster& /*roster*/) {}
  /// Runs in each round, after the correct parties have sent.
  virtual void act(Move& /*move*/) {}
  /// Whether the awake set may still change after this round. If not, the run ends as soon as
  /// every awake correct party has halted.
  virtual bool changes_after(Round /*round*/) const { return false; }
};

/// The keys given beside a strategy's name in a scenario. A bad or unasked key is bad input. It
/// lasts only as long as the strategy's constructor.
class StrategySettings {
 public:
  virtual ~StrategySettings() = default;
  /// A whole number from `least` to `most`.
  virtual std::int64_t integer(std::string_view key, std::int64_t by_default, std::int64_t least,
                               std::int64_t most) = 0;
  /// A share written as "30%" or 0.3.
  virtual double share(std::string_view key, double by_default) = 0;
  /// The scenario's seeded stream for this strategy.
  virtual Random random() = 0;
};

/// How a strategy is listed and set up. Give the fields in this order.
struct StrategyInfo {
  /// What `adversary.strategy` calls it, in any letter case.
  std::string name;
  /// Its line in `list`.
  std::string summary{};
  /// In a broadcast, a count, share or `max` of corrupt parties then includes the leader.
  bool needs_corrupt_leader = false;
  /// Builds the strategy. RegisterStrategy fills it in.
  std::function<std::unique_ptr<Adversary>(StrategySettings&)> make{};
  /// It corrupts parties during the run. Studies that assume static corruption then leave it out.
  bool adaptive = false;
  /// It works through sleep or delays alone, so nobody is warned that no party is corrupt.
  bool needs_no_corrupt_party = false;
  /// It attacks chains of one form only. Studies that try every strategy then leave it out.
  bool needs_chain = false;
};

/// Makes a strategy available to scenarios. Throws std::invalid_argument if the name is taken.
void register_strategy(StrategyInfo info);
/// The same before `main`, where nothing could catch: a name that is taken is told to whoever runs
/// that strategy.
void register_strategy_at_startup(StrategyInfo info);

/// At namespace scope, makes an adversary available as `adversary.strategy`. Its `plan` runs after
/// the participation schedule's, and may change that choice.
template <typename Implementation>
struct RegisterStrategy {
  /// `Implementation` derives from Adversary, and is constructed from a `StrategySettings&`.
  explicit RegisterStrategy(StrategyInfo info) {
    info.make = [](StrategySettings& settings) {
      return std::make_unique<Implementation>(settings);
    };
    register_strategy_at_startup(std::move(info));
  }
};

}  // namespace sleepysim
