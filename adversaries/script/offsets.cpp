#include "adversaries/script/offsets.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/model/limits.hpp"
#include "support/text.hpp"

namespace sleepysim::scripting {
namespace {

constexpr Time whole_round = Offset::whole_round;

bool is_share(const Offset& offset) {
  return offset.unit == Offset::Unit::millionths_of_delta;
}

void check_unit(const Offset& offset, const Place& place, const ScriptClock& clock) {
  if (offset.unit == Offset::Unit::ticks && clock.on_platform) {
    throw InputError(place, "a platform has no ticks",
                     "Write a duration such as 40ms, or a share of Delta such as 50%");
  }
  if (offset.unit == Offset::Unit::nanoseconds && !clock.on_platform) {
    throw InputError(place, "a duration needs a platform",
                     "Write ticks such as 3, or a share of Delta such as 50%");
  }
}

/// A share is rounded up, so that it is never zero.
Time in_time(const Offset& offset, const Place& place, const ScriptClock& clock) {
  check_unit(offset, place, clock);
  const Time delta = clock.delta.value_or(1);
  if (offset.amount <= 0) {
    throw InputError(place, "a delay or an offset must be more than zero",
                     "Write at least 1 tick, or a share of Delta such as 50%");
  }
  if (offset.amount / (is_share(offset) ? whole_round : delta) >= limits::rounds) {
    throw InputError(place, fmt::format("this is {} rounds or more", limits::rounds),
                     "Write a shorter time");
  }
  if (!is_share(offset)) return offset.amount;
  return delta / whole_round * offset.amount +
         (delta % whole_round * offset.amount + whole_round - 1) / whole_round;
}

}  // namespace

Time shift_instant(const ScriptedShift& shift, const ScriptClock& clock) {
  const Time instant = in_time(shift.at, shift.place, clock);
  const Time delta = clock.delta.value_or(1);
  if (shift.at.amount >= (is_share(shift.at) ? whole_round : delta)) {
    throw InputError(shift.place, "`at` is not inside the round",
                     "Write less than Delta, raise network.delta, or use `awake` for whole rounds");
  }
  if (delta == 1) {
    throw InputError(
        shift.place, "Delta is 1, so a round has no instant inside it for this shift",
        "Raise network.delta under the model bounded, or use `awake` for whole rounds");
  }
  return std::min(instant, delta - 1);
}

Time correct_delay(const ScriptedDelay& delay, const ScriptClock& clock) {
  if (delay.is_longest) return never;
  const Time ticks = in_time(delay.delay, delay.place, clock);
  const Time delta = clock.delta.value_or(1);
  if (ticks > delta && !clock.asynchronous) {
    throw InputError(delay.place,
                     clock.on_platform
                         ? fmt::format("a correct message is delayed by {}, but Delta is {}",
                                       format_duration(ticks), format_duration(delta))
                         : fmt::format("a correct message is delayed by {} ticks, but Delta is {}",
                                       ticks, delta),
                     "Shorten the delay, raise network.delta, give network.gst, or set "
                     "network.asynchronous to true");
  }
  return ticks;
}

Time corrupt_delay(const Offset& delay, const Place& place, const ScriptClock& clock) {
  return in_time(delay, place, clock);
}

}  // namespace sleepysim::scripting
