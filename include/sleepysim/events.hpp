// Protocols that move at the network's own speed. This is a whole one: the leader sends its input,
// everyone echoes it, and a party decides on n - f echoes, or on bottom after 3 Delta.
//
//     #include <sleepysim/events.hpp>
//     using namespace sleepysim;
//
//     class Quick : public EventProtocol {
//      public:
//       explicit Quick(Setup& setup)
//           : value_(setup.declare({.name = "value", .signer = Signer::leader})),
//             echo_(setup.declare({.name = "echo"})) {
//         on_message(value_, &Quick::echo);
//         on_quorum(echo_, setup.rho().quorum(setup.parties()), &Quick::decide);
//       }
//
//       void start(Turn& turn) const override {
//         if (turn.is_leader()) turn.multicast(value_, turn.input());
//         turn.set_timer(3 * turn.delta());
//       }
//       void echo(Turn& turn, Message sent) const { turn.multicast(echo_, sent.value()); }
//       void decide(Turn& turn, Messages echoes) const { turn.decide(echoes.content().value()); }
//       void on_timer(Turn& turn, int /*timer*/) const override { turn.decide(bottom); }
//
//      private:
//       Kind value_, echo_;
//     };
//
//     const RegisterProtocol<Quick> quick(
//         {.name = "quick", .problem = Problem::broadcast, .latency = 2, .halts = false});
//
// docs/guides/event-driven.md goes on from here, and breaks it.
#pragma once

#include <functional>
#include <vector>

#include "sleepysim/protocol.hpp"

namespace sleepysim {

/// The base of a protocol that has rules and timers in place of rounds. A party's message to itself
/// arrives at once. At one instant, arrivals come before timers. What falls due while a party
/// sleeps waits until it wakes.
class EventProtocol : public Protocol {
 public:
  /// What a party does on a message.
  using MessageRule = std::function<void(Turn&, Message)>;
  /// What a party does on a quorum. It is given all the messages of that quorum that it knows.
  using QuorumRule = std::function<void(Turn&, Messages)>;

  /// Tells RegisterProtocol what this is.
  static constexpr bool is_event_driven = true;

  /// A party's first turn: at time 0 on its clock, or when it first wakes.
  virtual void start(Turn& turn) const = 0;
  /// A timer from Turn::set_timer has run out.
  virtual void on_timer(Turn& /*turn*/, int /*timer*/) const {}
  /// There are no rounds, so this is never called.
  void step(Turn& /*turn*/) const final {}

 protected:
  /// Runs the rule once for each valid message of that kind that a party comes to know, whether it
  /// was sent to the party or carried by another. Call these three from the constructor.
  void on_message(Kind kind, MessageRule rule);
  /// Runs the rule when `size` parties have sent that kind for one value, in one view. It runs once
  /// for each value and view, and costs far less than counting in a rule for each message.
  void on_quorum(Kind kind, int size, QuorumRule rule);
  /// The same whatever the values are, so once for each view.
  void on_mixed_quorum(Kind kind, int size, QuorumRule rule);

  /// The same three for a member function, as in `on_message(vote_, &Mine::count)`.
  template <typename Self>
  void on_message(Kind kind, void (Self::*rule)(Turn&, Message) const) {
    on_message(kind, std::bind_front(rule, static_cast<const Self*>(this)));
  }
  /// See above.
  template <typename Self>
  void on_quorum(Kind kind, int size, void (Self::*rule)(Turn&, Messages) const) {
    on_quorum(kind, size, std::bind_front(rule, static_cast<const Self*>(this)));
  }
  /// See above.
  template <typename Self>
  void on_mixed_quorum(Kind kind, int size, void (Self::*rule)(Turn&, Messages) const) {
    on_mixed_quorum(kind, size, std::bind_front(rule, static_cast<const Self*>(this)));
  }

 private:
  friend struct EngineAccess;
  struct Rule {
    Kind kind;
    /// Zero for a rule on each message.
    int size = 0;
    bool mixed = false;
    MessageRule on_message{};
    QuorumRule on_quorum{};
  };

  std::vector<Rule> rules_;
};

}  // namespace sleepysim
