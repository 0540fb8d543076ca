// The schedule that replays a recording.
#pragma once

#include "adversaries/schedules/schedule.hpp"

namespace sleepysim::schedules {

Schedule read_trace(AdversaryOptions& options, const ScheduleContext& surroundings);

}  // namespace sleepysim::schedules
