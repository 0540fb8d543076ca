// When correct parties' multicasts arrive. The engine asks; a network model answers.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "sleepysim/basics.hpp"

namespace sleepysim {

struct Cost {
  std::uint64_t bytes = 0;
  /// Nanoseconds before it leaves its sender, and after it reaches each recipient.
  Time signing = 0;
  Time verifying = 0;
};

/// One message to every party, its sender included.
struct Transmission {
  PartyId sender = 0;
  Cost cost;
};

/// The longest delay in a burst.
struct Slowest {
  Time delay = 0;
  PartyId sender = 0;
  PartyId recipient = 0;
  /// The link that held it up most, where the model has links.
  std::string link;
};

/// A burst is all the multicasts that start at one instant. Bursts are numbered from 0 as they are
/// sent. One object serves one execution.
class Network {
 public:
  virtual ~Network() = default;

  /// `burst` is never empty, and is ordered by sender.
  virtual void transmit(Time now, std::span<const Transmission> burst) = 0;
  /// An instant after the burst's start. `never` while a simulated communication is still under
  /// way.
  virtual Time arrival(int burst, int index, PartyId recipient) const = 0;
  /// Empty while a simulated communication is still under way. The engine asks each round, and
  /// skips `arrival` for a burst that is wholly over, so this must be cheap for many parties.
  virtual std::optional<Slowest> slowest(int burst) const = 0;
  /// Parties of one class get each message at the same instant, but for its sender. The engine
  /// then works out what has arrived once for them all.
  virtual int recipient_class(PartyId recipient) const { return recipient; }
  /// Called once, after the last round, by the actor that transmits. Waits for what is under way.
  virtual void finish() {}
};

}  // namespace sleepysim
