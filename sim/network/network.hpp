// When messages arrive. The engine asks; a network model answers.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sleepysim/basics.hpp"

namespace sleepysim {

struct GossipStatistics;

/// The arrival of a message that will never come. `never` itself stands for one not yet known.
inline constexpr Time lost = never / 2;

struct Cost {
  std::uint64_t bytes = 0;
  /// Nanoseconds before it leaves its sender, and after it reaches each recipient.
  Time signing = 0;
  Time verifying = 0;
};

/// One message. A copy for its own sender crosses no link.
struct Transmission {
  PartyId sender = 0;
  Cost cost;
  /// Null for every party. Never empty.
  std::shared_ptr<const PartySet> to{};
};

/// The longest delay in a burst.
struct Slowest {
  Time delay = 0;
  PartyId sender = 0;
  PartyId recipient = 0;
  /// The link that held it up most, where the model has links.
  std::string link;
  /// The part of `delay` that a party cut off from a gossip overlay waited. No Delta avoids it.
  Time cut_off_wait = 0;
};

/// A copy has reached a party other than its sender.
struct Receipt {
  int burst = 0;
  int index = 0;
  PartyId recipient = 0;
};

/// A burst is messages that start at one instant: a round's, or one party's answer to an event.
/// Bursts are numbered from 0 as they are sent, in the order of time, and several may share an
/// instant. One object serves one execution, and only the actor that keeps the clock calls it.
///
/// A *computed* network knows every arrival as soon as it has the burst. A *simulated* one learns
/// of them as time passes.
class Network {
 public:
  virtual ~Network() = default;

  /// `burst` is never empty, and is ordered by sender.
  virtual void transmit(Time now, std::span<const Transmission> burst) = 0;
  /// An instant after the burst's start, for a party that the message is addressed to. `never`
  /// while a simulated copy is still under way.
  virtual Time arrival(int burst, int index, PartyId recipient) const = 0;
  /// Empty while a simulated copy is still under way. The engine asks each round, and skips
  /// `arrival` for a burst that is wholly over, so this must be cheap for many parties.
  virtual std::optional<Slowest> slowest(int burst) const = 0;
  /// Parties of one class get each message that is addressed to all at the same instant, but for
  /// its sender. The engine then works out what has arrived once for them all. A party's class
  /// never changes, and is below the number of parties.
  virtual int recipient_class(PartyId recipient) const { return recipient; }
  /// Nothing more will be asked about that burst. What is under way of it still loads the links.
  virtual void forget(int /*burst*/) {}
  /// Called once, after the last round. Waits for what is under way.
  virtual void finish() {}

  virtual bool is_simulated() const { return false; }
  /// For round protocols: lets time pass until `now`, so that arrivals up to it may be asked.
  virtual void advance(Time /*now*/) {}
  /// For event-driven protocols, in place of waiting for `until` on a simulated network. Lets time
  /// pass until then, or until copies arrive if that is sooner, and returns that instant. It
  /// appends those copies, and never goes back in time.
  virtual Time await_receipts(Time until, std::vector<Receipt>& /*receipts*/) { return until; }
  /// From `now` on, these parties are awake and correct. Called before the first burst too.
  virtual void set_relayers(Time /*now*/, const PartySet& /*parties*/) {}
  /// The part of a copy's delay that `Slowest::cut_off_wait` describes, once it has arrived.
  virtual Time cut_off_wait(int /*burst*/, int /*index*/, PartyId /*recipient*/) const { return 0; }
  /// After `finish`. Null unless messages spread by gossip.
  virtual std::shared_ptr<const GossipStatistics> gossip_statistics() const { return nullptr; }
};

}  // namespace sleepysim
