// An event-driven run's turns. The form is `TimelineData` in timeline_data.d.ts.
#pragma once

#include "sim/engine/record.hpp"
#include "support/json.hpp"

namespace sleepysim {

/// Leaves out the last turns of an execution that would make the page too large.
Json timeline_to_json(const Record& record);

}  // namespace sleepysim
