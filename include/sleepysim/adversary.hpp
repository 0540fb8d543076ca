// The adversary and its powers. See docs/reference/adversaries.md.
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

/// The adversary tried what the model forbids, such as signing for a correct party.
class ForbiddenMove : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A declared kind as the whole execution sees it.
struct KindInfo {
  Kind kind;
  KindSpec spec;
  /// Unique: a fallback's kind whose name is taken gets the prefix "fallback.".
  std::string name;
  /// The round in which its protocol starts. `spec.rounds` and stamps count from there.
  Round start = 0;
  bool in_fallback = false;
  std::vector<Kind> carries;

  /// Whether correct parties send it in that round of the execution.
  bool due(Round round) const;
};

/// Everything that has happened so far. The adversary sees it all.
class Observation {
 public:
  Round round() const;
  Time delta() const;
  int parties() const;
  PartyId leader() const;
  Rho rho() const;
  const ProtocolInfo& protocol() const;
  const std::vector<KindInfo>& kinds() const;
  std::optional<Round> fallback_start() const;

  const PartySet& corrupt() const;
  const PartySet& correct() const;
  /// The correct parties awake at the first instant of a round that has begun.
  const PartySet& awake(Round round) const;
  Value input(PartyId party) const;
  std::optional<Value> decision(PartyId party) const;
  bool halted(PartyId party) const;
  /// Every valid message sent so far, by anyone to anyone, with all that it carries.
  Messages sent() const;
  Parties parties(const PartySet& set) const;

 protected:
  explicit Observation(Execution& execution) : execution_(execution) {}
  Execution& execution() const { return execution_; }

 private:
  Execution& execution_;
};

/// The order in which a waking party sees what came while it slept.
enum class Backlog { oldest_first, newest_first, random };

/// Before a round: who is awake in it. Unless told otherwise, every correct party is.
class Roster : public Observation {
 public:
  /// The choice so far for this round's first instant.
  const PartySet& planned() const;
  /// Corrupt parties never sleep, and are ignored here.
  void set_awake(const PartySet& parties);
  /// Changes inside the round, `offset` after its start: 0 < offset < Delta.
  void wake_at(Time offset, const PartySet& parties);
  void sleep_at(Time offset, const PartySet& parties);
  /// For parties that wake in this round. Messages signed by `first` come before the rest.
  void order_backlog(Backlog order, const PartySet& first = {});

 private:
  friend class Execution;
  using Observation::Observation;
};

/// Corrupt parties that each run the correct code, on a view that the adversary doctors.
struct Persona {
  int index = -1;
};

/// After the correct parties have sent in a round: what the corrupt ones do.
class Move : public Observation {
 public:
  /// Throws ForbiddenMove for a correct signer. A malformed message is made, and then dropped by
  /// whoever receives it.
  Message sign(PartyId signer, const Draft& draft);
  /// Sends messages that corrupt parties signed. By default they are in time for the next round.
  void send(Messages messages, const PartySet& to, std::optional<Time> delay = {});
  /// Under `bounded`, sets the delay of this round's correct messages between those parties. The
  /// last call that covers a pair holds. Beyond Delta it is forbidden, unless the run is
  /// asynchronous.
  void delay(const PartySet& from, const PartySet& to, Time ticks);

  /// Without an input, each party uses its own.
  Persona create_persona(const PartySet& parties, std::optional<Value> input = {});
  /// Runs the persona's step for this round, and returns what it would multicast. It knows what
  /// was sent to its parties in earlier rounds.
  Messages run(Persona persona);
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

/// As it stands, it keeps everyone awake and the corrupt parties silent.
class Adversary {
 public:
  virtual ~Adversary() = default;
  virtual void plan(Roster& /*roster*/) {}
  virtual void act(Move& /*move*/) {}
  /// Whether the awake set may still change after this round. If not, the run ends as soon as
  /// every awake correct party has halted.
  virtual bool changes_after(Round /*round*/) const { return false; }
};

/// The keys given beside a strategy's name in a scenario. A bad or unasked key is bad input.
class StrategySettings {
 public:
  virtual ~StrategySettings() = default;
  virtual std::int64_t integer(std::string_view key, std::int64_t by_default, std::int64_t least,
                               std::int64_t most) = 0;
  /// A share written as "30%" or 0.3.
  virtual double share(std::string_view key, double by_default) = 0;
  /// The scenario's seeded stream for this strategy.
  virtual Random random() = 0;
};

struct StrategyInfo {
  std::string name;
  std::string summary{};
  /// In a broadcast, a count, share or `max` of corrupt parties then includes the leader.
  bool needs_corrupt_leader = false;
  std::function<std::unique_ptr<Adversary>(StrategySettings&)> make{};
};

/// Throws std::invalid_argument if the name is taken.
void register_strategy(StrategyInfo info);

/// At namespace scope, makes an adversary available as `adversary.strategy`. Its `plan` runs after
/// the participation schedule's, and may change that choice.
template <typename Implementation>
struct RegisterStrategy {
  explicit RegisterStrategy(StrategyInfo info) {
    info.make = [](StrategySettings& settings) {
      return std::make_unique<Implementation>(settings);
    };
    register_strategy(std::move(info));
  }
};

}  // namespace sleepysim
