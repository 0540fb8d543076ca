// A script's delays and offsets, in the time of the run.
#pragma once

#include "adversaries/assemble.hpp"

namespace sleepysim::scripting {

// Each throws InputError if the offset has the wrong unit or is out of range for the clock.

Time shift_instant(const ScriptedShift& shift, const ScriptClock& clock);
Time correct_delay(const ScriptedDelay& delay, const ScriptClock& clock);
/// A corrupt party may be as late as it likes.
Time corrupt_delay(const Offset& delay, const Place& place, const ScriptClock& clock);

}  // namespace sleepysim::scripting
