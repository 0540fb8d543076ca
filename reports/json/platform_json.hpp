// What `platform --json` prints.
#pragma once

#include "platforms/statistics.hpp"
#include "support/json.hpp"

namespace sleepysim {

Json platform_to_json(const Platform& platform, const PlatformStatistics& figures);

}  // namespace sleepysim
